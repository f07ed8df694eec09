#include "base/pixel.h"

#include "base/numbers.h"

#include <string.h>

enum { RGBA_SIZE = 4, GREEN = 1, ALPHA = 3 };

typedef struct layout {
    size_t size;
    size_t red; /* its place; blue has the other end */
    bool is_opaque;
    bool is_premultiplied;
} layout;

static const layout LAYOUTS[] = {
    [LZGIF_PIXELS_RGBA] = {.size = 4, .red = 0},
    [LZGIF_PIXELS_BGRA] = {.size = 4, .red = 2},
    [LZGIF_PIXELS_RGBA_PREMULTIPLIED] = {.size = 4, .red = 0, .is_premultiplied = true},
    [LZGIF_PIXELS_BGRA_PREMULTIPLIED] = {.size = 4, .red = 2, .is_premultiplied = true},
    [LZGIF_PIXELS_RGB] = {.size = 3, .red = 0, .is_opaque = true},
    [LZGIF_PIXELS_BGRX] = {.size = 4, .red = 2, .is_opaque = true},
    [LZGIF_PIXELS_GRAY] = {.size = 1, .is_opaque = true},
};

size_t lzg_pixel_size(lzgif_pixel_format format) {
    return format < COUNT_OF(LAYOUTS) ? LAYOUTS[format].size : 0;
}

size_t lzg_resolve_stride(lzgif_pixel_format format, uint32_t width, size_t stride) {
    const size_t row_size = width * lzg_pixel_size(format);
    return stride == 0 ? row_size : stride >= row_size && row_size > 0 ? stride : 0;
}

static void unpremultiply(uint8_t *rgba, size_t count) {
    for (uint8_t *pixel = rgba; pixel < rgba + count * RGBA_SIZE; pixel += RGBA_SIZE) {
        const int32_t alpha = pixel[ALPHA];
        for (size_t k = 0; k < ALPHA && alpha > 0 && alpha < UINT8_MAX; k++) {
            pixel[k] = saturate_u8((pixel[k] * UINT8_MAX + alpha / 2) / alpha);
        }
    }
}

void lzg_row_to_rgba(lzgif_pixel_format format, const uint8_t *row, size_t count, uint8_t *rgba) {
    const layout from = LAYOUTS[format];
    const size_t green = from.size > 1 ? GREEN : 0;
    const size_t blue = from.size > 1 ? 2 - from.red : 0;
    for (size_t i = 0; i < count; i++, row += from.size) {
        const uint8_t pixel[RGBA_SIZE] = {row[from.red], row[green], row[blue],
                                          from.is_opaque ? UINT8_MAX : row[ALPHA]};
        memcpy(rgba + i * RGBA_SIZE, pixel, RGBA_SIZE);
    }
    if (from.is_premultiplied) {
        unpremultiply(rgba, count);
    }
}

void lzg_row_from_canvas(lzgif_pixel_format format, const uint8_t *rgba, size_t count,
                         uint8_t *row) {
    const layout to = LAYOUTS[format];
    if (to.red == 0 && !to.is_opaque) {
        memcpy(row, rgba, count * RGBA_SIZE);
        return;
    }
    for (size_t i = 0; i < count; i++, rgba += RGBA_SIZE, row += to.size) {
        row[to.red] = rgba[0];
        row[GREEN] = rgba[GREEN];
        row[2 - to.red] = rgba[2];
        if (to.size == RGBA_SIZE) {
            row[ALPHA] = to.is_opaque ? UINT8_MAX : rgba[ALPHA];
        }
    }
}

bool lzg_parts_are_equal(const uint8_t *a, const uint8_t *b, uint32_t width, lzgif_rect part) {
    for (size_t y = part.y; y < part.y + part.height; y++) {
        const size_t start = (y * width + part.x) * RGBA_SIZE;
        if (memcmp(a + start, b + start, (size_t)part.width * RGBA_SIZE) != 0) {
            return false;
        }
    }
    return true;
}

void lzg_copy_part(uint8_t *to, const uint8_t *from, uint32_t width, lzgif_rect part) {
    for (size_t y = part.y; y < part.y + part.height; y++) {
        const size_t start = (y * width + part.x) * RGBA_SIZE;
        memcpy(to + start, from + start, (size_t)part.width * RGBA_SIZE);
    }
}
