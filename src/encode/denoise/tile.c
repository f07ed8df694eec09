#include "encode/denoise/tile.h"

void lzg_tile_load(lzg_tile *tile, const lzg_picture *picture, lzgif_rect rect) {
    const uint32_t *first = picture_at(picture, rect.x, rect.y);
    if (rect.width == TILE_SIDE && rect.height == TILE_SIDE) {
        for (size_t y = 0; y < TILE_SIDE; y++) {
            memcpy(tile->pixels + y * TILE_SIDE, first + y * picture->stride,
                   TILE_SIDE * sizeof *first);
        }
        return;
    }
    *tile = (lzg_tile){0};
    for (size_t y = 0; y < rect.height; y++) {
        memcpy(tile->pixels + y * TILE_SIDE, first + y * picture->stride,
               rect.width * sizeof *first);
    }
}

void lzg_tile_store(const lzg_tile *tile, lzg_picture *picture, lzgif_rect rect) {
    uint32_t *row = picture->pixels + rect.y * picture->stride + rect.x;
    for (size_t y = 0; y < rect.height; y++, row += picture->stride) {
        /* A constant size compiles to straight moves. */
        if (rect.width == TILE_SIDE) {
            memcpy(row, tile->pixels + y * TILE_SIDE, TILE_ROW_BYTES);
        } else {
            memcpy(row, tile->pixels + y * TILE_SIDE, rect.width * sizeof *row);
        }
    }
    picture->stamps[tile_at(picture, rect.x, rect.y)] = picture->stamp;
}

void lzg_compare_portable(const lzg_tile *a, const uint32_t *b, size_t stride,
                          lzg_tile_difference *difference) {
    int16_t columns[TILE_ROW_BYTES] = {0};
    int16_t peak = 0;
    int32_t squares = 0;
    for (size_t y = 0; y < TILE_SIDE; y++) {
        const uint8_t *row = (const uint8_t *)(b + y * stride);
        for (size_t i = 0; i < TILE_ROW_BYTES; i++) {
            const int16_t step = low_i16(a->bytes[y * TILE_ROW_BYTES + i] - row[i]);
            columns[i] = low_i16(columns[i] + step);
            peak = max_i16(peak, max_i16(step, low_i16(-step)));
            squares += step * step;
        }
    }
    int32_t sums[4] = {0};
    for (size_t i = 0; i < TILE_ROW_BYTES; i++) {
        sums[i % 4] += columns[i];
    }
    *difference =
        (lzg_tile_difference){squares, shift_of(sums[0], sums[1], sums[2]), saturate_u8(peak)};
}

int32_t lzg_tile_texture(const lzg_tile *tile) {
    return squares_between(tile->bytes, tile->bytes + TILE_ROW_BYTES, TILE_BYTES - TILE_ROW_BYTES);
}
