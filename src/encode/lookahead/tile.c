#include "encode/lookahead/tile.h"

enum { CELL_ROW_BYTES = CELL_SIDE * sizeof(uint32_t) };

/* A constant size compiles to straight moves. */
static inline void copy_row(uint32_t *to, const uint32_t *from, size_t width) {
    if (width == TILE_SIDE) {
        memcpy(to, from, TILE_SIDE * sizeof *to);
    } else {
        memcpy(to, from, width * sizeof *to);
    }
}

void lzg_load_tile(uint32_t copy[TILE_AREA], const lzg_picture *picture, lzgif_rect rect) {
    const uint32_t *first = picture_at(picture, rect.x, rect.y);
    if (rect.width < TILE_SIDE || rect.height < TILE_SIDE) {
        memset(copy, 0, TILE_AREA * sizeof *copy);
    }
    for (size_t y = 0; y < rect.height; y++) {
        copy_row(copy + y * TILE_SIDE, first + y * picture->width, rect.width);
    }
}

void lzg_store_tile(const uint32_t copy[TILE_AREA], lzg_picture *picture, lzgif_rect rect) {
    uint32_t *first = writable_at(picture, rect.x, rect.y);
    for (size_t y = 0; y < rect.height; y++) {
        copy_row(first + y * picture->width, copy + y * TILE_SIDE, rect.width);
    }
    picture->bands[rect.y / TILE_SIDE]->stamps[rect.x / TILE_SIDE] = picture->stamp;
}

static void compare_cell(lzg_tile a, lzg_tile b, size_t cell, lzg_difference *difference) {
    int16_t columns[CELL_ROW_BYTES] = {0};
    int16_t peak = 0;
    int32_t squares = 0;
    for (size_t y = 0; y < CELL_SIDE; y++) {
        const void *rows[2] = {a.pixels + cell_offset(cell, a.stride) + y * a.stride,
                               b.pixels + cell_offset(cell, b.stride) + y * b.stride};
        const uint8_t *first = rows[0];
        const uint8_t *second = rows[1];
        for (size_t i = 0; i < CELL_ROW_BYTES; i++) {
            const int16_t step = low_i16(first[i] - second[i]);
            columns[i] = low_i16(columns[i] + step);
            peak = max_i16(peak, max_i16(step, low_i16(-step)));
            squares += step * step;
        }
    }
    difference->squares[cell] = squares;
    difference->peaks[cell] = peak;
    difference->shifts[cell] = 0;
    for (size_t k = 0; k < sizeof(uint32_t); k++) {
        const int32_t total = columns[k] + columns[k + 4] + columns[k + 8] + columns[k + 12];
        difference->shifts[cell] += total * total;
    }
}

void lzg_compare_portable(lzg_tile a, lzg_tile b, lzg_difference *difference) {
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        compare_cell(a, b, cell, difference);
    }
}
