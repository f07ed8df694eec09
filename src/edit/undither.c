/* Resizing turns dither into moire, which is ugly and costs more bytes than the picture does.
 * Dither shows as pixels that stand out from all four neighbours, which lines and edges do not. By
 * how far they do on average, each value may move towards the blur around it, and no further, so
 * an edge that is stronger than the dither stays sharp. */
#include "edit/resized_gif.h"

enum {
    /* Fine detail and slight dither stand out by up to this many levels on average. */
    CLEAN_LEVELS = 1,
    /* About a third of a dither's values stand out, so its step is this many times the average. */
    STEP_PER_AVERAGE = 3
};

/* The sum, over all values, of how far each stands out. */
static uint64_t prominence(const lzg_edit_frame *frame) {
    const size_t stride = (size_t)frame->size.width * RGBA_SIZE;
    uint64_t sum = 0;
    for (size_t y = 1; y + 1 < frame->size.height; y++) {
        const uint8_t *row = frame_at(frame, 0, y);
        const uint8_t *above = row - stride;
        const uint8_t *below = row + stride;
        for (size_t i = RGBA_SIZE; i + RGBA_SIZE < stride; i++) {
            const uint8_t left = row[i - RGBA_SIZE];
            const uint8_t right = row[i + RGBA_SIZE];
            const uint8_t top = max_u8(max_u8(left, right), max_u8(above[i], below[i]));
            const uint8_t bottom = min_u8(min_u8(left, right), min_u8(above[i], below[i]));
            sum += low_u8(0U + max_u8(row[i], bottom) - min_u8(row[i], top));
        }
    }
    return sum;
}

/* A hole, or a place past the edge, counts as the middle pixel. */
static void blur_at(const lzg_edit_frame *frame, size_t x, size_t y, int32_t blurred[ALPHA]) {
    const uint8_t *middle = frame_at(frame, x, y);
    int32_t sums[ALPHA] = {0};
    for (size_t i = 0; i < 9; i++) {
        const size_t column = x + i % 3 - 1;
        const size_t row = y + i / 3 - 1;
        const bool is_inside = column < frame->size.width && row < frame->size.height;
        const uint8_t *neighbor = is_inside ? frame_at(frame, column, row) : middle;
        const int32_t weight = (i % 3 == 1 ? 2 : 1) * (i / 3 == 1 ? 2 : 1);
        for (size_t k = 0; k < ALPHA; k++) {
            sums[k] += weight * (neighbor[ALPHA] != 0 ? neighbor : middle)[k];
        }
    }
    for (size_t k = 0; k < ALPHA; k++) {
        blurred[k] = (sums[k] + 8) / 16;
    }
}

bool lzg_undither(lzg_edit_frame *frame, lzg_buffer *pixels) {
    const lzg_edit_frame from = *frame;
    const uint64_t step = prominence(frame) * STEP_PER_AVERAGE / (ALPHA * size_area(from.size));
    const int32_t reach = low_u16(step) - CLEAN_LEVELS * STEP_PER_AVERAGE;
    if (reach <= 0) {
        return true;
    }
    frame->changed = size_rect(from.size);
    uint8_t *rgba = lzg_copy_pixels(frame, pixels);
    if (rgba == NULL) {
        return false;
    }
    for (size_t y = 0; y < from.size.height; y++) {
        for (size_t x = 0; x < from.size.width; x++, rgba += RGBA_SIZE) {
            int32_t blurred[ALPHA];
            blur_at(&from, x, y, blurred);
            for (size_t k = 0; k < ALPHA; k++) {
                rgba[k] = saturate_u8(clamp_i32(blurred[k], rgba[k] - reach, rgba[k] + reach));
            }
        }
    }
    return true;
}
