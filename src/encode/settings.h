/* The caller's options, turned into what the encoder's parts work with. */
#ifndef LZG_ENCODE_SETTINGS_H
#define LZG_ENCODE_SETTINGS_H

#include "lzgif/encoder.h"
#include "lzw/parser.h"

/* A size limit needs finer steps of quality than the options have. */
enum { QUALITY_STEP = 256, BEST_QUALITY = LZGIF_MAX_QUALITY * QUALITY_STEP };

/* A frame gets as many passes as go over `codes` codes in all, within these bounds. */
typedef struct lzg_polish_effort {
    uint32_t codes;
    uint32_t least_passes;
    uint32_t most_passes;
} lzg_polish_effort;

typedef struct lzg_effort {
    uint32_t beam_width;
    uint32_t start_blocks;
    uint32_t lookahead;
    uint32_t samples;
    uint32_t palette_passes;
    uint32_t trial_divisor; /* an exact frame makes its trial on this part of itself */
    lzg_parse_effort parse;
    lzg_polish_effort polish;
} lzg_effort;

typedef struct lzg_settings {
    lzgif_encoder_options options; /* with the defaults filled in, but for `plays` */
    lzg_effort effort;
    int32_t lambda;        /* the cost of a code, in squared error */
    bool has_quality;      /* the caller gave one */
    bool prefers_exact;    /* for as long as the frames fit GIF */
    bool follows_original; /* frames keep the rectangles and disposals of their GIF */
    bool is_best;          /* no error is made that the palette does not force */
} lzg_settings;

/* False if an option is out of range. */
bool lzg_resolve_settings(lzg_settings *settings, const lzgif_encoder_options *given);

/* `quality` is in QUALITY_STEPs. */
void lzg_set_quality(lzg_settings *settings, int32_t quality);

/* The logarithm of how large video tends to be at that quality, up to a constant. */
int32_t lzg_usual_size_level(int32_t quality);

#endif
