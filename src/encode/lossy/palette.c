/* A lossy frame's palette: one of its own, or the global one if that is nearly as good or is the
 * only one that it may have. */
#include "encode/lossy/lossy.h"
#include "encode/lossy/samples.h"
#include "picture/changes.h"

#include <stdlib.h>

enum {
    /* Three bytes are two codes of twelve bits. */
    CODES_PER_COLOR = 2,
    /* What a rough palette keeps of the samples, in 256ths, and of the passes, at no loss. */
    ROUGH_SAMPLES = 150,
    ROUGH_PASS_DIVISOR = 3,
    /* Closer colours, such as 16 greys or the web's 216, need no more than the usual diffusion. */
    LEAST_SPARSE_GAP = 20 * COLOR_STEP,
    /* Half the way from black to white, which is as large as an error needs to be. */
    MOST_SPARSE_GAP = 110 * COLOR_STEP
};

/* Fitted together, as docs/encoder.md describes. */
enum {
    /* What a colour and a local palette must save, in 16ths of their bytes' cost. Dither makes up
       for some of what they would. */
    COLOR_PRICE = 34,
    LOCAL_PALETTE_PRICE = 33
};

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

static void design(const lzg_lossy_task *task, const lzg_global_palette *global,
                   lzg_sampler *sampling, lzg_frame_palette *palette) {
    const lzg_frame *frame = task->frame;
    const uint32_t max_colors = task->settings->max_colors;
    const bool is_opaque = draws_every_pixel(frame);
    const int64_t color_cost =
        (int64_t)CODES_PER_COLOR * frame->source.lambda * MAX_SAMPLE_WEIGHT / sampling->spacing;
    const lzg_palette_goal goal = {
        .max_colors = is_opaque ? max_colors : colors_beside_transparent(max_colors),
        .spare_slots = is_opaque ? 0 : 1,
        .passes = effort_for(task->settings, frame).palette_passes,
        .min_gain = color_cost * COLOR_PRICE / 16,
    };
    *palette = (lzg_frame_palette){0};
    palette->solid_count = lzg_design_from_samples(sampling, goal, &palette->colors);
    palette->transparent = is_opaque ? NO_SYMBOL : palette->colors.count;
    const lzg_quantizer quantizer = lzg_quantizer_of(sampling);
    if (global_will_do(global, palette, &quantizer, color_cost)) {
        use_global(&global->colors, palette);
    }
}

static bool sample_frame(const lzg_lossy_task *task, lzg_sampler *sampling) {
    const lzg_frame *frame = task->frame;
    const size_t changes = lzg_count_changes(frame->before, frame->source.picture, frame->rect);
    if (!lzg_sampler_start(sampling, frame->before->resources, task->space,
                           low_u32(changes / effort_for(task->settings, frame).samples + 1))) {
        return false;
    }
    lzg_sample_changes(sampling, frame->before, frame->source.picture, frame->rect);
    return true;
}

/* Any of its colours may be the source's own. If they fill the table, the one that the frame would
 * miss least gives way to the transparent symbol. */
static bool take_only_palette(const lzg_lossy_task *task, const lzg_global_palette *global,
                              lzg_frame_palette *palette) {
    const uint32_t count = global->colors.count;
    const bool is_opaque = draws_every_pixel(task->frame);
    *palette = (lzg_frame_palette){global->colors, is_opaque ? NO_SYMBOL : count, count, true};
    if (is_opaque || count < global->slots) {
        return true;
    }
    lzg_sampler sampling;
    if (!sample_frame(task, &sampling)) {
        return false;
    }
    const lzg_quantizer quantizer = lzg_quantizer_of(&sampling);
    palette->transparent = lzg_least_needed_color(&quantizer, &global->colors);
    lzg_sampler_free(&sampling);
    return true;
}

bool lzg_choose_lossy_palette(const lzg_lossy_task *task, const lzg_global_palette *global,
                              lzg_frame_palette *palette) {
    if (global->is_only) {
        return take_only_palette(task, global, palette);
    }
    lzg_sampler sampling;
    if (!sample_frame(task, &sampling)) {
        return false;
    }
    design(task, global, &sampling, palette);
    lzg_sampler_free(&sampling);
    return true;
}

/* The mean distance from a colour to the nearest other, by the axis on which they differ most. */
int32_t lzg_sparse_gap(const lzg_color_set *given, const lzg_color_space *space) {
    lzg_color colors[MAX_COLORS];
    lzg_colors_of(space, given->pixels, given->count, colors);
    int64_t sum = 0;
    for (size_t i = 0; i < given->count; i++) {
        int32_t nearest = INT16_MAX;
        for (size_t j = 0; j < given->count; j++) {
            int32_t distance = 0;
            for (size_t k = 0; k < AXES; k++) {
                distance = max_i32(distance, abs(colors[i].axis[k] - colors[j].axis[k]));
            }
            nearest = j != i ? min_i32(nearest, distance) : nearest;
        }
        sum += nearest;
    }
    const int32_t gap = saturate_i32(sum / max_u32(given->count, 1));
    return given->count > 1 && gap >= LEAST_SPARSE_GAP ? min_i32(gap, MOST_SPARSE_GAP) : 0;
}
