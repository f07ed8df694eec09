/* A separable filter in 16-bit integers. Each source row is premultiplied once, into a ring that
 * holds as many rows as a pixel has taps. Rows are mixed first, because that loop vectorises and
 * leaves fewer rows for the one that does not. Nothing is clamped between the two passes: a level
 * has a bit to spare for the cubic's overshoot. */
#include "lzgif/resize.h"

#include "base/compiler.h"
#include "base/numbers.h"
#include "base/resources.h"
#include "color/srgb.h"
#include "picture/taps.h"

#include <string.h>

enum {
    CHANNELS = 4,
    ALPHA = 3,
    /* Enough for linear light to tell the darkest values apart. */
    LEVEL_SHIFT = 6,
    FULL_LEVEL = UINT8_MAX << LEVEL_SHIFT,
    HALF_STEP = 1 << (LEVEL_SHIFT - 1),
    HALF_WEIGHT = 1 << (WEIGHT_BITS - 1),
    /* The samples whose sums stay in the first-level cache while the rows go by. */
    PIECE = 1024
};

typedef struct resizer {
    lzg_taps across;
    lzg_taps down;
    size_t row_samples;
    int16_t *ring;
    int16_t *mixed; /* one row */
    bool is_linear;
    int16_t level_of[UINT8_MAX + 1];
    uint8_t value_of[FULL_LEVEL + 1];
} resizer;

static void make_curves(resizer *work) {
    for (uint32_t value = 0; value <= UINT8_MAX; value++) {
        const uint64_t light = (uint64_t)lzg_linear_light[value] * FULL_LEVEL;
        const uint16_t level =
            low_u16(work->is_linear ? (light + (1U << (LINEAR_BITS - 1))) >> LINEAR_BITS
                                    : value << LEVEL_SHIFT);
        work->level_of[value] = low_i16(level);
    }
    uint8_t value = 0;
    for (int32_t level = 0; level <= FULL_LEVEL; level++) {
        if (value < UINT8_MAX && 2 * level >= work->level_of[value] + work->level_of[value + 1]) {
            value++;
        }
        work->value_of[level] = value;
    }
}

static bool is_opaque(const uint8_t *rgba, size_t samples) {
    uint8_t common = UINT8_MAX;
    for (size_t i = 0; i < samples; i += CHANNELS) {
        common &= rgba[i + ALPHA];
    }
    return common == UINT8_MAX;
}

static void premultiply(const resizer *work, const uint8_t *restrict rgba, int16_t *restrict row) {
    const size_t samples = work->row_samples;
    if (!work->is_linear && is_opaque(rgba, samples)) {
        for (size_t i = 0; i < samples; i++) {
            row[i] = low_i16(rgba[i] << LEVEL_SHIFT);
        }
        return;
    }
    for (size_t i = 0; i < samples; i += CHANNELS) {
        const int32_t alpha = rgba[i + ALPHA];
        for (size_t k = 0; k < ALPHA; k++) {
            row[i + k] = low_i16((work->level_of[rgba[i + k]] * alpha + UINT8_MAX / 2) / UINT8_MAX);
        }
        row[i + ALPHA] = low_i16(alpha << LEVEL_SHIFT);
    }
}

static int16_t *ring_row(const resizer *work, size_t y) {
    return work->ring + y % work->down.count * work->row_samples;
}

/* Inlined, gcc fuses it with the loop around it and no longer vectorises it. */
static NEVER_INLINE void add_row(int32_t *restrict sums, const int16_t *restrict row,
                                 int16_t weight, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sums[i] += row[i] * weight;
    }
}

static void mix_rows(const resizer *work, size_t y) {
    const int16_t *weights = work->down.weights + y * work->down.count;
    for (size_t start = 0; start < work->row_samples; start += PIECE) {
        const size_t count = min_size(PIECE, work->row_samples - start);
        int32_t sums[PIECE] = {0};
        for (size_t tap = 0; tap < work->down.count; tap++) {
            const int16_t *row = ring_row(work, work->down.firsts[y] + tap) + start;
            add_row(sums, row, weights[tap], count);
        }
        for (size_t i = 0; i < count; i++) {
            work->mixed[start + i] = low_i16((sums[i] + HALF_WEIGHT) >> WEIGHT_BITS);
        }
    }
}

static void unpremultiply(const resizer *work, const int32_t sums[CHANNELS], uint8_t *pixel) {
    const int32_t alpha = (sums[ALPHA] + HALF_WEIGHT) >> WEIGHT_BITS;
    pixel[ALPHA] = saturate_u8((alpha + HALF_STEP) >> LEVEL_SHIFT);
    for (size_t k = 0; k < ALPHA; k++) {
        int32_t level = (sums[k] + HALF_WEIGHT) >> WEIGHT_BITS;
        if (alpha != FULL_LEVEL) {
            level = alpha >= HALF_STEP ? (level * FULL_LEVEL + alpha / 2) / alpha : 0;
        }
        pixel[k] = work->value_of[clamp_i32(level, 0, FULL_LEVEL)];
    }
}

