/* A square of a picture, copied out so that loops over it have a fixed length. */
#ifndef LZG_ENCODE_DENOISE_TILE_H
#define LZG_ENCODE_DENOISE_TILE_H

#include "base/numbers.h"
#include "picture/picture.h"

enum { TILE_BYTES = 4 * TILE_AREA };

/* What lies past the picture's edge is 0. */
typedef union lzg_tile {
    uint32_t pixels[TILE_AREA];
    uint8_t bytes[TILE_BYTES];
} lzg_tile;

typedef struct lzg_tile_difference {
    int32_t squares; /* summed over the channels of all pixels */
    uint8_t peak;    /* of any one channel, alpha too */
} lzg_tile_difference;

void lzg_tile_load(lzg_tile *tile, const lzg_picture *picture, lzgif_rect rect);
void lzg_tile_store(const lzg_tile *tile, lzg_picture *picture, lzgif_rect rect);

lzg_tile_difference lzg_tile_compare(const lzg_tile *a, const lzg_tile *b);

/* The part of the squares that is a difference between the two means. */
int32_t lzg_tile_shift(const lzg_tile *a, const lzg_tile *b);

/* The squares of the differences between each row and the next. */
int32_t lzg_tile_texture(const lzg_tile *tile);

#endif
