/* Paints rows of indexes onto pixels. */
#ifndef LZG_GIF_BLEND_H
#define LZG_GIF_BLEND_H

#include "base/compiler.h"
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

typedef struct lzg_rows {
    uint32_t *pixels;
    size_t pixel_stride;
    const uint8_t *indexes;
    size_t index_stride;
    size_t width;
    size_t height;
} lzg_rows;

typedef void lzg_blend_fn(const lzg_rows *rows, const lzg_paint *paint);
typedef void lzg_blend_row_fn(uint32_t *pixels, const uint8_t *indexes, size_t count,
                              const lzg_paint *paint);

static ALWAYS_INLINE void blend_rows(const lzg_rows *rows, const lzg_paint *paint,
                                     lzg_blend_row_fn *blend_row) {
    const lzg_rows own = *rows;
    for (size_t y = 0; y < own.height; y++) {
        blend_row(own.pixels + y * own.pixel_stride, own.indexes + y * own.index_stride, own.width,
                  paint);
    }
}

/* Sets the colours of the indexes that the frame can hold, and no others. */
void lzg_paint_prepare(lzg_paint *paint, const lzgif_frame *frame);

lzg_blend_row_fn lzg_blend_row;
lzg_blend_fn lzg_blend_portable;
lzg_blend_fn lzg_blend_avx2;
lzg_blend_fn lzg_blend_neon;
lzg_blend_fn lzg_blend_wasm;

#endif
