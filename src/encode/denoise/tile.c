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
    for (size_t y = 0; y < rect.height; y++) {
        memcpy(picture->pixels + (rect.y + y) * picture->stride + rect.x,
               tile->pixels + y * TILE_SIDE, rect.width * sizeof(uint32_t));
    }
    picture->stamps[tile_at(picture, rect.x, rect.y)] = picture->stamp;
}

lzg_tile_difference lzg_tile_compare(const lzg_tile *a, const lzg_tile *b) {
    uint8_t peak = 0;
    for (size_t i = 0; i < TILE_BYTES; i++) {
        const uint8_t high = a->bytes[i] > b->bytes[i] ? a->bytes[i] : b->bytes[i];
        const uint8_t low = a->bytes[i] > b->bytes[i] ? b->bytes[i] : a->bytes[i];
        const uint8_t distance = high - low;
        peak = distance > peak ? distance : peak;
    }
    return (lzg_tile_difference){peak > 0 ? squares_between(a->bytes, b->bytes, TILE_BYTES) : 0,
                                 peak};
}

int32_t lzg_tile_shift(const lzg_tile *a, const lzg_tile *b) {
    enum { ROW_BYTES = TILE_BYTES / TILE_SIDE };
    int16_t columns[ROW_BYTES] = {0};
    for (size_t row = 0; row < TILE_BYTES; row += ROW_BYTES) {
        for (size_t i = 0; i < ROW_BYTES; i++) {
            columns[i] = low_i16(columns[i] + a->bytes[row + i] - b->bytes[row + i]);
        }
    }
    int32_t squares = 0;
    for (size_t channel = 0; channel < 3; channel++) {
        int32_t sum = 0;
        for (size_t i = channel; i < ROW_BYTES; i += 4) {
            sum += columns[i];
        }
        squares += sum * sum / TILE_AREA;
    }
    return squares;
}

int32_t lzg_tile_texture(const lzg_tile *tile) {
    enum { ROW_BYTES = TILE_BYTES / TILE_SIDE };
    return squares_between(tile->bytes, tile->bytes + ROW_BYTES, TILE_BYTES - ROW_BYTES);
}
