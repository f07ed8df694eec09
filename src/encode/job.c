#include "encode/job.h"

#include "base/resources.h"
#include "encode/draw.h"
#include "encode/palette.h"
#include "gif/format.h"
#include "gif/rect.h"

enum {
    /* A strip costs a dictionary's learning time, which is about a percent of this many pixels.
     * A still has no other work to share out among threads. */
    STILL_STRIP_PIXELS = 1 << 17,
    FRAME_STRIP_PIXELS = 1 << 19
};

static bool cut_into_strips(lzg_job *job) {
    const lzg_shared *shared = job->shared;
    const lzgif_rect rect = job->rect;
    const size_t least = is_still(job) ? STILL_STRIP_PIXELS : FRAME_STRIP_PIXELS;
    const bool is_whole = !job->is_lossy || shared->settings.options.interlace;
    /* An even number keeps two threads busy to the end. */
    const uint32_t count = is_whole ? 1 : max_u32(low_u32(rect_area(rect) / least / 2 * 2), 1);
    job->strips = lzg_allocate(&shared->resources, count, sizeof(lzg_strip));
    if (job->strips == NULL) {
        return false;
    }
    job->strip_count = count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t top = rect.y + rect.height * i / count;
        const uint32_t bottom = rect.y + rect.height * (i + 1) / count;
        job->strips[i] = (lzg_strip){
            .task = {.run = job->is_lossy ? lzg_draw_lossy : lzg_draw_exact,
                     .subject = &job->strips[i]},
            .job = job,
            .rect = {rect.x, top, rect.width, bottom - top},
            .codes = {.resources = &shared->resources},
        };
    }
    return true;
}

static bool take_turns(lzg_job *job) {
    lzg_shared *shared = job->shared;
    if (is_still(job) && !shared->settings.options.interlace) {
        return true;
    }
    if (shared->canvas.shown == NULL &&
        !lzg_canvas_open(&shared->canvas, job->before, &shared->space)) {
        return false;
    }
    job->turns = lzg_allocate(&shared->resources, job->rect.height, sizeof *job->turns);
    if (job->turns != NULL) {
        lzg_canvas_give_turns(&shared->canvas, job->rect, job->turns);
    }
    return job->turns != NULL;
}

static bool add_cells(const lzg_job *job) {
    bool has_memory = lzg_picture_add_cells(job->shot.picture);
    for (size_t i = 0; i < job->future_count; i++) {
        has_memory = has_memory && lzg_picture_add_cells(job->future[i].picture);
    }
    return has_memory;
}

static bool prepare_for_search(lzg_job *job, bool has_palette) {
    if (!add_cells(job) || !(has_palette || lzg_choose_lossy_palette(job))) {
        return false;
    }
    const lzg_color_set *colors = &job->palette.colors;
    lzg_color_table_fill(&job->table, &job->shared->space, colors->pixels,
                         max_u32(colors->count, 1));
    return take_turns(job);
}

bool lzg_job_prepare(lzg_job *job) {
    const bool fits = lzg_choose_exact_palette(job);
    job->is_lossy |= !fits;
    if (job->is_lossy && !prepare_for_search(job, fits)) {
        return false;
    }
    job->min_code_size = code_size_for(symbol_count(&job->palette));
    return cut_into_strips(job);
}

void lzg_job_free(lzg_job *job) {
    const lzgif_resources *resources = &job->shared->resources;
    lzg_picture_release(job->before);
    lzg_picture_release(job->shot.picture);
    for (size_t i = 0; i < job->future_count; i++) {
        lzg_picture_release(job->future[i].picture);
    }
    for (size_t i = 0; i < job->strip_count; i++) {
        lzg_buffer_free(&job->strips[i].codes);
    }
    lzg_release(resources, job->strips);
    lzg_release(resources, job->turns);
    lzg_release(resources, job);
}
