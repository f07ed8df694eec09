/* Paints a row of indexes onto pixels. */
#ifndef LZG_GIF_BLEND_H
#define LZG_GIF_BLEND_H

#include "lzgif/reader.h"

enum { BLEND_PLANE_COLORS = 32 };

typedef struct lzg_paint {
    uint32_t pixels[LZGIF_MAX_COLORS]; /* the transparent index has TRANSPARENT_PIXEL */
    /* The first colours again, a channel at a time, for lookups inside a register. */
    uint8_t planes[3][BLEND_PLANE_COLORS];
    bool is_small; /* no index reaches past the planes */
    bool has_transparent;
    uint8_t transparent_index;
} lzg_paint;

typedef void lzg_blend_fn(uint32_t *pixels, const uint8_t *indexes, size_t count,
                          const lzg_paint *paint);

/* The frame's minimum code size bounds its indexes, and no colour past those is set. */
void lzg_paint_prepare(lzg_paint *paint, const lzgif_frame *frame);

lzg_blend_fn lzg_blend_portable;
lzg_blend_fn lzg_blend_avx2;
lzg_blend_fn lzg_blend_neon;
lzg_blend_fn lzg_blend_wasm;

#endif
