/* Frames wait in the timeline until enough of their future is known. They are denoised, wait again,
 * become jobs for the pool, and are written in order. Nothing that is decided for a job depends on
 * how far the workers have got with earlier ones. */
#include "encode/pipeline.h"

#include "encode/assemble.h"
#include "encode/disposal.h"
#include "encode/plan.h"
#include "gif/format.h"
#include "gif/writer.h"

lzgif_status lzg_report_progress(lzgif_encoder *encoder) {
    const lzgif_encoder_options *options = &encoder->context.settings.options;
    const int32_t quality = encoder->is_lossy ? encoder->context.settings.quality : BEST_QUALITY;
    encoder->progress.quality = whole_quality(quality);
    encoder->progress.frames_dropped = encoder->timeline.dropped_frames;
    encoder->progress.bytes = encoder->writer != NULL ? lzg_writer_size(encoder->writer) : 0;
    if (!atomic_load(&encoder->must_stop) && options->on_progress != NULL &&
        !options->on_progress(options->context, &encoder->progress)) {
        atomic_store(&encoder->must_stop, true);
    }
    return atomic_load(&encoder->must_stop) ? LZGIF_ERROR_CANCELLED : LZGIF_OK;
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
            lzg_report_progress(encoder);
        }
        encoder->progress.next_frame = (double)(i + 1) / (double)job->strip_count;
        if (!job->tasks[i].is_encoded ||
            (i + 1 < job->strip_count && lzg_report_progress(encoder) != LZGIF_OK)) {
            return failure_of(encoder);
        }
    }
    return LZGIF_OK;
}

static lzgif_status write_oldest_job(lzgif_encoder *encoder) {
    lzg_job *job = encoder->oldest;
    const lzg_coded_frame coded = {&job->frame, &job->palette, job->strips, job->strip_count,
                                   !encoder->context.global.is_only};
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
    encoder->progress.frames_lossy += job->is_lossy;
    encoder->oldest = job->next;
    encoder->job_count--;
    lzg_job_free(job);
    if (encoder->rate_control != NULL &&
        !lzg_rate_control_record(encoder->rate_control, encoder->progress.frames_done,
                                 lzg_writer_size(encoder->writer))) {
        return LZGIF_ERROR_MEMORY;
    }
    return lzg_report_progress(encoder);
}

/* Gives the frame its source, its future and its canvas, with their references. */
static void describe_next_frame(lzgif_encoder *encoder, lzg_frame *frame, bool takes_half) {
    const lzgif_encoder_options *options = &encoder->context.settings.options;
    lzg_timeline *timeline = &encoder->timeline;
    frame->before = encoder->before;
    frame->source = lzg_timeline_take(timeline, takes_half);
    frame->future_count = min_size(timeline->ready, encoder->lookahead);
    frame->is_first = encoder->frames_started == 0;
    frame->is_whole = options->whole_frames;
    frame->follows_disposal = encoder->has_disposed || frame->is_whole;
    frame->wants_interlace = options->interlace || (options->interlace_first && frame->is_first);
    for (size_t i = 0; i < frame->future_count; i++) {
        frame->future[i] = timeline->frames[i];
        picture_share(frame->future[i].picture);
    }
    frame->usual_delay = encoder->usual_delay;
    if (frame->is_first && frame->source.picture->has_holes && options->plays != 1) {
        encoder->first = picture_share(frame->source.picture);
    }
    encoder->before = NULL;
    encoder->frames_started = frame->source.frames_added;
}

static bool choose_move(const lzgif_encoder *encoder, lzg_move *move) {
    const lzg_timeline *timeline = &encoder->timeline;
    const lzg_disposal_task task = {
        .before = encoder->before,
        .frames = timeline->frames,
        .count = min_size(timeline->ready, encoder->lookahead + 1),
        .is_first = encoder->frames_started == 0,
        .is_lossy = encoder->is_lossy,
        .may_split = !timeline->keeps_duplicates,
    };
    const lzg_settings *settings = &encoder->context.settings;
    *move = MOVE_COVER;
    return settings->follows_original || settings->options.whole_frames ||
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
    const bool may_be_less = picture->has_holes && !encoder->context.settings.options.whole_frames;
    const lzg_frame frame = {.before = encoder->before,
                             .source.picture = picture,
                             .rect = may_be_less ? lzg_changed_rect(encoder->before, picture)
                                                 : picture_rect(picture)};
    return lzg_fits_exactly(&frame, &encoder->context);
}

