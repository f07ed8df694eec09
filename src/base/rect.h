/* Rectangles. An empty one is all zeros after any of these. */
#ifndef LZG_BASE_RECT_H
#define LZG_BASE_RECT_H

#include "base/numbers.h"
#include "lzgif/gif.h"

static inline size_t rect_area(lzgif_rect rect) {
    return (size_t)rect.width * rect.height;
}

static inline bool rect_is_empty(lzgif_rect rect) {
    return rect.width == 0 || rect.height == 0;
}

static inline lzgif_rect rect_between(uint32_t left, uint32_t top, uint32_t right,
                                      uint32_t bottom) {
    if (left >= right || top >= bottom) {
        return (lzgif_rect){0};
    }
    return (lzgif_rect){left, top, right - left, bottom - top};
}

static inline lzgif_rect rect_intersection(lzgif_rect a, lzgif_rect b) {
    return rect_between(max_u32(a.x, b.x), max_u32(a.y, b.y), min_u32(a.x + a.width, b.x + b.width),
                        min_u32(a.y + a.height, b.y + b.height));
}

static inline lzgif_rect rect_union(lzgif_rect a, lzgif_rect b) {
    if (rect_is_empty(a)) {
        return rect_intersection(b, b);
    }
    if (rect_is_empty(b)) {
        return a;
    }
    return rect_between(min_u32(a.x, b.x), min_u32(a.y, b.y), max_u32(a.x + a.width, b.x + b.width),
                        max_u32(a.y + a.height, b.y + b.height));
}

static inline bool rect_contains(lzgif_rect outer, lzgif_rect inner) {
    return rect_area(rect_intersection(outer, inner)) == rect_area(inner);
}

#endif
