/* How a picture was stored in the GIF that it came from. */
#ifndef LZG_ENCODE_LOSSLESS_ORIGINAL_H
#define LZG_ENCODE_LOSSLESS_ORIGINAL_H

#include "color/color_set.h"
#include "lzgif/gif.h"

typedef struct lzg_original {
    lzgif_rect rect; /* within the canvas */
    lzgif_disposal disposal;
    bool interlaced;
    uint32_t pixels[MAX_COLORS]; /* for each index */
    uint32_t min_code_size;
    /* 0 unless the codes are flawless and draw the picture over the one before it. They have
     * clear codes among them, but none at either end. */
    size_t code_count;
    uint16_t codes[];
} lzg_original;

#endif
