/* Resizing turns dither into moire, which is ugly and costs more bytes than the picture does.
 * Dither shows as pixels that stand out from all four neighbours, which lines and edges do not. By
 * how far they do on average, each value may move towards the blur around it, and no further, so
 * an edge that is stronger than the dither stays sharp. */
#include "edit/undither.h"

#include "input/resize.h"

#include <string.h>

/* Fine detail and slight dither stand out by up to this many levels on average. */
static const double CLEAN_LEVELS = 1;

/* About a third of a dither's values stand out, so its step is this many times the average. */
static const double STEP_PER_AVERAGE = 3;

static int32_t lower(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static int32_t higher(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static double average_prominence(const frame *picture) {
    const size_t stride = (size_t)picture->width * RGBA_SIZE;
    int64_t sum = 0;
    for (size_t y = 1; y + 1 < picture->height; y++) {
        const uint8_t *row = picture->rgba + y * stride;
        const uint8_t *above = row - stride;
        const uint8_t *below = row + stride;
        for (size_t i = RGBA_SIZE; i + RGBA_SIZE < stride; i++) {
            const int32_t left = row[i - RGBA_SIZE];
            const int32_t right = row[i + RGBA_SIZE];
            const int32_t top = higher(higher(left, right), higher(above[i], below[i]));
            const int32_t bottom = lower(lower(left, right), lower(above[i], below[i]));
            sum += higher(row[i] - top, 0) + higher(bottom - row[i], 0);
        }
    }
    return (double)sum / 3 / picture->width / picture->height;
}

/* A hole, or a place past the edge, counts as the middle pixel. */
static void blur_at(const frame *picture, size_t x, size_t y, int32_t blurred[ALPHA]) {
    const uint8_t *middle = picture->rgba + (y * picture->width + x) * RGBA_SIZE;
    int32_t sums[ALPHA] = {0};
    for (size_t i = 0; i < 9; i++) {
        const size_t column = x + i % 3 - 1;
        const size_t row = y + i / 3 - 1;
        const uint8_t *near = column < picture->width && row < picture->height
                                  ? picture->rgba + (row * picture->width + column) * RGBA_SIZE
                                  : middle;
        const int32_t weight = (column == x ? 2 : 1) * (row == y ? 2 : 1);
        for (size_t k = 0; k < ALPHA; k++) {
            sums[k] += weight * (near[ALPHA] != 0 ? near : middle)[k];
        }
    }
    for (size_t k = 0; k < ALPHA; k++) {
        blurred[k] = (sums[k] + 8) / 16;
    }
}

void undither(frame *picture, byte_list *pixels) {
    const int32_t reach =
        (int32_t)((average_prominence(picture) - CLEAN_LEVELS) * STEP_PER_AVERAGE);
    if (reach <= 0) {
        return;
    }
    const frame from = *picture;
    uint8_t *rgba = replace_pixels(picture, pixels, from.width, from.height);
    memcpy(rgba, from.rgba, frame_size(&from));
    for (size_t y = 0; y < from.height; y++) {
        for (size_t x = 0; x < from.width; x++, rgba += RGBA_SIZE) {
            int32_t blurred[ALPHA];
            blur_at(&from, x, y, blurred);
            for (size_t k = 0; k < ALPHA; k++) {
                rgba[k] = nearest_byte(
                    (float)lower(higher(blurred[k], rgba[k] - reach), rgba[k] + reach));
            }
        }
    }
}
