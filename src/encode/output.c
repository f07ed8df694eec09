#include "encode/output.h"

#include "encode/assemble.h"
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
        if (is_slight(job)) {
            job->tasks[i].task.run(job->tasks[i].task.subject, 0);
        }
        while (!is_slight(job) && !lzg_pool_wait(&encoder->pool, &job->tasks[i].task)) {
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

static lzgif_status finish_job(lzgif_encoder *encoder, lzg_job *job) {
    const lzgif_status status = job->is_finished ? LZGIF_OK : wait_for_job(encoder, job);
    if (status != LZGIF_OK || job->is_finished) {
        return status;
    }
    lzg_job_finish(job);
    if (encoder->mender != NULL && job->is_lossy && job->frame.disposal != LZGIF_DISPOSE_RESTORE) {
        lzg_mender_show(encoder->mender, job->frame.rect, job->symbols, &job->palette);
    }
    return LZGIF_OK;
}

static lzgif_status write_oldest_job(lzgif_encoder *encoder) {
    lzg_job *job = encoder->oldest;
    const lzg_coded_frame coded = {&job->frame, &job->palette, job->strips, job->strip_count,
                                   !encoder->context.global.is_only};
    lzgif_status status = finish_job(encoder, job);
    if (status == LZGIF_OK && job->frame.is_first) {
        status = begin_file(encoder, job);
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
    encoder->progress.duration_us += job->frame.source.delay * GIF_DELAY_US;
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

/* A job that is awaited is the newest, so all before it are due too. */
static bool is_due(const lzgif_encoder *encoder, const lzg_job *job) {
    return is_awaited(encoder->newest) ||
           (encoder->mender != NULL && job->start + MEND_LAG <= encoder->now);
}

lzgif_status lzg_finish_due_jobs(lzgif_encoder *encoder) {
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && encoder->oldest != NULL && is_due(encoder, encoder->oldest)) {
        if (encoder->oldest == encoder->newest) {
            return finish_job(encoder, encoder->oldest);
        }
        status = write_oldest_job(encoder);
    }
    return status;
}

/* A checkpoint of rate control needs the size of all that went before. A slight job is done and
 * written at once, so that its pictures can be used again. */
lzgif_status lzg_make_room_for_job(lzgif_encoder *encoder) {
    lzg_rate_control *control = encoder->rate_control;
    const bool is_checkpoint =
        control != NULL && lzg_checkpoint_is_due(control, encoder->frames_started);
    const size_t most = encoder->mender != NULL ? encoder->max_mended_jobs : encoder->max_jobs;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && encoder->oldest != NULL &&
           (encoder->job_count >= (is_checkpoint ? 1 : most) || is_slight(encoder->oldest))) {
        status = write_oldest_job(encoder);
    }
    if (status == LZGIF_OK && is_checkpoint) {
        lzg_set_quality(&encoder->context.settings,
                        lzg_quality_at_checkpoint(control, encoder->frames_started,
                                                  lzg_writer_size(encoder->writer)));
    }
    return status;
}

lzgif_status lzg_finish_file(lzgif_encoder *encoder) {
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && encoder->oldest != NULL) {
        status = write_oldest_job(encoder);
    }
    if (status == LZGIF_OK) {
        status = write_extensions(encoder->writer, &encoder->extensions[1]);
    }
    return status == LZGIF_OK ? lzgif_writer_finish(encoder->writer) : status;
}
