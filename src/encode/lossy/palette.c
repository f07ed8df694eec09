/* A lossy frame's palette: one of its own, or the global one if that is nearly as good or is the
 * only one that it may have. */
#include "base/compiler.h"
#include "base/rect.h"
#include "encode/lossy/lossy.h"
#include "encode/lossy/samples.h"

#include "tuning/fitted.h"

enum {
    /* Three bytes are two codes of twelve bits. */
    CODES_PER_COLOR = 2,
    /* Above this lambda the search's own errors hide those of a palette that is a little rough. */
    ROUGH_LAMBDA = 1000,
    /* What a rough palette keeps of the samples, in 256ths, and of the passes, at no loss. */
    ROUGH_SAMPLES = 150,
    ROUGH_PASS_DIVISOR = 3
};

/* A local palette has to earn its bytes. */
static bool global_will_do(const lzg_global_palette *global, const lzg_frame_palette *local,
                           const lzg_sampler *sampling, int64_t color_price) {
    if (global->colors.count == 0 || global->colors.count == global->slots ||
        color_set_find(&global->colors, TRANSPARENT_PIXEL) != NO_SYMBOL) {
        return false;
    }
    for (size_t i = 0; i < local->solid_count; i++) {
        if (color_set_find(&global->colors, local->colors.pixels[i]) == NO_SYMBOL) {
            return false;
        }
    }
    const lzg_quantizer quantizer = lzg_quantizer_of(sampling);
    const int64_t saving = color_price * local->colors.count +
                           lzg_palette_error(&quantizer, &local->colors) -
                           lzg_palette_error(&quantizer, &global->colors);
    return saving > 0 &&
           saving > lzg_outlier_penalty(&quantizer, &sampling->histogram, &global->colors) -
                        lzg_outlier_penalty(&quantizer, &sampling->histogram, &local->colors);
}

/* The colours that the frame had pinned come first in its own palette only. */
static void use_global(const lzg_color_set *global, lzg_frame_palette *palette) {
    uint32_t solid_count = 0;
    for (size_t i = 0; i < palette->solid_count; i++) {
        solid_count = max_u32(solid_count, color_set_find(global, palette->colors.pixels[i]) + 1);
    }
    *palette = (lzg_frame_palette){*global, global->count, solid_count, .is_global = true};
}

/* A first frame may stay in view to the end. */
static lzg_lossy_effort effort_for(const lzg_lossy_settings *settings, const lzg_frame *frame) {
    lzg_lossy_effort effort = settings->effort;
    if (!frame->is_first && frame->lambda > ROUGH_LAMBDA) {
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
    const lzg_palette_goal goal = {
        .max_colors = is_opaque ? max_colors : colors_beside_transparent(max_colors),
        .spare_slots = is_opaque ? 0 : 1,
        .passes = effort_for(task->settings, frame).palette_passes,
        .min_gain =
            (int64_t)frame->lambda * CODES_PER_COLOR * UNIT_SAMPLE_WEIGHT * COLOR_PRICE / 16,
    };
    *palette = (lzg_frame_palette){0};
    palette->solid_count = lzg_design_from_samples(sampling, goal, &palette->colors);
    palette->transparent = is_opaque ? NO_SYMBOL : palette->colors.count;
    if (global_will_do(global, palette, sampling, goal.min_gain)) {
        use_global(&global->colors, palette);
    }
}

static bool sample_frame(const lzg_lossy_task *task, uint32_t max_colors, lzg_sampler *sampling) {
    const lzg_frame *frame = task->frame;
    const lzg_sampling_goal goal = {effort_for(task->settings, frame).samples,
                                    rect_area(frame->rect), max_colors};
    if (!lzg_sampler_start(sampling, frame->before->resources, task->space, goal)) {
        return false;
    }
    lzg_sample_changes(sampling, frame->source.picture, &frame->cells);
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
    if (!sample_frame(task, 0, &sampling)) {
        return false;
    }
    const lzg_quantizer quantizer = lzg_quantizer_of(&sampling);
    palette->transparent = lzg_least_needed_color(&quantizer, &global->colors);
    lzg_sampler_free(&sampling);
    return true;
}

/* Whether the palette comes nearer to a cell's corners than their change is large, and well within
 * the bound. Dither and the search add about as much error again as the palette makes. */
static bool palette_serves(const lzg_lossy_task *task, lzgif_rect cell) {
    const lzg_frame *frame = task->frame;
    const lzg_lab *lab = &task->space->lab;
    lzg_nearest_fn *nearest = BEST_KERNEL(frame->before->resources, lzg_nearest);
    const int64_t most = task->settings->bound / 2;
    int64_t error = 0;
    int64_t change = 0;
    for (uint32_t corner = 0; corner < 4; corner++) {
        const uint32_t x = cell.x + corner % 2 * (cell.width - 1);
        const uint32_t y = cell.y + corner / 2 * (cell.height - 1);
        const uint32_t pixel = *picture_at(frame->source.picture, x, y);
        const uint8_t index = nearest_index(nearest, task->table, task->space, pixel);
        error += lab_between_pixels(lab, pixel, task->palette->colors.pixels[index]);
        change += lab_between_pixels(lab, pixel, *picture_at(frame->before, x, y));
    }
    return error <= min_i64(change * 3 / 4, 4 * most * most);
}

void lzg_spare_optional_cells(const lzg_lossy_task *task) {
    const lzg_frame *frame = task->frame;
    const lzgif_rect rect = frame->cells.rect;
    for (uint32_t row = rect.y; row < rect.y + rect.height; row++) {
        for (uint32_t column = rect.x; column < rect.x + rect.width; column++) {
            lzg_cell *cell = cell_at(&frame->cells, column, row);
            if (cell->is_optional && cell->changed != 0 &&
                !palette_serves(task, cell_rect(frame->before, column, row))) {
                cell->changed = 0;
            }
        }
    }
}

bool lzg_choose_lossy_palette(const lzg_lossy_task *task, const lzg_global_palette *global,
                              lzg_frame_palette *palette) {
    if (global->is_only) {
        return take_only_palette(task, global, palette);
    }
    lzg_sampler sampling;
    if (!sample_frame(task, task->settings->max_colors, &sampling)) {
        return false;
    }
    design(task, global, &sampling, palette);
    lzg_sampler_free(&sampling);
    return true;
}
