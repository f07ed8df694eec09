#include "gif/small/screen.h"

#include "base/rect.h"

#include <string.h>

static void to_rgb565(const uint8_t *rgb, lzgif_row_format format, uint8_t *pixel) {
    const size_t low = format == LZGIF_ROW_RGB565_BE;
    pixel[low] = low_u8((rgb[1] & 0x1CU) << 3 | rgb[2] >> 3);
    pixel[1 - low] = low_u8((rgb[0] & 0xF8U) | rgb[1] >> 5);
}

static size_t offset_of(const lzg_small_screen *screen, uint32_t x, uint32_t y) {
    return ((size_t)y * screen->options.width + x) * screen->pixel_size;
}

static void copy_rect(const lzg_small_screen *screen, const uint8_t *from, uint8_t *to) {
    const lzgif_rect rect = screen->visible;
    for (uint32_t y = rect.y; y < rect.y + rect.height; y++) {
        const size_t offset = offset_of(screen, rect.x, y);
        memcpy(to + offset, from + offset, (size_t)rect.width * screen->pixel_size);
    }
}

static void clear_rect(const lzg_small_screen *screen) {
    const lzgif_small_options *options = &screen->options;
    const lzgif_rect rect = screen->visible;
    const size_t size = screen->pixel_size;
    uint8_t pixel[RGB888_SIZE];
    memcpy(pixel, options->background, sizeof pixel);
    if (size == RGB565_SIZE) {
        to_rgb565(options->background, options->format, pixel);
    }
    for (uint32_t y = rect.y; y < rect.y + rect.height; y++) {
        uint8_t *row = options->frame_buffer + offset_of(screen, rect.x, y);
        for (size_t i = 0; i < rect.width * size; i++) {
            row[i] = i < size ? pixel[i] : row[i - size];
        }
    }
}

/* Returns the rectangle that it changed. */
static lzgif_rect dispose_of_frame(const lzg_small_screen *screen) {
    if (screen->disposal == LZGIF_DISPOSE_RESTORE) {
        copy_rect(screen, screen->options.saved, screen->options.frame_buffer);
    } else if (screen->disposal == LZGIF_DISPOSE_CLEAR) {
        clear_rect(screen);
    } else {
        return (lzgif_rect){0};
    }
    return screen->visible;
}

lzgif_status lzg_small_open_frame(lzg_small_screen *screen, lzgif_frame *frame,
                                  const lzgif_file_info *info) {
    const lzgif_small_options *options = &screen->options;
    const lzgif_rect canvas = {0, 0, min_u32(nonzero_or(options->width, UINT32_MAX), info->width),
                               min_u32(nonzero_or(options->height, UINT32_MAX), info->height)};
    if (frame->number == 0) {
        screen->visible = canvas;
        screen->disposal = LZGIF_DISPOSE_CLEAR;
    }
    if (options->frame_buffer != NULL) {
        frame->changed = dispose_of_frame(screen);
    }
    screen->visible = rect_intersection(frame->image->rect, canvas);
    screen->disposal = frame->image->disposal;
    if (options->frame_buffer == NULL) {
        return LZGIF_OK;
    }
    frame->changed = rect_union(frame->changed, screen->visible);
    if (screen->disposal == LZGIF_DISPOSE_RESTORE) {
        if (options->saved == NULL) {
            return LZGIF_ERROR_MEMORY;
        }
        copy_rect(screen, options->frame_buffer, options->saved);
    }
    return LZGIF_OK;
}

void lzg_small_take_palette(lzg_small_screen *screen, lzgif_palette palette) {
    for (size_t i = 0; screen->pixel_size == RGB565_SIZE && i < LZGIF_MAX_COLORS; i++) {
        to_rgb565(palette.rgb + RGB888_SIZE * i, screen->options.format, screen->rgb565[i]);
    }
}

/* Each call is compiled for its own size. */
static inline __attribute__((always_inline)) void
paint_row(const lzgif_row *row, const uint8_t *colors, size_t size, int32_t kept, uint8_t *pixel) {
    const uint8_t *end = row->indexes + row->width;
    for (const uint8_t *index = row->indexes; index < end; index++, pixel += size) {
        if (*index != kept) {
            const uint8_t *color = colors + size * *index;
            pixel[0] = color[0];
            pixel[1] = color[1];
            if (size == RGB888_SIZE) {
                pixel[2] = color[2];
            }
        }
    }
}

bool lzg_small_show_row(const lzg_small_screen *screen, lzgif_row *row) {
    const lzgif_small_options *options = &screen->options;
    const uint32_t right = screen->visible.x + screen->visible.width;
    if (row->x >= right || row->y >= screen->visible.y + screen->visible.height) {
        return true;
    }
    row->width = min_u32(row->width, right - row->x);
    const bool composites = options->frame_buffer != NULL;
    const int32_t kept = composites ? row->transparent_index : -1;
    uint8_t *pixels =
        composites ? options->frame_buffer + offset_of(screen, row->x, row->y) : screen->row_pixels;
    if (screen->pixel_size == RGB565_SIZE) {
        paint_row(row, (const uint8_t *)screen->rgb565, RGB565_SIZE, kept, pixels);
    } else if (screen->pixel_size == RGB888_SIZE) {
        paint_row(row, row->frame->palette.rgb, RGB888_SIZE, kept, pixels);
    }
    row->pixels = screen->pixel_size > 0 ? pixels : row->indexes;
    return options->on_row == NULL || options->on_row(options->context, row);
}
