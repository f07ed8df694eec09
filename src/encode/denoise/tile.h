/* A square of a picture, copied out so that loops over it have a fixed length. */
#ifndef LZG_ENCODE_DENOISE_TILE_H
#define LZG_ENCODE_DENOISE_TILE_H

#include "base/compiler.h"
#include "base/numbers.h"
#include "picture/picture.h"

enum { TILE_BYTES = 4 * TILE_AREA, TILE_ROW_BYTES = 4 * TILE_SIDE };

/* What lies past the picture's edge is 0. */
typedef union lzg_tile {
    _Alignas(TILE_ROW_BYTES) uint32_t pixels[TILE_AREA];
    uint8_t bytes[TILE_BYTES];
} lzg_tile;

typedef struct lzg_tile_difference {
    int32_t squares; /* summed over the channels of all pixels */
    int32_t shift;   /* the part of them that is a difference between the two means */
    uint8_t peak;    /* of any one channel, alpha too */
} lzg_tile_difference;

/* `b` is the first of a tile's pixels, in rows that are `stride` apart. */
typedef void lzg_compare_fn(const lzg_tile *a, const uint32_t *b, size_t stride,
                            lzg_tile_difference *difference);
lzg_compare_fn lzg_compare_portable;
lzg_compare_fn lzg_compare_avx2;
lzg_compare_fn lzg_compare_neon;
lzg_compare_fn lzg_compare_wasm;

void lzg_tile_load(lzg_tile *tile, const lzg_picture *picture, lzgif_rect rect);
void lzg_tile_store(const lzg_tile *tile, lzg_picture *picture, lzgif_rect rect);

/* The squares of the differences between each row and the next. */
int32_t lzg_tile_texture(const lzg_tile *tile);

/* From the sums of the differences in red, green and blue. */
static inline int32_t shift_of(int32_t red, int32_t green, int32_t blue) {
    return (red * red + green * green + blue * blue) / TILE_AREA;
}

#endif
