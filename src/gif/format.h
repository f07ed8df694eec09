/* The numbers of the GIF89a specification, and of the extensions in common use. */
#ifndef LZG_GIF_FORMAT_H
#define LZG_GIF_FORMAT_H

#include "base/numbers.h"

#include <stdbool.h>

enum {
    GIF_SIGNATURE_SIZE = 6,
    GIF_HEADER_SIZE = 13,
    GIF_DESCRIPTOR_SIZE = 9,
    GIF_CONTROL_SIZE = 4,
    GIF_APPLICATION_ID_SIZE = 11,
    GIF_MAX_SUB_BLOCK = 255,
    GIF_MAX_PALETTE_SIZE = 768,
    /* 1, then 255 down to 0: wherever a reader of sub-blocks lands in it, it finds the end. */
    GIF_XMP_TAIL_SIZE = 257,
    GIF_LOOP_SUB_BLOCK = 1,
    GIF_SMALLEST_CODE_SIZE = 2,
    /* A delay's unit, in microseconds. */
    GIF_DELAY_US = 10000,
    GIF_MAX_DELAY = 65535,
    /* Browsers play anything shorter as GIF_SUBSTITUTE_DELAY. */
    GIF_MIN_DELAY = 2,
    GIF_SHORTEST_US = GIF_MIN_DELAY * GIF_DELAY_US,
    GIF_SUBSTITUTE_DELAY = 10
};

enum { GIF_BLOCK_EXTENSION = 0x21, GIF_BLOCK_IMAGE = 0x2C, GIF_BLOCK_TRAILER = 0x3B };
enum { GIF_LABEL_CONTROL = 0xF9, GIF_LABEL_COMMENT = 0xFE, GIF_LABEL_APPLICATION = 0xFF };

enum {
    GIF_FLAG_PALETTE = 0x80,
    GIF_FLAG_INTERLACED = 0x40,
    GIF_FLAG_FULL_RESOLUTION = 0x70,
    GIF_MASK_PALETTE_SIZE = 0x07,
    GIF_FLAG_TRANSPARENT = 0x01,
    GIF_FLAG_USER_INPUT = 0x02,
    GIF_DISPOSAL_SHIFT = 2
};

#define GIF_ID_LOOP "NETSCAPE2.0"
#define GIF_ID_OLD_LOOP "ANIMEXTS1.0"
#define GIF_ID_ICC "ICCRGBG1012"
#define GIF_ID_XMP "XMP DataXMP"

/* A stored palette has 2^bits colours. */
static inline uint32_t palette_bits(uint32_t color_count) {
    return bit_length(max_u32(color_count, 2) - 1);
}

static inline uint32_t code_size_for(uint32_t symbol_count) {
    return max_u32(palette_bits(symbol_count), GIF_SMALLEST_CODE_SIZE);
}

/* Which row of the picture is the nth to be stored. */
static inline uint32_t picture_row(uint32_t n, uint32_t height, bool interlaced) {
    if (!interlaced) {
        return n;
    }
    uint32_t start = 0;
    uint32_t step = 8;
    for (uint32_t next_start = 4; next_start > 0; next_start /= 2) {
        const uint32_t rows = (height + step - 1 - start) / step;
        if (n < rows) {
            break;
        }
        n -= rows;
        start = next_start;
        step = 2 * next_start;
    }
    return start + n * step;
}

#endif
