#include "encode/job.h"

#include "base/assert.h"
#include "base/rect.h"
#include "base/resources.h"
#include "encode/plan.h"
#include "picture/changes.h"

enum {
    /* A strip costs a dictionary's learning time, which is about a percent of this many pixels.
     * A still has no other work to share out among threads. */
    STILL_STRIP_PIXELS = 1 << 17,
    FRAME_STRIP_PIXELS = 1 << 19,
    /* About three frames, as a logarithm. Where less stays, the next frames have much to draw. */
    REFIT_STAY = 400
};

static lzg_lossy_task lossy_task_of(const lzg_job *job) {
    lzg_context *context = job->context;
    return (lzg_lossy_task){.frame = &job->frame,
                            .settings = &context->settings.lossy,
                            .space = &context->space,
                            .palette = &job->palette,
                            .table = &job->table,
                            .canvas = &context->canvas,
                            .turns = job->turns,
                            .symbols = job->symbols};
}

static void draw_strip(void *subject, uint32_t worker) {
    lzg_strip_task *own = subject;
    const lzg_job *job = own->job;
    lzg_workspace *workspace = &job->context->workspaces[worker];
    if (job->is_lossy) {
        lzg_lossy_task task = lossy_task_of(job);
        task.usage = job->usages != NULL ? &job->usages[own - job->tasks] : NULL;
        own->is_encoded = lzg_draw_lossy(&task, &workspace->lossy, own->strip);
    } else {
        const lzg_lossless_task task = {&job->frame, &job->palette,
                                        &job->context->settings.lossless};
        own->is_encoded = lzg_draw_lossless(&task, &workspace->lossless, own->strip);
    }
}

static bool cut_into_strips(lzg_job *job) {
    const lzgif_resources *resources = job->context->resources;
    const lzgif_rect rect = job->frame.rect;
    const size_t least = is_still(&job->frame) ? STILL_STRIP_PIXELS : FRAME_STRIP_PIXELS;
    const bool is_whole = !job->is_lossy || is_interlaced(&job->frame, rect);
    /* An even number keeps two threads busy to the end. */
    const uint32_t count = is_whole ? 1 : max_u32(low_u32(rect_area(rect) / least / 2 * 2), 1);
    job->strips = lzg_allocate(resources, count, sizeof *job->strips);
    job->tasks = lzg_allocate(resources, count, sizeof *job->tasks);
    if (job->strips == NULL || job->tasks == NULL) {
        return false;
    }
    job->strip_count = count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t top = rect.y + rect.height * i / count;
        const uint32_t bottom = rect.y + rect.height * (i + 1) / count;
        ASSERT(top < bottom);
        job->strips[i] =
            (lzg_strip){{rect.x, top, rect.width, bottom - top}, {.resources = resources}};
        job->tasks[i] = (lzg_strip_task){
            {.run = draw_strip, .subject = &job->tasks[i]}, .job = job, .strip = &job->strips[i]};
    }
    return true;
}

static bool take_turns(lzg_job *job) {
    lzg_context *context = job->context;
    const lzg_frame *frame = &job->frame;
    if (is_still(frame) && !is_interlaced(frame, frame->rect)) {
        return true;
    }
    if (context->canvas.shown == NULL &&
        !lzg_canvas_open(&context->canvas, frame->before, &context->space)) {
        return false;
    }
    job->turns = lzg_allocate(context->resources, frame->rect.height, sizeof *job->turns);
    if (job->turns != NULL) {
        lzg_canvas_give_turns(&context->canvas, frame->rect, job->turns);
    }
    return job->turns != NULL;
}

static void fill_table(lzg_job *job) {
    const lzg_color_set *colors = &job->palette.colors;
    lzg_color_table_fill(&job->table, &job->context->space, colors->pixels,
                         max_u32(colors->count, 1));
}

static bool prepare_for_search(lzg_job *job, bool has_palette, const lzg_cell_map *cells) {
    const lzgif_resources *resources = job->context->resources;
    const lzg_lossy_task task = lossy_task_of(job);
    job->frame.cells = lzg_copy_cells(cells, job->frame.rect, resources);
    job->symbols = lzg_allocate(resources, rect_area(job->frame.rect), 1);
    if (job->frame.cells.cells == NULL || job->symbols == NULL) {
        return false;
    }
    lzg_mark_changes(&job->frame.cells, job->frame.before, job->frame.source.picture,
                     job->frame.rect);
    if (!has_palette && !lzg_choose_lossy_palette(&task, &job->context->global, &job->palette)) {
        return false;
    }
    fill_table(job);
    if (job->palette.transparent != NO_SYMBOL) {
        lzg_spare_optional_cells(&task);
    }
    return take_turns(job);
}

static bool fits_exactly(const lzg_frame *frame, const lzg_context *context) {
    lzg_frame_palette palette;
    return lzg_choose_exact_palette(frame, &context->global, context->settings.options.colors,
                                    false, &palette);
}

/* Over an older canvas, the next frame may need more colours than a palette holds. */
static bool stays_exact_if_restored(const lzg_job *job) {
    lzg_frame next = {.before = job->frame.before, .source = job->frame.future[0]};
    lzg_plan_restoring(&next, lzg_changed_rect(next.before, next.source.picture));
    return fits_exactly(&job->frame, job->context) && fits_exactly(&next, job->context);
}

