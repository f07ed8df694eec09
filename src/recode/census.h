/* Finds the global palette that the most exact frames can share. */
#ifndef LZG_RECODE_CENSUS_H
#define LZG_RECODE_CENSUS_H

#include "color/color_set.h"
#include "lzgif/reader.h"

/* It starts zeroed. */
typedef struct lzg_census {
    lzg_color_set colors;
    uint64_t frames_using[MAX_COLORS];
    uint64_t frames;
    bool has_transparency;
} lzg_census;

/* A frame as it is stored, with its indexes. */
void lzg_count_stored_frame(lzg_census *census, const lzgif_frame *frame);

/* The pixels that differ from those `before`, which may be null. False if they have more colours
 * than a frame can bring. */
bool lzg_count_new_colors(lzg_census *census, const uint8_t *rgba, const uint8_t *before,
                          size_t count);

/* `global` starts zeroed. This uses the census up. */
void lzg_conclude_census(lzg_census *census, lzg_color_set *global);

#endif
