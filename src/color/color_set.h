/* A palette that can say in constant time whether it holds a pixel, and where. */
#ifndef LZG_COLOR_COLOR_SET_H
#define LZG_COLOR_COLOR_SET_H

#include "base/hash.h"
#include "base/numbers.h"
#include "base/pixel.h"

#include <stdbool.h>

enum {
    MAX_COLORS = 256,
    NO_SYMBOL = MAX_COLORS,
    /* Sparse enough that a lookup nearly always ends at its first slot. */
    COLOR_SET_BITS = 12,
    COLOR_SET_SLOTS = 1 << COLOR_SET_BITS
};

/* It starts zeroed. */
typedef struct lzg_color_set {
    uint32_t count;
    uint32_t pixels[MAX_COLORS];
    uint16_t slots[COLOR_SET_SLOTS]; /* index + 1, or 0 */
} lzg_color_set;

static inline size_t color_set_slot(const lzg_color_set *set, uint32_t pixel) {
    size_t slot = (pixel * GOLDEN_RATIO) >> (32 - COLOR_SET_BITS);
    while (set->slots[slot] != 0 && set->pixels[set->slots[slot] - 1] != pixel) {
        slot = (slot + 1) % COLOR_SET_SLOTS;
    }
    return slot;
}

/* The pixel's index, or NO_SYMBOL. */
static inline uint32_t color_set_find(const lzg_color_set *set, uint32_t pixel) {
    return min_u32(set->slots[color_set_slot(set, pixel)] - 1U, NO_SYMBOL);
}

/* The pixel's index, new or old; NO_SYMBOL if it is new and the set has `limit` colours. */
static inline uint32_t color_set_add(lzg_color_set *set, uint32_t pixel, uint32_t limit) {
    const size_t slot = color_set_slot(set, pixel);
    if (set->slots[slot] == 0) {
        if (set->count >= limit) {
            return NO_SYMBOL;
        }
        set->pixels[set->count++] = pixel;
        set->slots[slot] = low_u16(set->count);
    }
    return set->slots[slot] - 1U;
}

#endif
