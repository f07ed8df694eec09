/* A palette is designed from a sample of the pixels that change, in which a pixel's chance goes by
 * its cell's weight. The design is then checked against a histogram of all of them.
 *
 * Colours that fill large flat areas are pinned: they are taken as they are. On a screen they are
 * most of the pixels, so those areas give next to no samples, and leave them to the rest.
 *
 * Invariant: whenever the samples would grow too many, half are dropped and the spacing doubles. So
 * every picture of several counts the same. */
#include "encode/lossy/samples.h"

#include "base/compiler.h"
#include "base/random.h"
#include "base/rect.h"
#include "base/resources.h"
#include "encode/lossy/weights.h"
#include "tuning/fitted.h"

enum {
    /* Most of the palette is left for the edges between flat areas. */
    PINNED_DIVISOR = 4,
    /* The bins add at most this share to the samples. */
    GAMUT_DIVISOR = 4,
    /* In a photo, fewer flat pixels in a cell are chance. */
    LEAST_FLAT_PIXELS = 3,
    CHECKERBOARD = 0xA5A5
};

bool lzg_sampler_start(lzg_sampler *sampling, const lzgif_resources *resources,
                       const lzg_color_space *space, lzg_sampling_goal goal) {
    const size_t pixels = goal.most_pixels;
    const size_t capacity = min_size(pixels, MAX_SAMPLES);
    *sampling = (lzg_sampler){
        .resources = resources,
        .space = space,
        .wanted = goal.samples,
        .most_pinned = goal.max_colors / PINNED_DIVISOR,
        .samples = lzg_allocate(resources, capacity, sizeof(lzg_sample)),
        .capacity = capacity,
        .spacing = 1,
        .histogram = {.numbers = lzg_allocate_zeroed(resources, HISTOGRAM_BINS, sizeof(uint16_t)),
                      .bins = lzg_allocate(resources, min_size(pixels, HISTOGRAM_BINS),
                                           sizeof(lzg_bin))},
    };
    if (sampling->samples == NULL || sampling->histogram.numbers == NULL ||
        sampling->histogram.bins == NULL) {
        lzg_sampler_free(sampling);
        return false;
    }
    return true;
}

/* An area is flat if it goes on for a cell to either side, which a gradient seldom does. */
static bool is_in_flat_area(const lzg_cell *row, size_t column, size_t width) {
    return row[column].flat == ALL_PIXELS && row[column - (column > 0)].flat == ALL_PIXELS &&
           row[column + (column + 1 < width)].flat == ALL_PIXELS;
}

static const uint32_t *first_pixel(const lzg_picture *picture, const lzg_cell_map *cells,
                                   uint32_t column, uint32_t row) {
    return picture_at(picture, (cells->rect.x + column) * CELL_SIDE,
                      (cells->rect.y + row) * CELL_SIDE);
}

/* Adds up the weight of all changes, and of those in each colour of flat area. */
static void weigh_changes(lzg_sampler *sampling, const lzg_picture *picture,
                          const lzg_cell_map *cells) {
    const lzg_cell *line = cells->cells;
    for (uint32_t row = 0; row < cells->rect.height; row++, line += cells->rect.width) {
        for (uint32_t column = 0; column < cells->rect.width; column++) {
            if (line[column].changed == 0) {
                continue;
            }
            const uint64_t weight =
                (uint64_t)lzg_sample_weight(&line[column]) * count_pixels(line[column].changed);
            const uint32_t pixel = *first_pixel(picture, cells, column, row);
            sampling->total_weight += weight;
            if (is_in_flat_area(line, column, cells->rect.width) && pixel != TRANSPARENT_PIXEL) {
                sampling->flat_weights[color_set_add(&sampling->flat_colors, pixel, MAX_COLORS)] +=
                    weight;
            }
        }
    }
}

/* Puts the commonest flat colours into an empty set, and returns their weight. */
static uint64_t pin_flat_colors(const lzg_sampler *sampling, lzg_color_set *pinned,
                                uint32_t limit) {
    const uint64_t least = sampling->total_weight * PIN_SHARE / 65536;
    uint64_t weights[MAX_COLORS];
    uint64_t sum = 0;
    memcpy(weights, sampling->flat_weights, sizeof weights);
    while (pinned->count < limit) {
        size_t best = 0;
        for (size_t i = 1; i < sampling->flat_colors.count; i++) {
            best = weights[i] > weights[best] ? i : best;
        }
        if (weights[best] <= least) {
            break;
        }
        sum += weights[best];
        weights[best] = 0;
        color_set_add(pinned, sampling->flat_colors.pixels[best], limit);
    }
    return sum;
}

/* Widens the spacing until that weight in all gives no more than the wanted samples. */
static void set_spacing(lzg_sampler *sampling, uint64_t weight) {
    const uint32_t spacing = low_u32(weight / UNIT_SAMPLE_WEIGHT / sampling->wanted + 1);
    while (sampling->count > 0 && sampling->spacing < spacing) {
        sampling->count -= sampling->count / 2;
        sampling->spacing *= 2;
        for (size_t i = 0; i < sampling->count; i++) {
            sampling->samples[i] = sampling->samples[2 * i];
        }
    }
    sampling->spacing = max_u32(sampling->spacing, spacing);
}

static void add_sample(lzg_sampler *sampling, uint32_t pixel, uint32_t weight) {
    sampling->samples[sampling->count++] =
        (lzg_sample){with_spare(lzg_color_of(sampling->space, pixel), weight), pixel};
}

/* The gaps vary, so that samples do not fall in step with a pattern. A pixel that outweighs the
 * spacing is sampled once, with a higher weight. */
