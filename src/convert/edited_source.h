/* The edited frames as the encoder's source. */
#ifndef LZG_CONVERT_EDITED_SOURCE_H
#define LZG_CONVERT_EDITED_SOURCE_H

#include "convert/stream.h"
#include "edit/editor.h"
#include "recode/extensions.h"
#include "recode/originals.h"

/* What `shrink` does after the other edits. */
typedef struct lzg_shrinking {
    uint32_t width;   /* or 0 for no change */
    uint64_t tick_us; /* of the frame rate, or 0 */
} lzg_shrinking;

/* Of one whole play. */
typedef struct lzg_tally {
    uint64_t frames;
    uint64_t duration_us;
    bool has_short_frame; /* that no trimming has made so */
} lzg_tally;

typedef struct lzg_edited_source {
    lzg_editor editor;
    const lzg_extensions *extensions;
    lzg_shrinking shrinking;
    lzg_streamer streamer;    /* if the source is played once */
    uint64_t expected_frames; /* or 0 */
    lzg_tally tally;          /* of the last play that reached the end */
} lzg_edited_source;

/* One play into an encoder. It starts zeroed, and must not move. */
typedef struct lzg_play {
    lzg_edited_source *source;
    lzgif_encoder *encoder;
    lzgif_resources hint_resources;
    lzg_code_finder finder;
    lzg_tally tally;
    lzg_edit_settings shrinking;
    lzg_resampler resampler;
    lzg_shaper shaper;
    lzg_frames frames;
} lzg_play;

lzgif_status lzg_play_start(lzg_play *play, lzg_edited_source *source, lzgif_encoder *encoder);

/* LZGIF_OK at the source's end. After LZGIF_NEED_INPUT, it goes on when it is called again. */
lzgif_status lzg_play_on(lzg_play *play);

void lzg_play_free(lzg_play *play);

/* A lzgif_replay_fn that does all three. */
lzgif_status lzg_replay_edited(void *context, lzgif_encoder *encoder);

#endif
