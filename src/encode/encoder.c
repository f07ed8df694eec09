/* The pipeline: frames wait in the timeline until enough of their future is known, become jobs for
 * the pool, and are written in order. Nothing that is decided for a job depends on how far the
 * workers have got with earlier ones. */
#include "encode/encoder.h"

#include "base/pixel_format.h"
#include "encode/assemble.h"
#include "encode/disposal.h"
#include "gif/format.h"
#include "gif/writer.h"

enum {
    /* The most pixels in the frames that are looked ahead at, and again in those being drawn. */
    PIXEL_BUDGET = 1 << 24
};

static size_t frames_in_budget(const lzgif_encoder_options *options, size_t wanted) {
    return max_size(min_size(PIXEL_BUDGET / options->width / options->height, wanted), 1);
}

static lzgif_status report_progress(lzgif_encoder *encoder) {
    const lzgif_encoder_options *options = &encoder->context.settings.options;
    const int32_t quality = encoder->is_lossy ? encoder->context.settings.quality : BEST_QUALITY;
    encoder->progress.quality = saturate_u32((quality + QUALITY_STEP / 2) / QUALITY_STEP);
    encoder->progress.frames_dropped = encoder->timeline.dropped_frames;
    encoder->progress.bytes = encoder->writer != NULL ? lzg_writer_size(encoder->writer) : 0;
    if (!atomic_load(&encoder->must_stop) && options->on_progress != NULL &&
        !options->on_progress(options->context, &encoder->progress)) {
        atomic_store(&encoder->must_stop, true);
    }
    return atomic_load(&encoder->must_stop) ? LZGIF_ERROR_CANCELLED : LZGIF_OK;
}

/* The callback runs on the caller's thread, so a worker can only wake that. */
static void beat_on_callers_thread(void *encoder) {
    report_progress(encoder);
}

static void beat_on_worker(void *pool) {
    lzg_pool_wake_owner(pool);
}

static void start_workspace(lzgif_encoder *encoder, lzg_workspace *workspace, bool is_callers) {
    const lzg_buffer empty = {.resources = &encoder->resources};
    *workspace = (lzg_workspace){
        .lossless = {{.points = empty}, empty, &workspace->heartbeat},
        .lossy = {empty, empty, &workspace->heartbeat},
        .heartbeat = {beat_on_worker, &encoder->pool, .must_stop = &encoder->must_stop},
    };
    if (is_callers) {
        workspace->heartbeat.beat = beat_on_callers_thread;
        workspace->heartbeat.context = encoder;
    }
}

static bool start_encoder(lzgif_encoder *encoder, const lzg_settings *settings) {
    lzg_context *context = &encoder->context;
    const lzgif_resources *resources = &encoder->resources;
    const lzgif_encoder_options *options = &settings->options;
    context->resources = resources;
    context->settings = *settings;
    lzg_color_space_start(&context->space);
    if (settings->global != NULL && settings->global->count <= options->colors) {
        lzg_set_global_palette(context, settings->global, settings->global->count);
    }
    encoder->timeline.keeps_duplicates = options->keep_duplicates;
    encoder->lookahead = frames_in_budget(options, settings->lookahead);
    encoder->denoise_ahead = frames_in_budget(options, settings->denoise_ahead);
    encoder->max_jobs = frames_in_budget(options, 3 * (size_t)options->threads - 2);
    encoder->usual_delay = GIF_MAX_DELAY;
    encoder->is_lossy = !settings->prefers_exact;
    encoder->packed.resources = resources;
    encoder->extensions[0].resources = resources;
    encoder->extensions[1].resources = resources;
    encoder->before = lzg_picture_blank(options->width, options->height, resources);
    context->workspaces = lzg_allocate(resources, options->threads, sizeof(lzg_workspace));
    for (size_t i = 0; context->workspaces != NULL && i < options->threads; i++) {
        start_workspace(encoder, &context->workspaces[i], i == 0);
    }
    return encoder->before != NULL && context->workspaces != NULL &&
           lzg_pool_start(&encoder->pool, options->threads, resources);
}

