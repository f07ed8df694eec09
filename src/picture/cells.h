/* Small squares of a picture, as the measures of texture and of stillness see them. */
#ifndef LZG_PICTURE_CELLS_H
#define LZG_PICTURE_CELLS_H

#include "picture/picture.h"

enum { CELL_SIDE = 4, CELL_AREA = CELL_SIDE * CELL_SIDE };

typedef struct lzg_cell {
    uint8_t luma[CELL_AREA];
    uint32_t squares;
    uint16_t sum;
    uint16_t flat; /* pixels that equal the one to their left */
} lzg_cell;

/* It takes what it can from `other`, if that has cells. False if out of memory. */
bool lzg_picture_add_cells(lzg_picture *picture, const lzg_picture *other);

static inline uint32_t cell_variance(const lzg_cell *cell) {
    return (cell->squares - (uint32_t)cell->sum * cell->sum / CELL_AREA) / CELL_AREA;
}

static inline uint32_t cells_in(uint32_t pixels) {
    return (pixels + CELL_SIDE - 1) / CELL_SIDE;
}

#endif
