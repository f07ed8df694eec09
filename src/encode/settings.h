/* The caller's options, turned into what the encoder's parts work with. */
#ifndef LZG_ENCODE_SETTINGS_H
#define LZG_ENCODE_SETTINGS_H

#include "encode/lossless/lossless.h"
#include "encode/lossy/lossy.h"
#include "lzgif/encoder.h"

/* A size limit needs finer steps of quality than the options have. */
enum { QUALITY_STEP = 256, BEST_QUALITY = LZGIF_MAX_QUALITY * QUALITY_STEP };

typedef struct lzg_settings {
    lzgif_encoder_options options; /* with the defaults filled in, but for `plays` */
    lzg_lossless_settings lossless;
    lzg_lossy_settings lossy;
    uint32_t lookahead;
    int32_t lambda;     /* the cost of a code, in squared error, for a busy picture that moves */
    int32_t quality;    /* in QUALITY_STEPs */
    bool has_quality;   /* the caller gave one */
    bool prefers_exact; /* for as long as the frames fit GIF */
    bool is_exact_only;

    /* For `one_palette`, which a given palette implies. */
    lzg_color_set palette;
    bool needs_survey; /* to make that palette, or to pick a part of it */

    /* For a source that is a GIF. */
    bool follows_original;       /* frames keep their rectangles and disposals */
    const lzg_color_set *global; /* for exact frames, unless it has too many colours; or null */
} lzg_settings;

static inline uint32_t whole_quality(int32_t quality) {
    return saturate_u32((quality + QUALITY_STEP / 2) / QUALITY_STEP);
}

/* Of all but the size. `failure` may be null. */
lzgif_status lzg_check_encoding(const lzgif_encoder_options *options, lzgif_failure *failure);

/* False if an option is out of range. */
bool lzg_resolve_settings(lzg_settings *settings, const lzgif_encoder_options *given);

void lzg_set_effort(lzg_settings *settings, uint32_t effort);

/* `quality` is in QUALITY_STEPs. */
void lzg_set_quality(lzg_settings *settings, int32_t quality);

/* A frame that does not fit GIF is then LZGIF_ERROR_INEXACT. */
void lzg_set_exact_only(lzg_settings *settings);

/* The logarithm of how large video tends to be at that quality, up to a constant. */
int32_t lzg_usual_size_level(int32_t quality);

/* The lowest quality in [low, high] whose usual size has that level. */
int32_t lzg_quality_at_level(int32_t level, int32_t low, int32_t high);

#endif