static void plan(lzg_job *job, const lzg_picture *next, bool restores) {
    lzg_frame *frame = &job->frame;
    if (job->context->settings.follows_original) {
        lzg_plan_as_original(frame);
        return;
    }
    if (frame->is_whole) {
        lzg_plan_whole(frame, next);
        return;
    }
    ASSERT(rect_is_empty(lzg_vanishing_rect(frame->before, frame->source.picture)));
    const lzgif_rect changed = lzg_changed_rect(frame->before, frame->source.picture);
    lzg_plan_restoring(frame, changed);
    if (!restores || !(job->is_lossy || stays_exact_if_restored(job))) {
        lzg_plan_changes(frame, changed, lzg_vanishing_rect(frame->source.picture, next));
    }
    if (frame->is_first && !job->is_lossy && !fits_exactly(frame, job->context)) {
        frame->rect = changed; /* without its holes, it needs no transparent symbol */
    }
}

void lzg_set_global_palette(lzg_context *context, const lzg_color_set *colors, uint32_t symbols) {
    ASSERT(context->global.slots == 0 && colors->count <= symbols);
    context->global = (lzg_global_palette){*colors, 1U << palette_bits(symbols),
                                           context->settings.options.one_palette};
}

bool lzg_job_plan(lzg_job *job, const lzg_picture *next, bool restores) {
    lzg_context *context = job->context;
    const lzg_frame *frame = &job->frame;
    plan(job, next, restores);
    if (context->global.is_only && is_still(frame) && draws_every_pixel(frame)) {
        context->global.slots = 1U << palette_bits(context->global.colors.count);
    }
    return lzg_choose_exact_palette(frame, &context->global, context->settings.options.colors,
                                    job->is_lossy && !frame->is_first, &job->palette);
}

/* Below the best quality a palette is designed even if the source's colours fit, since a full one
 * would leave no transparent symbol, and a smaller one may pay. */
static bool keeps_exact_palette(const lzg_job *job) {
    const lzg_frame *frame = &job->frame;
    return job->context->settings.lossy.is_best ||
           lzg_count_changes(frame->before, frame->source.picture, frame->rect) == 0;
}

/* Whether most of what the frame draws is likely to stay for several frames. */
static bool mostly_stays(const lzg_cell_map *map) {
    int64_t votes = 0;
    for (const lzg_cell *cell = map->cells; cell < map->cells + rect_area(map->rect); cell++) {
        votes += cell->changed == 0 ? 0 : cell->stay >= REFIT_STAY ? 1 : -1;
    }
    return votes > 0;
}

/* The canvas could not follow a refit while the next frames are being drawn over it, so they wait.
 * That pays for a first frame and for one that stays, after which there is little to draw. */
static bool refits(const lzg_job *job) {
    const lzg_frame *frame = &job->frame;
    return job->is_lossy && !job->palette.is_global && job->context->settings.lossy.effort.refits &&
           (frame->is_first || frame->is_whole || mostly_stays(&frame->cells));
}

/* The first frame's palette becomes the global one. */
bool lzg_job_prepare(lzg_job *job, bool fits, const lzg_cell_map *cells) {
    lzg_context *context = job->context;
    ASSERT(fits || job->is_lossy);
    if ((job->is_lossy && !prepare_for_search(job, fits && keeps_exact_palette(job), cells)) ||
        !cut_into_strips(job)) {
        return false;
    }
    ASSERT(symbol_count(&job->palette) <= MAX_COLORS);
    const bool counts_usage = refits(job);
    if (context->global.slots == 0) {
        lzg_set_global_palette(context, &job->palette.colors, symbol_count(&job->palette));
        job->palette.is_global = true;
    }
    if (counts_usage) {
        job->usages = lzg_allocate_zeroed(context->resources, job->strip_count, sizeof(lzg_usage));
    }
    return !counts_usage || job->usages != NULL;
}

void lzg_job_finish(lzg_job *job) {
    lzg_context *context = job->context;
    job->is_finished = true;
    if (job->usages != NULL) {
        lzg_refit_palette(&job->palette, job->usages, job->strip_count, &context->space);
    }
    if (job->usages != NULL && job->palette.is_global) {
        context->global.colors = job->palette.colors;
    }
    if (is_awaited(job) && job->turns != NULL && job->frame.disposal != LZGIF_DISPOSE_RESTORE) {
        fill_table(job);
        lzg_canvas_repaint(&context->canvas, job->frame.rect, job->symbols, job->table.colors,
                           job->palette.transparent);
    }
}

void lzg_job_free(lzg_job *job) {
    const lzgif_resources *resources = job->context->resources;
    lzg_picture_release(job->frame.before);
    lzg_picture_release(job->frame.source.picture);
    for (size_t i = 0; i < job->strip_count; i++) {
        lzg_buffer_free(&job->strips[i].codes);
    }
    lzg_release(resources, job->strips);
    lzg_release(resources, job->tasks);
    lzg_release(resources, job->frame.cells.cells);
    lzg_release(resources, job->symbols);
    lzg_release(resources, job->turns);
    lzg_release(resources, job->usages);
    lzg_release(resources, job);
}
