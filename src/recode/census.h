/* Finds the global palette that the most exact frames can share. */
#ifndef LZG_RECODE_CENSUS_H
#define LZG_RECODE_CENSUS_H

#include "base/buffer.h"
#include "color/color_set.h"
#include "lzgif/reader.h"

/* It starts zeroed but for the buffers' resources. */
typedef struct lzg_census {
    lzg_buffer demands;
    lzg_buffer pixels;    /* of the demands */
    lzg_color_set colors; /* of the first frames that fit together */
    uint64_t frames;
    bool has_transparency;
    bool lacks_memory;
} lzg_census;

static inline void start_census(lzg_census *census, const lzgif_resources *resources) {
    census->demands.resources = census->pixels.resources = resources;
}

/* A frame as it is stored, with its indexes. */
void lzg_count_stored_frame(lzg_census *census, const lzgif_frame *frame);

/* Adds the colours of a part's pixels that differ from those `before`, which may be null. False if
 * they are more than a frame can bring. */
bool lzg_find_new_colors(lzg_color_set *used, const uint8_t *rgba, const uint8_t *before,
                         uint32_t width, lzgif_rect part);

/* A frame with those colours, which it uses up. */
void lzg_count_frame(lzg_census *census, lzg_color_set *used);

/* `global` starts zeroed. This frees the census, and returns false if that was short of memory. */
bool lzg_conclude_census(lzg_census *census, lzg_color_set *global);

#endif