static void mix_columns(const resizer *work, size_t width, uint8_t *rgba) {
    for (size_t x = 0; x < width; x++) {
        const int16_t *weights = work->across.weights + x * work->across.count;
        const int16_t *levels = work->mixed + work->across.firsts[x] * CHANNELS;
        int32_t sums[CHANNELS] = {0};
        for (size_t tap = 0; tap < work->across.count; tap++) {
            for (size_t k = 0; k < CHANNELS; k++) {
                sums[k] += levels[tap * CHANNELS + k] * weights[tap];
            }
        }
        unpremultiply(work, sums, rgba + x * CHANNELS);
    }
}

static void filter_picture(resizer *work, const lzgif_resize_options *options,
                           const uint8_t *source, uint8_t *result) {
    size_t loaded = 0;
    make_curves(work);
    for (size_t y = 0; y < options->height; y++) {
        for (; loaded < work->down.firsts[y] + work->down.count; loaded++) {
            premultiply(work, source + loaded * options->source_stride, ring_row(work, loaded));
        }
        mix_rows(work, y);
        mix_columns(work, options->width, result + y * options->width * CHANNELS);
    }
}

static bool resize_cubic(const lzgif_resize_options *options, const lzgif_resources *resources,
                         const uint8_t *source, uint8_t *result) {
    resizer *work = lzg_allocate_zeroed(resources, 1, sizeof *work);
    if (work == NULL) {
        return false;
    }
    work->is_linear = options->filter == LZGIF_FILTER_LINEAR;
    work->row_samples = (size_t)options->source_width * CHANNELS;
    if (lzg_taps_make(&work->across, options->source_width, options->width, resources) &&
        lzg_taps_make(&work->down, options->source_height, options->height, resources)) {
        work->ring =
            lzg_allocate(resources, work->row_samples, (work->down.count + 1) * sizeof *work->ring);
    }
    const bool has_memory = work->ring != NULL;
    if (has_memory) {
        work->mixed = work->ring + work->down.count * work->row_samples;
        filter_picture(work, options, source, result);
    }
    lzg_taps_free(&work->across, resources);
    lzg_taps_free(&work->down, resources);
    lzg_release(resources, work->ring);
    lzg_release(resources, work);
    return has_memory;
}

static size_t nearest_pixel(uint64_t pixel, uint32_t from, uint32_t to) {
    return low_u32((2 * pixel + 1) * from / to / 2);
}

static void resize_nearest(const lzgif_resize_options *options, const uint8_t *source,
                           uint8_t *result) {
    for (size_t y = 0; y < options->height; y++) {
        const uint8_t *row = source + nearest_pixel(y, options->source_height, options->height) *
                                          options->source_stride;
        for (size_t x = 0; x < options->width; x++, result += CHANNELS) {
            memcpy(result, row + nearest_pixel(x, options->source_width, options->width) * CHANNELS,
                   CHANNELS);
        }
    }
}

static bool are_in_range(const lzgif_resize_options *options) {
    const uint64_t row_size = (uint64_t)options->source_width * CHANNELS;
    return options->source_width > 0 && options->source_height > 0 && row_size <= SIZE_MAX &&
           (options->source_stride == 0 || options->source_stride >= row_size) &&
           options->width > 0 && options->width <= LZGIF_MAX_SIDE && options->height > 0 &&
           options->height <= LZGIF_MAX_SIDE &&
           (options->filter == LZGIF_FILTER_SMOOTH || options->filter == LZGIF_FILTER_LINEAR ||
            options->filter == LZGIF_FILTER_NEAREST);
}

lzgif_status lzgif_resize(const lzgif_resize_options *options, const uint8_t *source,
                          uint8_t *result) {
    lzgif_resize_options copy;
    lzgif_resources resources;
    lzg_account account;
    if (source == NULL || result == NULL || !lzg_copy_sized(&copy, sizeof copy, options) ||
        !are_in_range(&copy) || !lzg_resolve_resources(&resources, &account, copy.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if ((uint64_t)copy.source_width * copy.source_height > resources.max_pixels ||
        (uint64_t)copy.width * copy.height > resources.max_pixels) {
        return lzg_conclude(&resources, LZGIF_ERROR_PIXEL_LIMIT);
    }
    if (copy.source_stride == 0) {
        copy.source_stride = (size_t)copy.source_width * CHANNELS;
    }
    if (copy.filter == LZGIF_FILTER_NEAREST) {
        resize_nearest(&copy, source, result);
        return LZGIF_OK;
    }
    return resize_cubic(&copy, &resources, source, result)
               ? LZGIF_OK
               : lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
}
