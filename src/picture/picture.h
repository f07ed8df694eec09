/* A frame of the source, shared by all that look at it. Only the caller's thread counts
 * references, and a picture does not change once a worker has it. */
#ifndef LZG_PICTURE_PICTURE_H
#define LZG_PICTURE_PICTURE_H

#include "base/assert.h"
#include "base/pixel.h"
#include "lzgif/encoder.h"

enum { CELL_SIDE = 4, CELL_AREA = CELL_SIDE * CELL_SIDE };

/* A small square, as the measures of texture and of stillness see it. */
typedef struct lzg_cell {
    uint8_t luma[CELL_AREA];
    uint32_t squares;
    uint16_t sum;
    uint16_t flat; /* pixels that equal the one to their left */
} lzg_cell;

typedef struct lzg_picture {
    const lzgif_resources *resources;
    size_t references;
    uint32_t width;
    uint32_t height;
    size_t stride;                 /* 0 for a blank picture, which has one row */
    bool has_holes;                /* transparent pixels */
    lzg_cell *cells;               /* null until lzg_picture_add_cells */
    struct lzg_original *original; /* owned; null unless it came from a GIF */
    uint32_t pixels[];
} lzg_picture;

/* Each returns one reference, or null if out of memory. */
lzg_picture *lzg_picture_blank(uint32_t width, uint32_t height, const lzgif_resources *resources);
lzg_picture *lzg_picture_from_rgba(const lzgif_rgba_frame *frame, const lzg_picture *like);
/* Its pixels are not set. It is to have the same holes. */
lzg_picture *lzg_picture_like(const lzg_picture *picture);
lzg_picture *lzg_picture_copy(const lzg_picture *picture);
lzg_picture *lzg_picture_with_hole(const lzg_picture *picture, lzgif_rect hole);

bool lzg_picture_add_cells(lzg_picture *picture);
bool lzg_pictures_are_equal(const lzg_picture *a, const lzg_picture *b);
size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect);

/* `picture` may be null. */
void lzg_picture_release(lzg_picture *picture);

static inline lzg_picture *picture_share(lzg_picture *picture) {
    picture->references++;
    return picture;
}

static inline const uint32_t *picture_at(const lzg_picture *picture, uint32_t x, uint32_t y) {
    ASSERT(x < picture->width && y < picture->height);
    return picture->pixels + y * picture->stride + x;
}

static inline uint32_t cell_variance(const lzg_cell *cell) {
    return (cell->squares - (uint32_t)cell->sum * cell->sum / CELL_AREA) / CELL_AREA;
}

static inline uint32_t cells_in(uint32_t pixels) {
    return (pixels + CELL_SIDE - 1) / CELL_SIDE;
}

#endif
