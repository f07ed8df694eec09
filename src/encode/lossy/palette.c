/* The palette is designed from a sample of the pixels that change, each weighed by how much it
 * changes, since the others are likely to stay transparent. Texture counts for a little less;
 * full masking would starve small bright things of colours. Colours that fill flat areas are taken
 * as they are. */
#include "base/compiler.h"
#include "base/logarithm.h"
#include "base/random.h"
#include "base/resources.h"
#include "color/quantize.h"
#include "encode/lossy/lossy.h"
#include "picture/changes.h"

enum {
    /* The first pixel in each of these coarse colours is sampled, so that no rare one is missed. */
    COARSE_COLORS = 16 * 16 * 16,
    /* Three bytes are two codes of twelve bits. */
    CODES_PER_COLOR = 2,
    /* Well under the variance at which texture starts to hide a band. */
    SMOOTH_VARIANCE = 32,
    /* What a rough palette keeps of the samples, in 256ths, and of the passes, at no loss. */
    ROUGH_SAMPLES = 150,
    ROUGH_PASS_DIVISOR = 3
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
    MAX_PINNED = 64,
    /* What a colour and a local palette must save, in 16ths of their bytes' cost. Dither makes up
       for some of what they would. */
    COLOR_PRICE = 34,
    LOCAL_PALETTE_PRICE = 33
};

typedef struct sampler {
    const lzg_frame *frame;
    const lzg_color_space *space;
    lzg_sample *samples;
    size_t count;
    size_t capacity;
    uint32_t spacing; /* changed pixels for each sample, on average */
    uint32_t random;
    uint32_t due; /* changed pixels until the next sample */
    lzg_color_set flat_colors;
    uint32_t flat_counts[MAX_COLORS + 1];
    bool is_seen[COARSE_COLORS];
} sampler;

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
    const lzg_cell *cell =
        &picture->cells[(size_t)(y / CELL_SIDE) * cells_in(picture->width) + x / CELL_SIDE];
    const int32_t level =
        log2_fixed(SMOOTH_VARIANCE + cell_variance(cell)) - log2_fixed(SMOOTH_VARIANCE);
    return MAX_SAMPLE_WEIGHT - min_i32(level, 4 * OCTAVE) * PALETTE_MASKING / (4 * OCTAVE);
}

static void take_sample(sampler *sampling, uint32_t x, uint32_t y, bool is_regular) {
    const lzg_frame *frame = sampling->frame;
    const uint32_t pixel = *picture_at(frame->source.picture, x, y);
    const int32_t change = weight_of_change(*picture_at(frame->before, x, y), pixel);
    const int32_t weight =
        change * weight_of_smoothness(frame->source.picture, x, y) / MAX_SAMPLE_WEIGHT;
    const uint32_t share =
        saturate_u32(max_i32(is_regular ? weight : weight * RARE_WEIGHT / 256, 1));
    if (sampling->count < sampling->capacity) {
        sampling->samples[sampling->count++] =
            (lzg_sample){with_spare(lzg_color_of(sampling->space, pixel), share), pixel};
    }
    if (is_regular && is_in_flat_area(frame->source.picture, x, y)) {
        sampling->flat_counts[color_set_add(&sampling->flat_colors, pixel, MAX_COLORS)]++;
    }
}

/* The high halves of red, green and blue, in any order. */
static size_t coarse_color(uint32_t pixel) {
    const uint32_t halves = pixel >> (IS_LITTLE_ENDIAN ? 4 : 12) & 0x0F0F0FU;
    return (halves | halves >> 12) % COARSE_COLORS;
}

