/* A palette is designed from a sample of the pixels that change, each weighed by how much it
 * changes, since the others are likely to stay transparent. Texture counts for a little less;
 * full masking would starve small bright things of colours. Colours that fill flat areas are taken
 * as they are. */
#include "encode/lossy/samples.h"

#include "base/compiler.h"
#include "base/logarithm.h"
#include "base/random.h"
#include "base/resources.h"
#include "picture/cells.h"
#include "picture/changes.h"

enum {
    /* Well under the variance at which texture starts to hide a band. */
    SMOOTH_VARIANCE = 32
};

/* Fitted together, as docs/encoder.md describes. Shares are of 256. */
enum {
    /* A sample's weight if it barely changes, and for each level of change. */
    CHANGE_FLOOR = 41,
    CHANGE_WEIGHT = 2,
    /* What the busiest texture takes off that, and what is left to a sample of a rare colour. */
    PALETTE_MASKING = 163,
    RARE_WEIGHT = 80,
    /* An area is flat if it goes on for this far to either side, which a gradient seldom does. */
    FLAT_REACH = 6,
    /* A flat colour is pinned from so many 65536ths of the samples, in up to this share of slots.
     */
    PIN_SHARE = 64,
    MAX_PINNED = 64
};

bool lzg_sampler_start(lzg_sampler *sampling, const lzgif_resources *resources,
                       const lzg_color_space *space, uint32_t spacing) {
    *sampling = (lzg_sampler){
        .resources = resources,
        .space = space,
        .samples = lzg_allocate(resources, MAX_SAMPLES, sizeof(lzg_sample)),
        .spacing = spacing,
        .due = 1,
    };
    return sampling->samples != NULL;
}

static bool is_in_flat_area(const lzg_picture *picture, uint32_t x, uint32_t y) {
    const uint32_t reach = FLAT_REACH;
    if (x < reach || y < 1 || x + reach >= picture->width || y + 1 >= picture->height) {
        return false;
    }
    for (uint32_t row = y - 1; row <= y + 1; row++) {
        for (uint32_t column = x - reach; column <= x + reach; column++) {
            if (*picture_at(picture, column, row) != *picture_at(picture, x, y)) {
                return false;
            }
        }
    }
    return true;
}

static int32_t weight_of_change(uint32_t old, uint32_t pixel) {
    const int32_t change =
        (old == TRANSPARENT_PIXEL ? MAX_SAMPLE_WEIGHT : 0) + pixel_distance(old, pixel);
    return min_i32(CHANGE_FLOOR + change * CHANGE_WEIGHT, MAX_SAMPLE_WEIGHT);
}

static int32_t weight_of_smoothness(const lzg_picture *picture, uint32_t x, uint32_t y) {
    if (!picture->has_cells) {
        return MAX_SAMPLE_WEIGHT;
    }
    const lzg_cell *cell =
        &picture->cells[(size_t)(y / CELL_SIDE) * cells_in(picture->width) + x / CELL_SIDE];
    const int32_t level =
        log2_fixed(SMOOTH_VARIANCE + cell_variance(cell)) - log2_fixed(SMOOTH_VARIANCE);
    return MAX_SAMPLE_WEIGHT - min_i32(level, 4 * OCTAVE) * PALETTE_MASKING / (4 * OCTAVE);
}

static void take_sample(lzg_sampler *sampling, uint32_t x, uint32_t y, bool is_regular) {
    const uint32_t pixel = *picture_at(sampling->picture, x, y);
    const int32_t change = weight_of_change(*picture_at(sampling->before, x, y), pixel);
    const int32_t weight =
        change * weight_of_smoothness(sampling->picture, x, y) / MAX_SAMPLE_WEIGHT;
    const uint32_t share =
        saturate_u32(max_i32(is_regular ? weight : weight * RARE_WEIGHT / 256, 1));
    if (sampling->count < MAX_SAMPLES) {
        sampling->samples[sampling->count++] =
            (lzg_sample){with_spare(lzg_color_of(sampling->space, pixel), share), pixel};
    }
    if (is_regular && is_in_flat_area(sampling->picture, x, y)) {
        sampling->flat_counts[color_set_add(&sampling->flat_colors, pixel, MAX_COLORS)]++;
    }
}

