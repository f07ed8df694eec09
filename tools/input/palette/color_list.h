/* The colours that a palette file names. */
#ifndef TOOLS_INPUT_PALETTE_COLOR_LIST_H
#define TOOLS_INPUT_PALETTE_COLOR_LIST_H

#include "lzgif/gif.h"

#include <string.h>

/* It starts zeroed, and has no colour twice. */
typedef struct color_list {
    uint8_t rgb[LZGIF_MAX_COLORS][3];
    uint32_t count;
} color_list;

/* False if the colour is new and the list is full. */
static inline bool add_color(color_list *colors, const uint8_t *rgb) {
    for (size_t i = 0; i < colors->count; i++) {
        if (memcmp(colors->rgb[i], rgb, 3) == 0) {
            return true;
        }
    }
    if (colors->count == LZGIF_MAX_COLORS) {
        return false;
    }
    memcpy(colors->rgb[colors->count++], rgb, 3);
    return true;
}

#endif
