#include "gif/blend.h"

#include "base/bytes.h"
#include "base/pixel.h"

#include <limits.h>

void lzg_paint_prepare(lzg_paint *paint, const lzgif_frame *frame) {
    static const uint8_t BLACK[3] = {0};
    const lzgif_palette palette = frame->palette;
    const lzgif_image *image = frame->image;
    const size_t literals = (size_t)1 << min_u32(frame->min_code_size, CHAR_BIT);
    const size_t count = min_size(palette.count, literals);
    const bool may_pass = count == 0 || (frame->oddities & LZGIF_ODD_INDEX_PAST_PALETTE) != 0;
    const size_t reach = may_pass ? literals : count;
    for (size_t i = 0; i + 1 < count; i++) {
        memcpy(&paint->pixels[i], palette.rgb + 3 * i, sizeof(uint32_t));
        paint->pixels[i] |= pixel_from_rgb(BLACK);
    }
    for (size_t i = count; i < reach; i++) {
        paint->pixels[i] = pixel_from_rgb(BLACK);
    }
    if (count > 0) {
        paint->pixels[count - 1] = pixel_from_rgb(palette.rgb + 3 * (count - 1));
    }
    paint->is_small = reach <= BLEND_PLANE_COLORS;
    for (size_t i = 0; paint->is_small && i < reach; i++) {
        for (uint32_t channel = 0; channel < 3; channel++) {
            paint->planes[channel][i] = low_u8(pixel_channel(paint->pixels[i], channel));
        }
    }
    paint->has_transparent = image->has_transparent;
    paint->transparent_index = image->transparent_index;
    if (image->has_transparent) {
        paint->pixels[image->transparent_index] = TRANSPARENT_PIXEL;
    }
}

static void blend_each(uint32_t *pixels, const uint8_t *indexes, size_t count,
                       const uint32_t *colors) {
    for (size_t i = 0; i < count; i++) {
        const uint32_t color = colors[indexes[i]];
        const uint32_t kept = color == TRANSPARENT_PIXEL ? UINT32_MAX : 0;
        pixels[i] = color | (pixels[i] & kept);
    }
}

void lzg_blend_row(uint32_t *pixels, const uint8_t *indexes, size_t count, const lzg_paint *paint) {
    if (!paint->has_transparent) {
        for (size_t i = 0; i < count; i++) {
            pixels[i] = paint->pixels[indexes[i]];
        }
        return;
    }
    const uint64_t all_transparent = paint->transparent_index * UINT64_C(0x0101010101010101);
    size_t i = 0;
    for (; i + sizeof(uint64_t) <= count; i += sizeof(uint64_t)) {
        if (load_le64(indexes + i) != all_transparent) {
            blend_each(pixels + i, indexes + i, sizeof(uint64_t), paint->pixels);
        }
    }
    blend_each(pixels + i, indexes + i, count - i, paint->pixels);
}

void lzg_blend_portable(const lzg_rows *rows, const lzg_paint *paint) {
    blend_rows(rows, paint, lzg_blend_row);
}
