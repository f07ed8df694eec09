/* A tile is 2x2 cells, numbered row by row. Pictures are compared a tile at a time. */
#ifndef LZG_ENCODE_LOOKAHEAD_TILE_H
#define LZG_ENCODE_LOOKAHEAD_TILE_H

#include "base/compiler.h"
#include "encode/lookahead/cells.h"

enum { TILE_CELLS = TILE_AREA / CELL_AREA };

/* A whole tile's pixels, in a picture or in a copy. */
typedef struct lzg_tile {
    const uint32_t *pixels;
    size_t stride;
} lzg_tile;

/* Between two tiles, for each cell, over all four channels. */
typedef struct lzg_difference {
    int32_t squares[TILE_CELLS]; /* the sum of the squared differences */
    int32_t shifts[TILE_CELLS];  /* the sum of the squares of each channel's total difference */
    int32_t peaks[TILE_CELLS];   /* the largest difference */
} lzg_difference;

typedef void lzg_compare_fn(lzg_tile a, lzg_tile b, lzg_difference *difference);
lzg_compare_fn lzg_compare_portable;
lzg_compare_fn lzg_compare_avx2;
lzg_compare_fn lzg_compare_neon;
lzg_compare_fn lzg_compare_wasm;

/* Copies a rectangle that is at most a tile, and fills the rest of the copy with zeros. */
void lzg_load_tile(uint32_t copy[TILE_AREA], const lzg_picture *picture, lzgif_rect rect);

/* Gives the tile, which is in a renewed band, the picture's own stamp. */
void lzg_store_tile(const uint32_t copy[TILE_AREA], lzg_picture *picture, lzgif_rect rect);

/* `spare` is used only for a tile that the picture's edge cuts short. */
static inline lzg_tile tile_in(const lzg_picture *picture, lzgif_rect rect,
                               uint32_t spare[TILE_AREA]) {
    if (rect.width == TILE_SIDE && rect.height == TILE_SIDE) {
        return (lzg_tile){picture_at(picture, rect.x, rect.y), picture->width};
    }
    lzg_load_tile(spare, picture, rect);
    return (lzg_tile){spare, TILE_SIDE};
}

/* Of a cell's first pixel from its tile's. */
static inline size_t cell_offset(size_t cell, size_t stride) {
    return (cell / 2 * stride + cell % 2) * CELL_SIDE;
}

#endif
