#include "picture/picture.h"

#include "base/numbers.h"
#include "base/pixel_format.h"
#include "base/resources.h"

enum { PIXELS_IN_HEADER = (sizeof(lzg_picture) + sizeof(uint32_t) - 1) / sizeof(uint32_t) };

static lzg_picture *new_picture(uint32_t width, uint32_t height, uint32_t stored_rows,
                                const lzgif_resources *resources) {
    lzg_picture *picture =
        lzg_allocate(resources, PIXELS_IN_HEADER + (size_t)width * stored_rows, sizeof(uint32_t));
    if (picture != NULL) {
        *picture = (lzg_picture){resources, 1, width, height, width, true, NULL, NULL};
    }
    return picture;
}

lzg_picture *lzg_picture_blank(uint32_t width, uint32_t height, const lzgif_resources *resources) {
    lzg_picture *picture = new_picture(width, height, 1, resources);
    if (picture != NULL) {
        picture->stride = 0;
        memset(picture->pixels, 0, width * sizeof(uint32_t));
    }
    return picture;
}

/* Returns whether the row has holes. It may work in place. */
static bool copy_row(uint32_t *pixels, const uint8_t *rgba, size_t count) {
    static const uint8_t BLACK[3] = {0};
    const uint32_t alpha = pixel_from_rgb(BLACK);
    const uint32_t half_alpha = alpha & 0x80808080U;
    uint32_t in_all = UINT32_MAX;
    for (size_t x = 0; x < count; x++) {
        uint32_t pixel = 0;
        memcpy(&pixel, rgba + x * sizeof pixel, sizeof pixel);
        pixels[x] = (pixel & half_alpha) != 0 ? pixel | alpha : TRANSPARENT_PIXEL;
        in_all &= pixel;
    }
    return (in_all & half_alpha) == 0;
}

lzg_picture *lzg_picture_from_rgba(const lzgif_rgba_frame *frame, const lzg_picture *like) {
    lzg_picture *picture = new_picture(like->width, like->height, like->height, like->resources);
    if (picture == NULL) {
        return NULL;
    }
    const size_t stride = lzg_resolve_stride(frame->format, picture->width, frame->stride);
    picture->has_holes = false;
    for (size_t y = 0; y < picture->height; y++) {
        void *pixels = picture->pixels + y * picture->stride;
        const uint8_t *rgba = frame->rgba + y * stride;
        if (frame->format != LZGIF_PIXELS_RGBA) {
            lzg_row_to_rgba(frame->format, rgba, picture->width, pixels);
            rgba = pixels;
        }
        picture->has_holes |= copy_row(pixels, rgba, picture->width);
    }
    return picture;
}

lzg_picture *lzg_picture_like(const lzg_picture *picture) {
    lzg_picture *other =
        new_picture(picture->width, picture->height, picture->height, picture->resources);
    if (other != NULL) {
        other->has_holes = picture->has_holes;
    }
    return other;
}

lzg_picture *lzg_picture_copy(const lzg_picture *picture) {
    lzg_picture *copy = lzg_picture_like(picture);
    if (copy != NULL) {
        memcpy(copy->pixels, picture->pixels, picture->stride * picture->height * sizeof(uint32_t));
    }
    return copy;
}

lzg_picture *lzg_picture_with_hole(const lzg_picture *picture, lzgif_rect hole) {
    lzg_picture *copy = lzg_picture_copy(picture);
    if (copy == NULL) {
        return NULL;
    }
    copy->has_holes = true;
    for (size_t y = hole.y; y < hole.y + hole.height; y++) {
        memset(copy->pixels + y * copy->stride + hole.x, 0, hole.width * sizeof(uint32_t));
    }
    return copy;
}

/* A cell that reaches past the picture repeats its edge. */
static lzg_cell measure_cell(const lzg_picture *picture, uint32_t left, uint32_t top) {
    uint32_t pixels[CELL_AREA];
    for (uint32_t row = 0; row < CELL_SIDE; row++) {
        const uint32_t *line = picture_at(picture, 0, min_u32(top + row, picture->height - 1));
        for (uint32_t column = 0; column < CELL_SIDE; column++) {
            pixels[row * CELL_SIDE + column] = line[min_u32(left + column, picture->width - 1)];
        }
    }
    lzg_cell cell = {0};
    uint32_t sum = 0;
    uint32_t flat = 0;
    for (size_t i = 0; i < CELL_AREA; i++) {
        uint8_t rgb[3];
        pixel_to_rgb(pixels[i], rgb);
        const uint32_t luma = (2U * rgb[0] + 5U * rgb[1] + rgb[2]) / 8;
        cell.luma[i] = low_u8(luma);
        cell.squares += luma * luma;
        sum += luma;
    }
    for (size_t i = 1; i < CELL_AREA; i++) {
        flat += pixels[i] == pixels[i - 1];
    }
    cell.sum = low_u16(sum);
    cell.flat = low_u16(flat);
    return cell;
}

bool lzg_picture_add_cells(lzg_picture *picture) {
    if (picture->cells != NULL) {
        return true;
    }
    const size_t count = (size_t)cells_in(picture->width) * cells_in(picture->height);
    lzg_cell *cell = lzg_allocate(picture->resources, count, sizeof *cell);
    picture->cells = cell;
    for (uint32_t y = 0; cell != NULL && y < picture->height; y += CELL_SIDE) {
        for (uint32_t x = 0; x < picture->width; x += CELL_SIDE) {
            *cell++ = measure_cell(picture, x, y);
        }
    }
    return picture->cells != NULL;
}

bool lzg_pictures_are_equal(const lzg_picture *a, const lzg_picture *b) {
    return memcmp(a->pixels, b->pixels, a->stride * a->height * sizeof(uint32_t)) == 0;
}

size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect) {
    size_t count = 0;
    for (uint32_t y = rect.y; y < rect.y + rect.height; y++) {
        const uint32_t *first = picture_at(a, rect.x, y);
        const uint32_t *second = picture_at(b, rect.x, y);
        uint32_t in_row = 0;
        for (size_t x = 0; x < rect.width; x++) {
            in_row += first[x] != second[x];
        }
        count += in_row;
    }
    return count;
}

void lzg_picture_release(lzg_picture *picture) {
    ASSERT(picture == NULL || picture->references > 0);
    if (picture != NULL && --picture->references == 0) {
        lzg_release(picture->resources, picture->cells);
        lzg_release(picture->resources, picture->original);
        lzg_release(picture->resources, picture);
    }
}
