#include "picture/cells.h"

#include "base/resources.h"
#include "picture/changes.h"

/* A cell that reaches past the picture repeats its edge. */
static void load_cell(const lzg_picture *picture, uint32_t left, uint32_t top, uint32_t *pixels) {
    for (uint32_t row = 0; row < CELL_SIDE; row++, pixels += CELL_SIDE) {
        const uint32_t *line = picture_at(picture, 0, min_u32(top + row, picture->height - 1));
        if (left + CELL_SIDE <= picture->width) {
            memcpy(pixels, line + left, CELL_SIDE * sizeof *line);
            continue;
        }
        for (uint32_t column = 0; column < CELL_SIDE; column++) {
            pixels[column] = line[min_u32(left + column, picture->width - 1)];
        }
    }
}

static void measure_cell(const uint32_t pixels[CELL_AREA], lzg_cell *restrict cell) {
    static const uint8_t NOTHING[CELL_AREA] = {0};
    uint32_t sum = 0;
    uint32_t flat = 0;
    for (size_t i = 0; i < CELL_AREA; i++) {
        cell->luma[i] = low_u8((2 * pixel_channel(pixels[i], 0) + 5 * pixel_channel(pixels[i], 1) +
                                pixel_channel(pixels[i], 2)) /
                               8);
        sum += cell->luma[i];
    }
    for (size_t i = 1; i < CELL_AREA; i++) {
        flat += pixels[i] == pixels[i - 1];
    }
    cell->squares = saturate_u32(squares_between(cell->luma, NOTHING, CELL_AREA));
    cell->sum = low_u16(sum);
    cell->flat = low_u16(flat);
}

static void fill_cells(lzg_picture *picture, const lzg_picture *other, lzgif_rect part) {
    for (uint32_t y = part.y; y < part.y + part.height; y += CELL_SIDE) {
        const size_t first_tile = tile_at(picture, 0, y);
        size_t index = (size_t)(y / CELL_SIDE) * cells_in(picture->width) + part.x / CELL_SIDE;
        for (uint32_t x = part.x; x < part.x + part.width; x += CELL_SIDE, index++) {
            const size_t tile = first_tile + x / TILE_SIDE;
            if (other->has_cells && other->stamps[tile] == picture->stamps[tile]) {
                picture->cells[index] = other->cells[index];
            } else {
                uint32_t pixels[CELL_AREA];
                load_cell(picture, x, y, pixels);
                measure_cell(pixels, &picture->cells[index]);
            }
        }
    }
}

static bool make_room(lzg_picture *picture) {
    const size_t count = (size_t)cells_in(picture->width) * cells_in(picture->height);
    if (picture->cells == NULL) {
        picture->cells = lzg_allocate(picture->resources, count, sizeof(lzg_cell));
    }
    if (picture->cells != NULL && picture->cell_stamps == NULL) {
        picture->cell_stamps =
            lzg_allocate(picture->resources, tile_count(picture), sizeof(uint32_t));
        for (size_t i = 0; picture->cell_stamps != NULL && i < tile_count(picture); i++) {
            picture->cell_stamps[i] = NO_STAMP;
        }
    }
    return picture->cell_stamps != NULL;
}

bool lzg_picture_add_cells(lzg_picture *picture, const lzg_picture *other) {
    if (picture->has_cells || !make_room(picture)) {
        return picture->has_cells;
    }
    lzg_changes walk = changes_in(picture, picture, picture_rect(picture));
    walk.stamps[1] = picture->cell_stamps;
    while (lzg_next_change(&walk)) {
        fill_cells(picture, other, walk.part);
    }
    memcpy(picture->cell_stamps, picture->stamps, tile_count(picture) * sizeof(uint32_t));
    picture->has_cells = true;
    return true;
}
