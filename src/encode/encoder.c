/* The pipeline: frames wait in the timeline until enough of their future is known, become jobs for
 * the pool, and are written in order. Nothing that is decided for a job depends on how far the
 * workers have got with earlier ones. */
#include "encode/encoder.h"

#include "base/resources.h"
#include "encode/assemble.h"
#include "encode/plan.h"
#include "gif/format.h"
#include "gif/writer.h"

enum {
    /* The most pixels in the frames that are looked ahead at, and again in those being drawn. */
    PIXEL_BUDGET = 1 << 24
};

static size_t frames_in_budget(const lzgif_encoder_options *options, size_t wanted) {
    return max_size(min_size(PIXEL_BUDGET / options->width / options->height, wanted), 1);
}

static bool start_encoder(lzgif_encoder *encoder) {
    lzg_shared *shared = &encoder->shared;
    const lzgif_resources *resources = &shared->resources;
    const lzgif_encoder_options *options = &shared->settings.options;
    lzg_color_space_start(&shared->space);
    encoder->timeline.keeps_duplicates = options->keep_duplicates;
    encoder->lookahead = frames_in_budget(options, shared->settings.effort.lookahead);
    encoder->max_jobs = frames_in_budget(options, 3 * (size_t)options->threads - 2);
    encoder->usual_delay = GIF_MAX_DELAY;
    encoder->is_lossy = !shared->settings.prefers_exact;
    encoder->packed.resources = resources;
    encoder->extensions[0].resources = resources;
    encoder->extensions[1].resources = resources;
    encoder->before = lzg_picture_blank(options->width, options->height, resources);
    shared->workspaces = lzg_allocate(resources, options->threads, sizeof(lzg_workspace));
    for (size_t i = 0; shared->workspaces != NULL && i < options->threads; i++) {
        shared->workspaces[i] = (lzg_workspace){.search = {.resources = resources},
                                                .parser = {.stops = {.resources = resources}},
                                                .rows = {.resources = resources}};
    }
    return encoder->before != NULL && shared->workspaces != NULL &&
           lzg_pool_start(&encoder->pool, options->threads, resources);
}

