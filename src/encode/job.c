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
    FRAME_STRIP_PIXELS = 1 << 19
};

static lzg_lossy_task lossy_task_of(const lzg_job *job) {
    lzg_context *context = job->context;
    return (lzg_lossy_task){.frame = &job->frame,
                            .settings = &context->settings.lossy,
                            .space = &context->space,
                            .palette = &job->palette,
                            .table = &job->table,
                            .canvas = &context->canvas,
                            .turns = job->turns};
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

static bool add_cells(const lzg_frame *frame) {
    const lzg_picture *last = frame->source.picture;
    bool has_memory = lzg_picture_add_cells(frame->source.picture, frame->before);
    for (size_t i = 0; i < frame->future_count; i++) {
        has_memory = has_memory && lzg_picture_add_cells(frame->future[i].picture, last);
        last = frame->future[i].picture;
    }
    return has_memory;
}

static bool prepare_for_search(lzg_job *job, bool has_palette) {
    const lzg_lossy_task task = lossy_task_of(job);
    if (!add_cells(&job->frame) ||
        !(has_palette || lzg_choose_lossy_palette(&task, &job->context->global, &job->palette))) {
        return false;
    }
    const lzg_color_set *colors = &job->palette.colors;
    lzg_color_table_fill(&job->table, task.space, colors->pixels, max_u32(colors->count, 1));
    return take_turns(job);
}

bool lzg_fits_exactly(const lzg_frame *frame, const lzg_context *context) {
    lzg_frame_palette palette;
    return lzg_choose_exact_palette(frame, &context->global, context->settings.options.colors,
                                    false, &palette);
}

/* Over an older canvas, the next frame may need more colours than a palette holds. */
static bool stays_exact_if_restored(const lzg_job *job) {
    lzg_frame next = {.before = job->frame.before, .source = job->frame.future[0]};
    lzg_plan_restoring(&next, lzg_changed_rect(next.before, next.source.picture));
    return lzg_fits_exactly(&job->frame, job->context) && lzg_fits_exactly(&next, job->context);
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
    if (frame->is_first && !job->is_lossy && !lzg_fits_exactly(frame, job->context)) {
        frame->rect = changed; /* without its holes, it needs no transparent symbol */
    }
}

void lzg_set_global_palette(lzg_context *context, const lzg_color_set *colors, uint32_t symbols) {
    ASSERT(context->global.slots == 0 && colors->count <= symbols);
    context->global = (lzg_global_palette){*colors, 1U << palette_bits(symbols),
                                           context->settings.options.one_palette};
}

/* Below the best quality a palette is designed even if the source's colours fit, since a full one
 * would leave no transparent symbol, and a smaller one may pay. */
static bool choose_palette(lzg_job *job) {
    const lzg_context *context = job->context;
    const lzg_frame *frame = &job->frame;
    const bool fits =
        lzg_choose_exact_palette(frame, &context->global, context->settings.options.colors,
                                 job->is_lossy && !frame->is_first, &job->palette);
    job->is_lossy |= !fits;
    return !job->is_lossy ||
           prepare_for_search(job, fits && (context->settings.lossy.is_best ||
                                            lzg_count_changes(frame->before, frame->source.picture,
                                                              frame->rect) == 0));
}

/* The first frame's palette becomes the global one. */
bool lzg_job_prepare(lzg_job *job, const lzg_picture *next, bool restores) {
    lzg_context *context = job->context;
    plan(job, next, restores);
    if (context->global.is_only && is_still(&job->frame) && draws_every_pixel(&job->frame)) {
        context->global.slots = 1U << palette_bits(context->global.colors.count);
    }
    if (!choose_palette(job) || !cut_into_strips(job)) {
        return false;
    }
    ASSERT(symbol_count(&job->palette) <= MAX_COLORS);
    const bool refits =
        job->is_lossy && !job->palette.is_global && context->settings.lossy.effort.refits;
    if (context->global.slots == 0) {
        lzg_set_global_palette(context, &job->palette.colors, symbol_count(&job->palette));
        job->palette.is_global = true;
    }
    if (refits) {
        job->usages = lzg_allocate_zeroed(context->resources, job->strip_count, sizeof(lzg_usage));
    }
    return !refits || job->usages != NULL;
}

/* A caller who limits the colours does not want them to build up. */
lzg_picture *lzg_job_canvas_after(const lzg_job *job) {
    const lzg_lossy_task task = lossy_task_of(job);
    const bool retouches = job->is_lossy && palette_limits_quality(&job->frame) &&
                           job->palette.solid_count < job->palette.colors.count &&
                           task.settings->max_colors == MAX_COLORS &&
                           job->frame.disposal == LZGIF_DISPOSE_KEEP && !job->frame.is_whole &&
                           job->frame.future_count > 0 && !job->context->settings.follows_original;
    return retouches ? lzg_mark_for_retouching(&task) : lzg_canvas_after(&job->frame);
}

void lzg_job_finish(lzg_job *job) {
    if (job->usages != NULL) {
        lzg_refit_palette(&job->palette, job->usages, job->strip_count, &job->context->space);
    }
    if (refits_global(job)) {
        job->context->global.colors = job->palette.colors;
    }
}

void lzg_job_free(lzg_job *job) {
    const lzgif_resources *resources = job->context->resources;
    lzg_picture_release(job->frame.before);
    lzg_picture_release(job->frame.source.picture);
    for (size_t i = 0; i < job->frame.future_count; i++) {
        lzg_picture_release(job->frame.future[i].picture);
    }
    for (size_t i = 0; i < job->strip_count; i++) {
        lzg_buffer_free(&job->strips[i].codes);
    }
    lzg_release(resources, job->strips);
    lzg_release(resources, job->tasks);
    lzg_release(resources, job->turns);
    lzg_release(resources, job->usages);
    lzg_release(resources, job);
}