lzgif_status lzg_encoder_create(const lzg_settings *settings, lzgif_write_fn *write,
                                void *write_context, lzgif_encoder **encoder) {
    lzgif_resources resources;
    lzg_account account;
    if (write == NULL ||
        !lzg_resolve_resources(&resources, &account, settings->options.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if ((uint64_t)settings->options.width * settings->options.height > resources.max_pixels) {
        return lzg_conclude(&resources, LZGIF_ERROR_PIXEL_LIMIT);
    }
    lzgif_encoder *made = lzg_allocate_zeroed(&resources, 1, sizeof *made);
    if (made == NULL) {
        return lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    }
    lzg_move_resources(&made->resources, &made->account, &resources, &account);
    made->write = write;
    made->write_context = write_context;
    if (!start_encoder(made, settings)) {
        const lzgif_status status = lzg_conclude(&made->resources, LZGIF_ERROR_MEMORY);
        lzgif_encoder_destroy(made);
        return status;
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
    const lzg_context *context = &encoder->context;
    const lzgif_encoder_options *options = &context->settings.options;
    const uint32_t usual_plays = is_still(&first->frame) ? 1 : LZGIF_PLAY_FOREVER;
    const bool has_holes = first->frame.source.picture->has_holes && first->palette.is_global;
    uint8_t rgb[GIF_MAX_PALETTE_SIZE];
    lzg_palette_bytes(&context->global.colors, context->global.slots, rgb);
    const lzgif_writer_options file = {
        .struct_size = sizeof file,
        .resources = &encoder->resources,
        .width = options->width,
        .height = options->height,
        .global_palette = {rgb, context->global.slots},
        .plays = options->plays != 0 ? options->plays : usual_plays,
        .aspect = low_u8(options->aspect),
        .background_index = has_holes ? low_u8(first->palette.transparent) : 0,
    };
    const lzgif_status status =
        lzgif_writer_create(&file, encoder->write, encoder->write_context, &encoder->writer);
    return status == LZGIF_OK ? write_extensions(encoder->writer, &encoder->extensions[0]) : status;
}

/* Why a stage has failed. */
static lzgif_status failure_of(const lzgif_encoder *encoder) {
    return atomic_load(&encoder->must_stop) ? LZGIF_ERROR_CANCELLED : LZGIF_ERROR_MEMORY;
}

static lzgif_status wait_for_job(lzgif_encoder *encoder, const lzg_job *job) {
    for (size_t i = 0; i < job->strip_count; i++) {
        while (!lzg_pool_wait(&encoder->pool, &job->tasks[i].task)) {
            report_progress(encoder);
        }
        encoder->progress.next_frame = (double)(i + 1) / (double)job->strip_count;
        if (!job->tasks[i].is_drawn ||
            (i + 1 < job->strip_count && report_progress(encoder) != LZGIF_OK)) {
            return failure_of(encoder);
        }
    }
    return LZGIF_OK;
}

static lzgif_status write_oldest_job(lzgif_encoder *encoder) {
    lzg_job *job = encoder->oldest;
    const lzg_coded_frame coded = {&job->frame, &job->palette, job->strips, job->strip_count};
    lzgif_status status = wait_for_job(encoder, job);
    if (status == LZGIF_OK) {
        lzg_job_finish(job);
        status = job->frame.is_first ? begin_file(encoder, job) : LZGIF_OK;
    }
    if (status == LZGIF_OK) {
        status = lzg_write_frame(&coded, encoder->writer, &encoder->packed);
    }
    if (status != LZGIF_OK) {
        return status;
    }
    encoder->progress.frames_done = job->frame.source.frames_added;
    encoder->progress.next_frame = 0;
    encoder->progress.frames_written++;
    encoder->oldest = job->next;
    encoder->job_count--;
    lzg_job_free(job);
    return report_progress(encoder);
}

/* Gives the frame its source, its future and its canvas, with their references. */
static void describe_next_frame(lzgif_encoder *encoder, lzg_frame *frame, bool takes_half) {
    const lzgif_encoder_options *options = &encoder->context.settings.options;
    lzg_timeline *timeline = &encoder->timeline;
    frame->before = encoder->before;
    frame->source = lzg_timeline_take(timeline, takes_half);
    frame->future_count = min_size(timeline->ready, encoder->lookahead);
    frame->is_first = !encoder->has_started;
    frame->follows_disposal = encoder->has_disposed;
    frame->wants_interlace = options->interlace;
    for (size_t i = 0; i < frame->future_count; i++) {
        frame->future[i] = timeline->frames[i];
        picture_share(frame->future[i].picture);
    }
    frame->usual_delay = encoder->usual_delay;
    if (frame->is_first && frame->source.picture->has_holes && options->plays != 1) {
        encoder->first = picture_share(frame->source.picture);
    }
    encoder->before = NULL;
    encoder->has_started = true;
}

static bool choose_move(const lzgif_encoder *encoder, lzg_move *move) {
    const lzg_timeline *timeline = &encoder->timeline;
    const lzg_disposal_task task = {
        .before = encoder->before,
        .frames = timeline->frames,
        .count = min_size(timeline->ready, encoder->lookahead + 1),
        .is_first = !encoder->has_started,
        .is_lossy = encoder->is_lossy,
        .may_split = !timeline->keeps_duplicates,
    };
    *move = MOVE_COVER;
    return encoder->context.settings.follows_original ||
           timeline->frames[0].delay > GIF_MAX_DELAY || lzg_choose_move(&task, move);
}

static lzgif_status start_job(lzgif_encoder *encoder) {
    lzg_move move;
    lzg_job *job = choose_move(encoder, &move)
                       ? lzg_allocate_zeroed(&encoder->resources, 1, sizeof *job)
                       : NULL;
    if (job == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    const lzg_frame *frame = &job->frame;
    job->context = &encoder->context;
    job->is_lossy = encoder->is_lossy;
    describe_next_frame(encoder, &job->frame, move == MOVE_SPLIT);
    *(encoder->oldest == NULL ? &encoder->oldest : &encoder->newest->next) = job;
    encoder->newest = job;
    encoder->job_count++;
    const lzg_picture *next = frame->future_count > 0 ? frame->future[0].picture : encoder->first;
    if (!lzg_job_prepare(job, next, move == MOVE_RESTORE)) {
        return failure_of(encoder);
    }
    encoder->is_lossy = job->is_lossy;
    encoder->has_disposed = frame->disposal != LZGIF_DISPOSE_KEEP;
    for (size_t i = 0; i < job->strip_count; i++) {
        lzg_pool_submit(&encoder->pool, &job->tasks[i].task);
    }
    encoder->before = lzg_job_canvas_after(job);
    return encoder->before != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

/* Whether frames are lossy is otherwise found by their jobs, which is too late for denoising. */
static bool first_frame_fits(const lzgif_encoder *encoder) {
    lzg_picture *picture = encoder->timeline.frames[0].picture;
    const lzg_frame frame = {.before = encoder->before,
                             .source.picture = picture,
                             .rect = {0, 0, picture->width, picture->height}};
    lzg_frame_palette palette;
    return lzg_choose_exact_palette(&frame, &encoder->context.global,
                                    encoder->context.settings.options.colors, false, &palette);
}

/* Denoises the first frame that is not ready, by as many frames as are `known` from it on. */
static lzgif_status ready_next_frame(lzgif_encoder *encoder, size_t known) {
    const lzg_settings *settings = &encoder->context.settings;
    lzg_timeline *timeline = &encoder->timeline;
    const lzg_source_frame *frames = &timeline->frames[timeline->ready];
    const bool is_first = timeline->ready == 0;
    ASSERT(!is_first || !encoder->has_started);
    encoder->is_lossy = encoder->is_lossy || (is_first && !first_frame_fits(encoder));
    lzg_denoise_task task = {.held = is_first ? NULL : frames[-1].picture,
                             .frames = frames,
                             .count = min_size(known, encoder->denoise_ahead + 1)};
    for (size_t i = 0; i < task.count; i++) {
        encoder->usual_delay = min_u64(encoder->usual_delay, frames[i].delay);
    }
    task.usual_delay = encoder->usual_delay;
    task.lambda = lzg_next_lambda(&encoder->rate, settings->lambda, frames, task.count);
    const bool is_kept = !encoder->is_lossy || settings->lossy.is_best || (is_first && known == 1);
    lzg_picture *picture = is_kept ? picture_share(frames->picture) : lzg_denoise(&task);
    if (picture == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    lzg_timeline_ready(timeline, picture, task.lambda);
    return LZGIF_OK;
}

static bool can_start_job(const lzgif_encoder *encoder) {
    return encoder->oldest == NULL ||
           (encoder->job_count < encoder->max_jobs && !refits_global(encoder->oldest));
}

/* Does all that needs no more frames. Until the timeline is closed, its last frame may change, and
 * the last that is ready may grow longer. */
static lzgif_status work_ahead(lzgif_encoder *encoder, bool is_closed) {
    const lzg_timeline *timeline = &encoder->timeline;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK) {
        const size_t waiting = timeline->count - timeline->ready;
        if (timeline->ready > (is_closed && waiting == 0 ? 0 : encoder->lookahead + 1)) {
            status = can_start_job(encoder) ? start_job(encoder) : write_oldest_job(encoder);
        } else if (waiting > (is_closed ? 0 : encoder->denoise_ahead + 1)) {
            status = ready_next_frame(encoder, is_closed ? waiting : waiting - 1);
        } else {
            break;
        }
    }
    return status;
}

/* Makes the status the encoder's. */
static lzgif_status conclude(lzgif_encoder *encoder, lzgif_status status) {
    encoder->status =
        lzg_conclude_at(&encoder->resources, status, encoder->progress.frames_done, 0);
    return encoder->status;
}

/* What a call returns before it looks at its other arguments. */
static lzgif_status readiness(const lzgif_encoder *encoder) {
    return encoder == NULL || encoder->status == LZGIF_FINISHED ? LZGIF_ERROR_ARGUMENT
                                                                : encoder->status;
}

lzgif_status lzg_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame,
                                   struct lzg_original *original) {
    lzg_picture *picture = lzg_picture_from_rgba(frame, encoder->before);
    if (picture == NULL) {
        lzg_release(&encoder->resources, original);
        return conclude(encoder, LZGIF_ERROR_MEMORY);
    }
    picture->original = original;
    lzg_timeline_add(&encoder->timeline, picture, frame->duration_us);
    return conclude(encoder, work_ahead(encoder, false));
}

bool lzg_encoder_wants_codes(const lzgif_encoder *encoder) {
    const lzg_settings *settings = &encoder->context.settings;
    return settings->prefers_exact && !settings->options.clear_when_full;
}

lzgif_status lzgif_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame) {
    lzgif_rgba_frame copy;
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    const uint32_t width = encoder->context.settings.options.width;
    if (!lzg_copy_sized(&copy, sizeof copy, frame) || copy.rgba == NULL ||
        lzg_resolve_stride(copy.format, width, copy.stride) == 0 ||
        copy.duration_us > LZGIF_MAX_DURATION_US) {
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
    lzg_buffer *list = &encoder->extensions[encoder->timeline.frames_added > 0];
    if (!lzg_buffer_append(list, &copy, sizeof copy) ||
        !lzg_buffer_append(list, copy.data, copy.size)) {
        return conclude(encoder, LZGIF_ERROR_MEMORY);
    }
    return LZGIF_OK;
}

static lzgif_status write_the_rest(lzgif_encoder *encoder) {
    if (encoder->timeline.frames_added == 0) {
        return LZGIF_ERROR_NO_PICTURE;
    }
    lzg_timeline_close(&encoder->timeline);
    lzgif_status status = work_ahead(encoder, true);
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
    const lzgif_status status = conclude(encoder, write_the_rest(encoder));
    encoder->status = status == LZGIF_OK ? LZGIF_FINISHED : status;
    return status;
}

static void free_workspaces(lzg_context *context) {
    for (size_t i = 0; context->workspaces != NULL && i < context->settings.options.threads; i++) {
        lzg_workspace *workspace = &context->workspaces[i];
        lzg_parser_free(&workspace->lossless.parser);
        lzg_buffer_free(&workspace->lossless.symbols);
        lzg_buffer_free(&workspace->lossy.search);
        lzg_buffer_free(&workspace->lossy.rows);
    }
    lzg_release(context->resources, context->workspaces);
}

void lzgif_encoder_destroy(lzgif_encoder *encoder) {
    if (encoder == NULL) {
        return;
    }
    atomic_store(&encoder->must_stop, true);
    lzg_pool_stop(&encoder->pool);
    while (encoder->oldest != NULL) {
        lzg_job *job = encoder->oldest;
        encoder->oldest = job->next;
        lzg_job_free(job);
    }
    free_workspaces(&encoder->context);
    lzg_canvas_free(&encoder->context.canvas, &encoder->resources);
    lzg_timeline_free(&encoder->timeline);
    lzg_picture_release(encoder->before);
    lzg_picture_release(encoder->first);
    lzgif_writer_destroy(encoder->writer);
    lzg_buffer_free(&encoder->packed);
    lzg_buffer_free(&encoder->extensions[0]);
    lzg_buffer_free(&encoder->extensions[1]);
    lzg_release(&encoder->resources, encoder);
}
