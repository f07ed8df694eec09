/* The lookahead's record of each cell of 4x4 pixels. Every later stage reads this record, and none
 * judges for itself what is flat, how busy a place is, or how long it will stay. */
#ifndef LZG_ENCODE_LOOKAHEAD_CELLS_H
#define LZG_ENCODE_LOOKAHEAD_CELLS_H

#include "picture/picture.h"

enum {
    CELL_SIDE = 4,
    CELL_AREA = CELL_SIDE * CELL_SIDE,
    ALL_PIXELS = UINT16_MAX,
    MOST_SYNTHETIC = UINT8_MAX
};

typedef struct lzg_cell {
    /* A bit for each pixel, row by row. A flat pixel equals the one to its left, and also the one
       above or below it. */
    uint16_t flat;
    /* The logarithm of how rough luma is in 3x3 cells; 0 if it is level, or a ramp. */
    int16_t texture;
    /* The logarithm of the usual frames for which it is likely to be left as it is now drawn. */
    int16_t stay;
    /* How surely it is text or a drawing, whose edges hide no error, to MOST_SYNTHETIC. */
    uint8_t synthetic;
    /* The mender sets these two. The first counts its tries in a row at putting the cell right. The
       second says that the cell is at rest and right, and is drawn only for a faint change. */
    uint8_t mends;
    bool is_optional;
    /* In a frame's own copy: a bit for each pixel that differs from the canvas before. */
    uint16_t changed;
} lzg_cell;

/* The records of a rectangle of cells. */
typedef struct lzg_cell_map {
    lzg_cell *cells;
    lzgif_rect rect; /* in cells */
} lzg_cell_map;

/* Sums over a cell, from which its own and its neighbours' texture is found. */
typedef struct lzg_moments {
    uint32_t roughness;
    uint32_t flat_count;
} lzg_moments;

/* For the cells of a whole picture's map that `part` touches, the first sets `flat` and the
 * moments. The second then sets `texture` and `synthetic`. */
void lzg_measure_cells(const lzg_cell_map *map, lzg_moments *moments, const lzg_picture *picture,
                       lzgif_rect part);
void lzg_judge_texture(const lzg_cell_map *map, const lzg_moments *moments, lzgif_rect part);

/* Sets `changed` throughout the map. Pixels outside `rect` do not count. */
void lzg_mark_changes(const lzg_cell_map *map, const lzg_picture *before,
                      const lzg_picture *picture, lzgif_rect rect);

/* A copy of the records that `part` touches. Its `cells` are null if out of memory. */
lzg_cell_map lzg_copy_cells(const lzg_cell_map *map, lzgif_rect part,
                            const lzgif_resources *resources);

static inline uint32_t cells_in(uint32_t pixels) {
    return (pixels + CELL_SIDE - 1) / CELL_SIDE;
}

/* The cells that a rectangle of pixels touches. */
static inline lzgif_rect cells_of(lzgif_rect pixels) {
    const uint32_t column = pixels.x / CELL_SIDE;
    const uint32_t row = pixels.y / CELL_SIDE;
    return (lzgif_rect){column, row, cells_in(pixels.x + pixels.width) - column,
                        cells_in(pixels.y + pixels.height) - row};
}

static inline lzgif_rect cell_rect(const lzg_picture *picture, uint32_t column, uint32_t row) {
    const uint32_t x = column * CELL_SIDE;
    const uint32_t y = row * CELL_SIDE;
    return (lzgif_rect){x, y, min_u32(picture->width - x, CELL_SIDE),
                        min_u32(picture->height - y, CELL_SIDE)};
}

/* The pixels in one of a record's sets. */
static inline uint32_t count_pixels(uint32_t bits) {
    bits -= bits >> 1 & 0x5555U;
    bits = (bits & 0x3333U) + (bits >> 2 & 0x3333U);
    return ((bits + (bits >> 4)) & 0x0F0FU) * 0x0101U >> 8 & 0x1FU;
}

static inline lzg_cell *cell_at(const lzg_cell_map *map, uint32_t column, uint32_t row) {
    ASSERT(column - map->rect.x < map->rect.width && row - map->rect.y < map->rect.height);
    return &map->cells[(size_t)(row - map->rect.y) * map->rect.width + column - map->rect.x];
}

#endif