/* The gaps vary, so that the samples do not fall in step with a pattern. */
static void sample_row(sampler *sampling, uint32_t left, uint32_t right, uint32_t y) {
    const uint32_t *old = picture_at(sampling->frame->before, 0, y);
    const uint32_t *pixels = picture_at(sampling->frame->source.picture, 0, y);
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

/* Puts the commonest flat colours into the palette. */
static void pin_flat_colors(sampler *sampling, lzg_color_set *palette, uint32_t limit) {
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

/* A local palette has to earn its bytes. */
static bool global_will_do(const lzg_global_palette *global, const lzg_frame_palette *local,
                           const lzg_quantizer *quantizer, int64_t color_cost) {
    if (global->colors.count == 0 || global->colors.count == global->slots ||
        color_set_find(&global->colors, TRANSPARENT_PIXEL) != NO_SYMBOL) {
        return false;
    }
    for (size_t i = 0; i < local->solid_count; i++) {
        if (color_set_find(&global->colors, local->colors.pixels[i]) == NO_SYMBOL) {
            return false;
        }
    }
    return lzg_palette_error(quantizer, &global->colors) -
               lzg_palette_error(quantizer, &local->colors) <
           color_cost * local->colors.count * LOCAL_PALETTE_PRICE / 16;
}

/* The colours that the frame had pinned come first in its own palette only. */
static void use_global(const lzg_color_set *global, lzg_frame_palette *palette) {
    uint32_t solid_count = 0;
    for (size_t i = 0; i < palette->solid_count; i++) {
        solid_count = max_u32(solid_count, color_set_find(global, palette->colors.pixels[i]) + 1);
    }
    *palette = (lzg_frame_palette){*global, global->count, solid_count, .is_global = true};
}

/* A first frame may stay in view to the end. A later one's palette is mostly hidden by the search's
 * own errors, unless the quality is high. */
static lzg_lossy_effort effort_for(const lzg_lossy_settings *settings, const lzg_frame *frame) {
    lzg_lossy_effort effort = settings->effort;
    if (!frame->is_first && !palette_limits_quality(frame)) {
        effort.samples = effort.samples * ROUGH_SAMPLES / 256;
        effort.palette_passes /= ROUGH_PASS_DIVISOR;
    }
    return effort;
}

static void design(const lzg_lossy_settings *settings, const lzg_global_palette *global,
                   sampler *sampling, lzg_frame_palette *palette) {
    const lzg_picture *picture = sampling->frame->source.picture;
    const bool is_plain_still = is_still(sampling->frame) && !picture->has_holes;
    const int64_t color_cost = (int64_t)CODES_PER_COLOR * sampling->frame->source.lambda *
                               MAX_SAMPLE_WEIGHT / sampling->spacing;
    const lzg_palette_goal goal = {
        .max_colors =
            is_plain_still ? settings->max_colors : colors_beside_transparent(settings->max_colors),
        .spare_slots = is_plain_still ? 0 : 1,
        .passes = effort_for(settings, sampling->frame).palette_passes,
        .min_gain = color_cost * COLOR_PRICE / 16,
    };
    *palette = (lzg_frame_palette){0};
    pin_flat_colors(sampling, &palette->colors, goal.max_colors * MAX_PINNED / 256);
    palette->solid_count = palette->colors.count;
    const lzg_quantizer quantizer = {
        sampling->space, BEST_KERNEL(picture->resources, lzg_nearest), sampling->samples,
        drop_pinned(sampling->samples, sampling->count, &palette->colors)};
    lzg_design_palette(&quantizer, goal, &palette->colors);
    ASSERT(palette->colors.count <= goal.max_colors);
    palette->transparent = is_plain_still ? NO_SYMBOL : palette->colors.count;
    if (global_will_do(global, palette, &quantizer, color_cost)) {
        use_global(&global->colors, palette);
    }
}

bool lzg_choose_lossy_palette(const lzg_lossy_task *task, const lzg_global_palette *global,
                              lzg_frame_palette *palette) {
    const lzg_frame *frame = task->frame;
    const lzgif_resources *resources = frame->before->resources;
    const size_t changes = lzg_count_changes(frame->before, frame->source.picture, frame->rect);
    sampler sampling = {
        .frame = frame,
        .space = task->space,
        .samples = lzg_allocate(resources, MAX_SAMPLES, sizeof(lzg_sample)),
        .capacity = MAX_SAMPLES,
        .due = 1,
        .spacing = low_u32(changes / effort_for(task->settings, frame).samples + 1),
    };
    if (sampling.samples == NULL) {
        return false;
    }
    for (lzg_changes walk = changes_in(frame->before, frame->source.picture, frame->rect);
         lzg_next_change(&walk);) {
        for (uint32_t y = walk.part.y; y < walk.part.y + walk.part.height; y++) {
            sample_row(&sampling, walk.part.x, walk.part.x + walk.part.width, y);
        }
    }
    ASSERT(sampling.count > 0);
    design(task->settings, global, &sampling, palette);
    lzg_release(resources, sampling.samples);
    return true;
}
