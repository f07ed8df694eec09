/* The edited frames as the encoder's source. */
#ifndef LZG_CONVERT_EDITED_SOURCE_H
#define LZG_CONVERT_EDITED_SOURCE_H

#include "convert/stream.h"
#include "edit/editor.h"
#include "recode/extensions.h"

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
    lzg_rival rival;
    uint64_t expected_frames; /* or 0 */
    lzg_tally tally;          /* of the last play that reached the end */
} lzg_edited_source;

/* A lzgif_replay_fn. */
lzgif_status lzg_replay_edited(void *context, lzgif_encoder *encoder);

#endif
