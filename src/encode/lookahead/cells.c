#include "encode/lookahead/cells.h"

#include "base/logarithm.h"
#include "base/rect.h"
#include "base/resources.h"
#include "picture/changes.h"
#include "tuning/fitted.h"

enum {
    /* A cell with the column to its left, and the rows above and below it. */
    PADDED_WIDTH = CELL_SIDE + 1,
    PADDED_HEIGHT = CELL_SIDE + 2,
    NEIGHBOURHOOD_AREA = 9 * CELL_AREA
};

/* One row of a cell. Comparing two gives all ones for each pixel that is equal. */
typedef int32_t cell_row __attribute__((vector_size(CELL_SIDE * sizeof(int32_t))));

/* The first pixels of a cell's rows, after that of the row above and before that of the row below.
 * The pixel to the left of each can be read too. */
typedef const uint32_t *padded_rows[PADDED_HEIGHT];

static inline uint16_t flat_pixels(const padded_rows starts) {
    cell_row flat = {0};
    for (size_t y = 0; y < CELL_SIDE; y++) {
        cell_row rows[4];
        memcpy(&rows[0], starts[y + 1], sizeof *rows);
        memcpy(&rows[1], starts[y + 1] - 1, sizeof *rows);
        memcpy(&rows[2], starts[y], sizeof *rows);
        memcpy(&rows[3], starts[y + 2], sizeof *rows);
        flat |= (rows[0] == rows[1]) & ((rows[0] == rows[2]) | (rows[0] == rows[3])) &
                (cell_row){1, 2, 4, 8} << low_u8(y * CELL_SIDE);
    }
    return low_u16(saturate_u32(flat[0] | flat[1] | flat[2] | flat[3]));
}

/* The squares that the best plane through the lumas leaves. A ramp, however steep, hides nothing.
 */
static inline uint32_t roughness_of(const int16_t lumas[CELL_AREA]) {
    static const int16_t ACROSS[CELL_AREA] = {-3, -1, 1, 3, -3, -1, 1, 3,
                                              -3, -1, 1, 3, -3, -1, 1, 3};
    static const int16_t DOWN[CELL_AREA] = {-3, -3, -3, -3, -1, -1, -1, -1, 1, 1, 1, 1, 3, 3, 3, 3};
    const uint32_t slope_squares = 80; /* of either of those */
    int32_t sum = 0;
    int32_t squares = 0;
    int32_t across = 0;
    int32_t down = 0;
    for (size_t i = 0; i < CELL_AREA; i++) {
        sum += lumas[i];
        squares += lumas[i] * lumas[i];
        across += lumas[i] * ACROSS[i];
        down += lumas[i] * DOWN[i];
    }
    return saturate_u32(squares) - saturate_u32(sum * sum) / CELL_AREA -
           saturate_u32(across * across + down * down) / slope_squares;
}

static inline void measure_cell(const padded_rows starts, lzg_cell *cell, lzg_moments *moments) {
    uint32_t pixels[CELL_AREA];
    for (size_t y = 0; y < CELL_SIDE; y++) {
        memcpy(pixels + y * CELL_SIDE, starts[y + 1], CELL_SIDE * sizeof *pixels);
    }
    int16_t lumas[CELL_AREA];
    for (size_t i = 0; i < CELL_AREA; i++) {
        lumas[i] = luma_of(pixels[i]);
    }
    cell->flat = flat_pixels(starts);
    *moments = (lzg_moments){roughness_of(lumas), count_pixels(cell->flat)};
}

/* Places past an edge repeat it. `place` is one more than the true one. */
static uint32_t within(uint32_t place, uint32_t count) {
    return min_u32(max_u32(place, 1) - 1, count - 1);
}

/* For a cell at the left or the right edge. */
static void load_padded(const uint32_t *row, uint32_t width, uint32_t left, uint32_t *padded) {
    for (uint32_t x = 0; x < PADDED_WIDTH; x++) {
        padded[x] = row[within(left + x, width)];
    }
}

void lzg_measure_cells(const lzg_cell_map *map, lzg_moments *moments, const lzg_picture *picture,
                       lzgif_rect part) {
    const lzgif_rect rect = cells_of(part);
    for (uint32_t row = rect.y; row < rect.y + rect.height; row++) {
        padded_rows lines;
        for (uint32_t y = 0; y < PADDED_HEIGHT; y++) {
            lines[y] = picture_at(picture, 0, within(row * CELL_SIDE + y, picture->height));
        }
        for (uint32_t column = rect.x; column < rect.x + rect.width; column++) {
            const uint32_t x = column * CELL_SIDE;
            const size_t number = (size_t)row * map->rect.width + column;
            const bool is_inner = x > 0 && x + CELL_SIDE <= picture->width;
            uint32_t padded[PADDED_HEIGHT][PADDED_WIDTH];
            padded_rows starts;
            for (size_t y = 0; y < PADDED_HEIGHT; y++) {
                starts[y] = is_inner ? lines[y] + x : padded[y] + 1;
            }
            for (size_t y = 0; !is_inner && y < PADDED_HEIGHT; y++) {
                load_padded(lines[y], picture->width, x, padded[y]);
            }
            measure_cell(starts, &map->cells[number], &moments[number]);
        }
    }
}