/* Denoises the first frame that is not ready, by as many frames as are `known` from it on. */
static lzgif_status ready_next_frame(lzgif_encoder *encoder, size_t known) {
    const lzg_settings *settings = &encoder->context.settings;
    lzg_timeline *timeline = &encoder->timeline;
    const lzg_source_frame *frames = &timeline->frames[timeline->ready];
    const bool is_first = timeline->ready == 0;
    ASSERT(!is_first || encoder->frames_started == 0);
    encoder->is_lossy = encoder->is_lossy || (is_first && !first_frame_fits(encoder));
    lzg_denoise_task task = {.held = is_first ? NULL : frames[-1].picture,
                             .frames = frames,
                             .count = min_size(known, encoder->denoise_ahead + 1)};
    for (size_t i = 0; i < task.count; i++) {
        encoder->usual_delay = min_u64(encoder->usual_delay, frames[i].delay);
    }
    task.usual_delay = encoder->usual_delay;
    task.lambda = encoder->is_lossy
                      ? lzg_next_lambda(&encoder->rate, settings->lambda, frames, task.count)
                      : settings->lambda;
    const bool is_kept = !encoder->is_lossy || settings->lossy.is_best || (is_first && known == 1);
    lzg_picture *picture =
        is_kept ? picture_share(frames->picture) : lzg_denoise(&encoder->denoiser, &task);
    if (picture == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    lzg_timeline_ready(timeline, picture, task.lambda);
    return LZGIF_OK;
}

static bool awaits_checkpoint(const lzgif_encoder *encoder) {
    return encoder->rate_control != NULL &&
           lzg_checkpoint_is_due(encoder->rate_control, encoder->frames_started);
}

/* The frames that are denoised already follow the new quality in their search. */
static void pass_checkpoint(lzgif_encoder *encoder) {
    lzg_settings *settings = &encoder->context.settings;
    const int32_t old_lambda = settings->lambda;
    lzg_set_quality(settings,
                    lzg_quality_at_checkpoint(encoder->rate_control, encoder->frames_started,
                                              lzg_writer_size(encoder->writer)));
    for (size_t i = 0; i < encoder->timeline.ready; i++) {
        lzg_source_frame *frame = &encoder->timeline.frames[i];
        frame->lambda = lzg_scaled_lambda(frame->lambda, settings->lambda, old_lambda);
    }
}

/* Starts the next job, or does what has to come before that. */
static lzgif_status advance(lzgif_encoder *encoder) {
    if (encoder->oldest != NULL && (encoder->job_count >= encoder->max_jobs ||
                                    refits_global(encoder->oldest) || awaits_checkpoint(encoder))) {
        return write_oldest_job(encoder);
    }
    if (awaits_checkpoint(encoder)) {
        pass_checkpoint(encoder);
    }
    return start_job(encoder);
}

/* Until the timeline is closed, its last frame may change, and the last that is ready may grow
 * longer. */
static lzgif_status work(lzgif_encoder *encoder, bool is_closed) {
    const lzg_timeline *timeline = &encoder->timeline;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK) {
        const size_t waiting = timeline->count - timeline->ready;
        if (timeline->ready > (is_closed && waiting == 0 ? 0 : encoder->lookahead + 1)) {
            status = advance(encoder);
        } else if (waiting > (is_closed ? 0 : encoder->denoise_ahead + 1)) {
            status = ready_next_frame(encoder, is_closed ? waiting : waiting - 1);
        } else {
            break;
        }
    }
    return status;
}

lzgif_status lzg_add_picture(lzgif_encoder *encoder, lzg_picture *picture, uint64_t duration_us) {
    lzg_timeline_add(&encoder->timeline, picture, duration_us);
    return work(encoder, false);
}

lzgif_status lzg_write_the_rest(lzgif_encoder *encoder) {
    if (encoder->timeline.frames_added == 0) {
        return LZGIF_ERROR_NO_PICTURE;
    }
    lzg_timeline_close(&encoder->timeline);
    lzgif_status status = work(encoder, true);
    while (status == LZGIF_OK && encoder->oldest != NULL) {
        status = write_oldest_job(encoder);
    }
    if (status == LZGIF_OK) {
        status = write_extensions(encoder->writer, &encoder->extensions[1]);
    }
    return status == LZGIF_OK ? lzgif_writer_finish(encoder->writer) : status;
}