/* The high halves of red, green and blue, in any order. */
static size_t coarse_color(uint32_t pixel) {
    const uint32_t halves = pixel >> (IS_LITTLE_ENDIAN ? 4 : 12) & 0x0F0F0FU;
    return (halves | halves >> 12) % COARSE_COLORS;
}

/* The gaps vary, so that the samples do not fall in step with a pattern. */
static void sample_row(lzg_sampler *sampling, uint32_t left, uint32_t right, uint32_t y) {
    const uint32_t *old = picture_at(sampling->before, 0, y);
    const uint32_t *pixels = picture_at(sampling->picture, 0, y);
    uint32_t due = sampling->due;
    for (size_t x = left; x < right; x++) {
        bool *is_seen = &sampling->is_seen[coarse_color(pixels[x])];
        const bool is_changed = pixels[x] != old[x];
        due -= is_changed;
        if (RARELY(due == 0) || (RARELY(!*is_seen) && is_changed)) {
            take_sample(sampling, low_u32(x), y, due == 0);
            *is_seen = true;
            due = due > 0 ? due : 1 + roll_below(&sampling->random, 2 * sampling->spacing - 1);
        }
    }
    sampling->due = due;
}

void lzg_sample_changes(lzg_sampler *sampling, const lzg_picture *before,
                        const lzg_picture *picture, lzgif_rect rect) {
    sampling->before = before;
    sampling->picture = picture;
    for (lzg_changes walk = changes_in(before, picture, rect); lzg_next_change(&walk);) {
        for (uint32_t y = walk.part.y; y < walk.part.y + walk.part.height; y++) {
            sample_row(sampling, walk.part.x, walk.part.x + walk.part.width, y);
        }
    }
}

void lzg_thin_samples(lzg_sampler *sampling) {
    sampling->count -= sampling->count / 2;
    sampling->spacing *= 2;
    for (size_t i = 0; i < sampling->count; i++) {
        sampling->samples[i] = sampling->samples[2 * i];
    }
    for (size_t i = 0; i < sampling->flat_colors.count; i++) {
        sampling->flat_counts[i] /= 2;
    }
    memset(sampling->is_seen, 0, sizeof sampling->is_seen);
}

/* Puts the commonest flat colours into the palette. */
static void pin_flat_colors(lzg_sampler *sampling, lzg_color_set *palette, uint32_t limit) {
    const size_t least = 1 + sampling->count * PIN_SHARE / 65536;
    while (palette->count < limit) {
        size_t best = 0;
        for (size_t i = 1; i < sampling->flat_colors.count; i++) {
            best = sampling->flat_counts[i] > sampling->flat_counts[best] ? i : best;
        }
        if (sampling->flat_counts[best] < least) {
            return;
        }
        sampling->flat_counts[best] = 0;
        color_set_add(palette, sampling->flat_colors.pixels[best], limit);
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
                           sampling->samples, sampling->count};
}

uint32_t lzg_design_from_samples(lzg_sampler *sampling, lzg_palette_goal goal,
                                 lzg_color_set *palette) {
    pin_flat_colors(sampling, palette, goal.max_colors * MAX_PINNED / 256);
    const uint32_t pinned = palette->count;
    sampling->count = drop_pinned(sampling->samples, sampling->count, palette);
    const lzg_quantizer quantizer = lzg_quantizer_of(sampling);
    lzg_design_palette(&quantizer, goal, palette);
    ASSERT(palette->count <= goal.max_colors);
    return pinned;
}

void lzg_sampler_free(lzg_sampler *sampling) {
    lzg_release(sampling->resources, sampling->samples);
}