lzgif_status lzg_encoder_create(const lzg_settings *settings, lzgif_write_fn *write,
                                void *write_context, lzgif_encoder **encoder) {
    lzgif_resources resources;
    if (write == NULL || !lzg_resolve_resources(&resources, settings->options.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if ((uint64_t)settings->options.width * settings->options.height > resources.max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    lzgif_encoder *made = lzg_allocate_zeroed(&resources, 1, sizeof *made);
    if (made == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    made->shared.resources = resources;
    made->shared.settings = *settings;
    made->write = write;
    made->write_context = write_context;
    if (!start_encoder(made)) {
        lzgif_encoder_destroy(made);
        return LZGIF_ERROR_MEMORY;
    }
    *encoder = made;
    return LZGIF_OK;
}

lzgif_status lzgif_encoder_create(const lzgif_encoder_options *options, lzgif_write_fn *write,
                                  void *write_context, lzgif_encoder **encoder) {
    lzg_settings settings;
    if (encoder == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *encoder = NULL;
    if (!lzg_resolve_settings(&settings, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    return lzg_encoder_create(&settings, write, write_context, encoder);
}

/* The buffer holds each extension followed by its data. */
static lzgif_status write_extensions(lzgif_writer *writer, const lzg_buffer *extensions) {
    lzgif_status status = LZGIF_OK;
    for (size_t offset = 0; status == LZGIF_OK && offset < extensions->size;) {
        lzgif_extension extension;
        memcpy(&extension, extensions->bytes + offset, sizeof extension);
        extension.data = extensions->bytes + offset + sizeof extension;
        offset += sizeof extension + extension.size;
        status = lzgif_writer_add_extension(writer, &extension);
    }
    return status;
}

static lzgif_status begin_file(lzgif_encoder *encoder, const lzg_job *first) {
    const lzg_shared *shared = &encoder->shared;
    const lzgif_encoder_options *options = &shared->settings.options;
    const uint32_t usual_plays = is_still(first) ? 1 : LZGIF_PLAY_FOREVER;
    const bool has_holes = first->shot.picture->has_holes && first->palette.is_global;
    uint8_t rgb[GIF_MAX_PALETTE_SIZE];
    lzg_palette_bytes(&shared->global, shared->global_slots, rgb);
    const lzgif_writer_options file = {
        .struct_size = sizeof file,
        .resources = &shared->resources,
        .width = options->width,
        .height = options->height,
        .global_palette = {rgb, shared->global_slots},
        .plays = options->plays != 0 ? options->plays : usual_plays,
        .background_index = has_holes ? low_u8(first->palette.transparent) : 0,
    };
    const lzgif_status status =
        lzgif_writer_create(&file, encoder->write, encoder->write_context, &encoder->writer);
    return status == LZGIF_OK ? write_extensions(encoder->writer, &encoder->extensions[0]) : status;
}

static lzgif_status report_progress(lzgif_encoder *encoder, double next_frame) {
    const lzgif_encoder_options *options = &encoder->shared.settings.options;
    encoder->progress.next_frame = next_frame;
    encoder->progress.frames_dropped = encoder->timeline.dropped_frames;
    encoder->progress.bytes = encoder->writer != NULL ? lzg_writer_size(encoder->writer) : 0;
    const bool goes_on =
        options->on_progress == NULL || options->on_progress(options->context, &encoder->progress);
    return goes_on ? LZGIF_OK : LZGIF_ERROR_CANCELLED;
}

static lzgif_status wait_for_job(lzgif_encoder *encoder, const lzg_job *job) {
    lzgif_status status = LZGIF_OK;
    for (size_t i = 0; status == LZGIF_OK && i < job->strip_count; i++) {
        lzg_pool_wait(&encoder->pool, &job->strips[i].task);
        if (job->strips[i].has_failed) {
            status = LZGIF_ERROR_MEMORY;
        } else if (i + 1 < job->strip_count) {
            status = report_progress(encoder, (double)(i + 1) / (double)job->strip_count);
        }
    }
    return status;
}

static lzgif_status write_oldest_job(lzgif_encoder *encoder) {
    lzg_job *job = encoder->oldest;
    lzgif_status status = wait_for_job(encoder, job);
    if (status == LZGIF_OK && job->is_first) {
        status = begin_file(encoder, job);
    }
    if (status == LZGIF_OK) {
        status = lzg_write_job(job, encoder->writer, &encoder->packed);
    }
    if (status != LZGIF_OK) {
        return status;
    }
    encoder->progress.frames_done = job->shot.source_frames;
    encoder->progress.frames_written++;
    encoder->oldest = job->next;
    encoder->job_count--;
    lzg_job_free(job);
    return report_progress(encoder, 0);
}

/* Gives the job its shot, its future and its canvas, with their references. */
static void fill_job(lzgif_encoder *encoder, lzg_job *job) {
    lzg_timeline *timeline = &encoder->timeline;
    job->shared = &encoder->shared;
    job->before = encoder->before;
    job->shot = lzg_timeline_take(timeline);
    job->future_count = min_size(timeline->count, encoder->lookahead);
    job->is_first = !encoder->has_started;
    job->is_lossy = encoder->is_lossy;
    job->follows_disposal = encoder->has_disposed;
    encoder->usual_delay = min_u64(encoder->usual_delay, job->shot.delay);
    for (size_t i = 0; i < job->future_count; i++) {
        job->future[i] = timeline->shots[i];
        picture_share(job->future[i].picture);
        encoder->usual_delay = min_u64(encoder->usual_delay, job->future[i].delay);
    }
    job->usual_delay = max_u64(encoder->usual_delay, 1);
    if (job->is_first && job->shot.picture->has_holes && job->shared->settings.options.plays != 1) {
        encoder->first = picture_share(job->shot.picture);
    }
    encoder->before = NULL;
    encoder->has_started = true;
}

static lzgif_status start_job(lzgif_encoder *encoder) {
    lzg_job *job = lzg_allocate_zeroed(&encoder->shared.resources, 1, sizeof *job);
    if (job == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    fill_job(encoder, job);
    *(encoder->oldest == NULL ? &encoder->oldest : &encoder->newest->next) = job;
    encoder->newest = job;
    encoder->job_count++;
    if (!lzg_plan_frame(job, job->future_count > 0 ? job->future[0].picture : encoder->first) ||
        !lzg_job_prepare(job)) {
        return LZGIF_ERROR_MEMORY;
    }
    encoder->is_lossy = job->is_lossy;
    encoder->has_disposed = job->disposal != LZGIF_DISPOSE_KEEP;
    for (size_t i = 0; i < job->strip_count; i++) {
        lzg_pool_submit(&encoder->pool, &job->strips[i].task);
    }
    encoder->before = lzg_canvas_after(job);
    return encoder->before != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

/* Starts jobs until only so many shots wait. */
static lzgif_status work_down_to(lzgif_encoder *encoder, size_t shots) {
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && encoder->timeline.count > shots) {
        status =
            encoder->job_count < encoder->max_jobs ? start_job(encoder) : write_oldest_job(encoder);
    }
    return status;
}

/* What a call returns before it looks at its other arguments. */
static lzgif_status readiness(const lzgif_encoder *encoder) {
    return encoder == NULL || encoder->status == LZGIF_FINISHED ? LZGIF_ERROR_ARGUMENT
                                                                : encoder->status;
}

lzgif_status lzg_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame,
                                   lzg_original *original) {
    lzg_picture *picture = lzg_picture_from_rgba(frame, encoder->before);
    if (picture == NULL) {
        lzg_release(&encoder->shared.resources, original);
        encoder->status = LZGIF_ERROR_MEMORY;
        return encoder->status;
    }
    picture->original = original;
    lzg_timeline_add(&encoder->timeline, picture, frame->duration_us);
    /* The last shot may still change, so it is no part of any job's future. */
    encoder->status = work_down_to(encoder, encoder->lookahead + 1);
    return encoder->status;
}

lzgif_status lzgif_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame) {
    lzgif_rgba_frame copy;
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    const size_t row_size = encoder->shared.settings.options.width * sizeof(uint32_t);
    if (!lzg_copy_sized(&copy, sizeof copy, frame) || copy.rgba == NULL ||
        (copy.stride != 0 && copy.stride < row_size) || copy.duration_us > LZGIF_MAX_DURATION_US) {
        return LZGIF_ERROR_ARGUMENT;
    }
    return lzg_encoder_add_frame(encoder, &copy, NULL);
}

lzgif_status lzgif_encoder_add_extension(lzgif_encoder *encoder, const lzgif_extension *extension) {
    lzgif_extension copy;
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    if (extension == NULL || !lzg_copy_sized(&copy, sizeof copy, extension) ||
        !lzg_extension_is_valid(&copy)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    copy.struct_size = sizeof copy;
    lzg_buffer *list = &encoder->extensions[encoder->timeline.source_frames > 0];
    if (!lzg_buffer_append(list, &copy, sizeof copy) ||
        !lzg_buffer_append(list, copy.data, copy.size)) {
        encoder->status = LZGIF_ERROR_MEMORY;
    }
    return encoder->status;
}

static lzgif_status write_the_rest(lzgif_encoder *encoder) {
    if (encoder->timeline.source_frames == 0) {
        return LZGIF_ERROR_NO_PICTURE;
    }
    lzg_timeline_close(&encoder->timeline);
    lzgif_status status = work_down_to(encoder, 0);
    while (status == LZGIF_OK && encoder->oldest != NULL) {
        status = write_oldest_job(encoder);
    }
    if (status == LZGIF_OK) {
        status = write_extensions(encoder->writer, &encoder->extensions[1]);
    }
    return status == LZGIF_OK ? lzgif_writer_finish(encoder->writer) : status;
}

lzgif_status lzgif_encoder_finish(lzgif_encoder *encoder) {
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    const lzgif_status status = write_the_rest(encoder);
    encoder->status = status == LZGIF_OK ? LZGIF_FINISHED : status;
    return status;
}

static void free_workspaces(lzg_shared *shared) {
    for (size_t i = 0; shared->workspaces != NULL && i < shared->settings.options.threads; i++) {
        lzg_buffer_free(&shared->workspaces[i].search);
        lzg_parser_free(&shared->workspaces[i].parser);
        lzg_buffer_free(&shared->workspaces[i].rows);
    }
    lzg_release(&shared->resources, shared->workspaces);
}

void lzgif_encoder_destroy(lzgif_encoder *encoder) {
    if (encoder == NULL) {
        return;
    }
    lzg_shared *shared = &encoder->shared;
    atomic_store(&shared->is_abandoned, true);
    lzg_pool_stop(&encoder->pool);
    while (encoder->oldest != NULL) {
        lzg_job *job = encoder->oldest;
        encoder->oldest = job->next;
        lzg_job_free(job);
    }
    free_workspaces(shared);
    lzg_canvas_free(&shared->canvas, &shared->resources);
    lzg_timeline_free(&encoder->timeline);
    lzg_picture_release(encoder->before);
    lzg_picture_release(encoder->first);
    lzgif_writer_destroy(encoder->writer);
    lzg_buffer_free(&encoder->packed);
    lzg_buffer_free(&encoder->extensions[0]);
    lzg_buffer_free(&encoder->extensions[1]);
    lzg_release(&shared->resources, encoder);
}
