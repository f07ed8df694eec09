/* Work follows the pixels that a file really holds, not the sizes that it declares: only decoded
 * rows are drawn or saved, and only what has been drawn is cleared. */
#include "gif/compositor.h"

#include "base/assert.h"
#include "base/bytes.h"
#include "base/compiler.h"
#include "base/rect.h"
#include "base/resources.h"
#include "gif/format.h"

#include <string.h>

void lzg_compositor_start(lzg_compositor *compositor, uint32_t width, uint32_t height,
                          const lzgif_resources *resources) {
    compositor->resources = resources;
    compositor->blend = BEST_KERNEL(resources, lzg_blend);
    compositor->bounds = (lzgif_rect){0, 0, width, height};
    compositor->saved.resources = resources;
}

static uint32_t *row_of(const lzg_compositor *compositor, lzgif_rect rect, uint32_t row) {
    return compositor->canvas + (size_t)(rect.y + row) * compositor->bounds.width + rect.x;
}

/* Returns the rectangle that it changed. */
static lzgif_rect dispose(lzg_compositor *compositor) {
    const lzgif_rect rect = compositor->disposal_rect;
    const size_t row_size = rect.width * sizeof(uint32_t);
    const bool restores = compositor->disposal == LZGIF_DISPOSE_RESTORE;
    if (!restores && compositor->disposal != LZGIF_DISPOSE_CLEAR) {
        return (lzgif_rect){0};
    }
    for (uint32_t row = 0; row < rect.height; row++) {
        if (restores) {
            memcpy(row_of(compositor, rect, row), compositor->saved.bytes + row * row_size,
                   row_size);
        } else {
            memset(row_of(compositor, rect, row), 0, row_size);
        }
    }
    if (!restores && rect_contains(rect, compositor->inked)) {
        compositor->inked = (lzgif_rect){0};
    }
    return rect;
}

static bool save(lzg_compositor *compositor, lzgif_rect rect) {
    const size_t row_size = rect.width * sizeof(uint32_t);
    compositor->saved.size = 0;
    if (!lzg_buffer_reserve(&compositor->saved, row_size * rect.height)) {
        return false;
    }
    for (uint32_t row = 0; row < rect.height; row++) {
        memcpy(compositor->saved.bytes + row * row_size, row_of(compositor, rect, row), row_size);
    }
    return true;
}

/* A bound of the canvas's pixels that the frame's decoded rows touch. */
static lzgif_rect reach(const lzg_compositor *compositor, const lzgif_frame *frame) {
    lzgif_rect rect = frame->image->rect;
    if (frame->decoded_pixels < rect_area(rect)) {
        const uint32_t rows = (low_u32(frame->decoded_pixels) + rect.width - 1) / rect.width;
        rect.height = min_u32(rect.height, frame->image->interlaced ? 8 * rows : rows);
    }
    return rect_intersection(rect, compositor->bounds);
}

/* All that a paint depends on, for a frame that is drawn plainly from the global palette. Else 0.
 */
static uint32_t paint_key(const lzgif_frame *frame, bool replaces) {
    const lzgif_image *image = frame->image;
    if (replaces || image->local_palette.count > 0 || frame->oddities != 0) {
        return 0;
    }
    const uint32_t transparent =
        image->has_transparent ? image->transparent_index : LZGIF_MAX_COLORS;
    return frame->min_code_size * (LZGIF_MAX_COLORS + 1) + transparent;
}

static void mix_paint(lzg_compositor *compositor, const lzgif_frame *frame, bool replaces) {
    const uint32_t key = paint_key(frame, replaces);
    lzg_paint *paint = &compositor->paint;
    if (key == 0 || key != compositor->paint_key) {
        lzg_paint_prepare(paint, frame);
        paint->is_small &= !(replaces && paint->has_transparent);
        paint->has_transparent &= !replaces;
    }
    compositor->paint_key = key;
}

/* The whole rows go at once, unless they are interlaced. */
static void paint_rows(const lzg_compositor *compositor, const lzgif_frame *frame,
                       const uint8_t *indexes, lzgif_rect visible) {
    const lzgif_image *image = frame->image;
    ASSERT(rect_contains(compositor->bounds, visible));
    const uint32_t width = image->rect.width;
    const uint32_t decoded = low_u32(frame->decoded_pixels);
    for (uint32_t n = 0, count = 0; n * width < decoded; n += count) {
        const uint32_t row = picture_row(n, image->rect.height, image->interlaced);
        const uint32_t left = decoded - n * width;
        count = image->interlaced ? 1 : max_u32(left / width, 1);
        if (row < visible.height) {
            const lzg_rows rows = {
                row_of(compositor, visible, row), compositor->bounds.width,
                indexes + (size_t)n * width,      width,
                min_u32(visible.width, left),     min_u32(count, visible.height - row)};
            compositor->blend(&rows, &compositor->paint);
        }
    }
}

/* Most first frames set every pixel, if their holes are painted too, so the canvas needs no wiping.
 */
static bool fills_canvas(const lzg_compositor *compositor, const lzgif_frame *frame) {
    const lzgif_image *image = frame->image;
    return compositor->canvas == NULL && image->disposal != LZGIF_DISPOSE_RESTORE &&
           rect_contains(image->rect, compositor->bounds) &&
           frame->decoded_pixels == rect_area(image->rect);
}

bool lzg_compositor_draw(lzg_compositor *compositor, lzgif_frame *frame, const uint8_t *indexes) {
    const lzgif_image *image = frame->image;
    const bool replaces = fills_canvas(compositor, frame);
    if (compositor->canvas == NULL) {
        compositor->canvas = (replaces ? lzg_allocate : lzg_allocate_zeroed)(
            compositor->resources, rect_area(compositor->bounds), sizeof(uint32_t));
    }
    if (compositor->canvas == NULL) {
        return false;
    }
    const lzgif_rect disposed = dispose(compositor);
    const lzgif_rect drawn = reach(compositor, frame);
    if (image->disposal == LZGIF_DISPOSE_RESTORE && !save(compositor, drawn)) {
        return false;
    }
    mix_paint(compositor, frame, replaces);
    paint_rows(compositor, frame, indexes, drawn);
    compositor->inked = rect_union(compositor->inked, drawn);
    compositor->disposal = image->disposal;
    compositor->disposal_rect = image->disposal == LZGIF_DISPOSE_RESTORE
                                    ? drawn
                                    : rect_intersection(image->rect, compositor->inked);
    frame->rgba = (const uint8_t *)compositor->canvas;
    frame->changed = frame->number == 0 ? compositor->bounds : rect_union(disposed, drawn);
    return true;
}

void lzg_compositor_free(lzg_compositor *compositor) {
    lzg_release(compositor->resources, compositor->canvas);
    lzg_buffer_free(&compositor->saved);
    zero_bytes(compositor, offsetof(lzg_compositor, paint));
}