static void take_samples(lzg_sampler *sampling, const uint32_t *pixels, size_t count,
                         uint32_t weight) {
    while (sampling->due < (uint64_t)weight * count && sampling->count < sampling->capacity) {
        const size_t passed = low_u32(sampling->due) / weight;
        const uint32_t own =
            min_u32(max_u32(weight / sampling->spacing, UNIT_SAMPLE_WEIGHT), MAX_SAMPLE_WEIGHT);
        add_sample(sampling, pixels[passed], own);
        const uint64_t gap = (uint64_t)UNIT_SAMPLE_WEIGHT *
                             (1 + roll_below(&sampling->random, 2 * sampling->spacing - 1));
        sampling->due += gap;
        sampling->due -= min_u64(sampling->due, (passed + 1) * weight);
        pixels += passed + 1;
        count -= passed + 1;
    }
    sampling->due -= min_u64(sampling->due, (uint64_t)weight * count);
}

/* In a photo a colour is seen only if neighbouring pixels share it, so every other one will do. */
static void sample_cell(lzg_sampler *sampling, const lzg_cell *cell, const uint32_t *first,
                        size_t stride) {
    const uint32_t flat = count_pixels(cell->flat) >= LEAST_FLAT_PIXELS ? cell->flat : 0;
    const bool is_halved = cell->changed == ALL_PIXELS && flat == 0;
    const uint32_t weight = lzg_sample_weight(cell) << is_halved;
    lzg_histogram histogram = sampling->histogram;
    uint32_t pixels[CELL_AREA];
    size_t count = 0;
    for (uint32_t rest = is_halved ? CHECKERBOARD : cell->changed; rest != 0; rest &= rest - 1) {
        const uint32_t i = trailing_zeros(rest);
        const uint32_t pixel = first[i / CELL_SIDE * stride + i % CELL_SIDE];
        histogram_add(&histogram, pixel, weight, (flat >> i & 1) != 0);
        pixels[count++] = pixel;
    }
    sampling->histogram.count = histogram.count;
    take_samples(sampling, pixels, count, weight);
}

void lzg_sample_changes(lzg_sampler *sampling, const lzg_picture *picture,
                        const lzg_cell_map *cells) {
    lzg_color_set pinned = {0};
    weigh_changes(sampling, picture, cells);
    set_spacing(sampling,
                sampling->total_weight - pin_flat_colors(sampling, &pinned, sampling->most_pinned));
    const lzg_cell *line = cells->cells;
    for (uint32_t row = 0; row < cells->rect.height; row++, line += cells->rect.width) {
        for (uint32_t column = 0; column < cells->rect.width; column++) {
            if (line[column].changed == 0) {
                continue;
            }
            const lzg_cell *cell = &line[column];
            const uint32_t *first = first_pixel(picture, cells, column, row);
            if (sampling->count > 0 && is_in_flat_area(line, column, cells->rect.width) &&
                color_set_find(&pinned, *first) != NO_SYMBOL) {
                histogram_add(&sampling->histogram, *first,
                              lzg_sample_weight(cell) * count_pixels(cell->changed), true);
            } else {
                sample_cell(sampling, cell, first, picture->width);
            }
        }
    }
}

/* The worst errors are where colours are sparse, and dither needs colours out there to mix. So some
 * of the histogram's bins are sampled too, however little they weigh. */
static void sample_gamut(lzg_sampler *sampling) {
    const lzg_histogram *histogram = &sampling->histogram;
    const size_t step = histogram->count * GAMUT_DIVISOR / sampling->wanted + 1;
    const uint32_t weight = low_u32(min_u64(step * GAMUT_WEIGHT / 4 + 1, MAX_SAMPLE_WEIGHT));
    const size_t count = sampling->spacing > 1 ? histogram->count : 0; /* else all are samples */
    for (size_t i = 0; i < count && sampling->count < sampling->capacity; i += step) {
        add_sample(sampling, histogram->bins[i].pixel, weight);
    }
}

/* Returns how many samples are left. */
static size_t drop_pinned(lzg_sample *samples, size_t count, const lzg_color_set *pinned) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        samples[kept] = samples[i];
        kept += color_set_find(pinned, samples[i].pixel) == NO_SYMBOL;
    }
    return max_size(kept, 1);
}

lzg_quantizer lzg_quantizer_of(const lzg_sampler *sampling) {
    ASSERT(sampling->count > 0);
    return (lzg_quantizer){sampling->space, BEST_KERNEL(sampling->resources, lzg_nearest),
                           sampling->samples, sampling->count, sampling->spacing};
}

uint32_t lzg_design_from_samples(lzg_sampler *sampling, lzg_palette_goal goal,
                                 lzg_color_set *palette) {
    pin_flat_colors(sampling, palette, sampling->most_pinned);
    sample_gamut(sampling);
    sampling->count = drop_pinned(sampling->samples, sampling->count, palette);
    const lzg_quantizer quantizer = lzg_quantizer_of(sampling);
    lzg_design design = {.count = palette->count, .fixed_count = palette->count};
    memcpy(design.pixels, palette->pixels, sizeof design.pixels);
    lzg_design_palette(&quantizer, goal, &design);
    lzg_cover_outliers(&quantizer, &sampling->histogram, goal, &design);
    uint32_t solid_count = 0;
    for (size_t i = 0; i < design.count; i++) {
        color_set_add(palette, design.pixels[i], goal.max_colors);
        solid_count = i < design.fixed_count ? palette->count : solid_count;
    }
    return solid_count;
}

void lzg_sampler_free(lzg_sampler *sampling) {
    lzg_release(sampling->resources, sampling->samples);
    lzg_release(sampling->resources, sampling->histogram.numbers);
    lzg_release(sampling->resources, sampling->histogram.bins);
}