static lzg_moments sum_of(lzg_moments a, lzg_moments b, lzg_moments c) {
    return (lzg_moments){a.roughness + b.roughness + c.roughness,
                         a.flat_count + b.flat_count + c.flat_count};
}

static void judge_cell(lzg_moments around, lzg_cell *cell) {
    const uint32_t floor = saturate_u32(TEXTURE_FLOOR * NEIGHBOURHOOD_AREA / 16);
    const int32_t flat_share = low_u16(around.flat_count * 256 / NEIGHBOURHOOD_AREA);
    cell->texture = low_i16(log2_fixed(floor + around.roughness) - log2_fixed(floor));
    cell->synthetic = saturate_u8((flat_share - SYNTHETIC_FROM) * SYNTHETIC_SLOPE / 16);
}

void lzg_judge_texture(const lzg_cell_map *map, const lzg_moments *moments, lzgif_rect part) {
    const lzgif_rect rect = cells_of(part);
    const size_t width = map->rect.width;
    for (uint32_t row = rect.y; row < rect.y + rect.height; row++) {
        const lzg_moments *above = moments + within(row, map->rect.height) * width;
        const lzg_moments *level = moments + row * width;
        const lzg_moments *below = moments + within(row + 2, map->rect.height) * width;
        lzg_moments left = {0};
        lzg_moments middle = {0};
        for (uint32_t place = rect.x; place < rect.x + rect.width + 2; place++) {
            const uint32_t column = within(place, map->rect.width);
            const lzg_moments right = sum_of(above[column], level[column], below[column]);
            if (place >= rect.x + 2) {
                judge_cell(sum_of(left, middle, right), cell_at(map, place - 2, row));
            }
            left = middle;
            middle = right;
        }
    }
}

/* `part` lies in one cell. */
static uint16_t changed_pixels(const lzg_picture *before, const lzg_picture *picture,
                               lzgif_rect part) {
    const uint32_t *old = picture_at(before, part.x, part.y);
    const uint32_t *pixels = picture_at(picture, part.x, part.y);
    cell_row changed = {0};
    for (size_t y = 0; y < part.height; y++, old += before->width, pixels += picture->width) {
        cell_row rows[2] = {0};
        if (part.width == CELL_SIDE) {
            memcpy(&rows[0], old, sizeof *rows);
            memcpy(&rows[1], pixels, sizeof *rows);
        } else {
            memcpy(&rows[0], old, part.width * sizeof *old);
            memcpy(&rows[1], pixels, part.width * sizeof *old);
        }
        changed |= (rows[0] != rows[1]) & (cell_row){1, 2, 4, 8} << low_u8(y * CELL_SIDE);
    }
    return low_u16(saturate_u32(changed[0] | changed[1] | changed[2] | changed[3])
                   << (part.y % CELL_SIDE * CELL_SIDE + part.x % CELL_SIDE));
}

void lzg_mark_changes(const lzg_cell_map *map, const lzg_picture *before,
                      const lzg_picture *picture, lzgif_rect rect) {
    for (size_t i = 0; i < rect_area(map->rect); i++) {
        map->cells[i].changed = 0;
    }
    for (lzg_changes walk = changes_in(before, picture, rect); lzg_next_change(&walk);) {
        const lzgif_rect cells = cells_of(walk.part);
        for (uint32_t row = cells.y; row < cells.y + cells.height; row++) {
            for (uint32_t column = cells.x; column < cells.x + cells.width; column++) {
                cell_at(map, column, row)->changed = changed_pixels(
                    before, picture, rect_intersection(cell_rect(picture, column, row), walk.part));
            }
        }
    }
}

lzg_cell_map lzg_copy_cells(const lzg_cell_map *map, lzgif_rect part,
                            const lzgif_resources *resources) {
    const lzgif_rect rect = cells_of(part);
    const lzg_cell_map copy = {lzg_allocate(resources, rect_area(rect), sizeof(lzg_cell)), rect};
    for (uint32_t row = rect.y; copy.cells != NULL && row < rect.y + rect.height; row++) {
        memcpy(cell_at(&copy, rect.x, row), cell_at(map, rect.x, row),
               rect.width * sizeof(lzg_cell));
    }
    return copy;
}
