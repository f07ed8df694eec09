/* source -> edits, resolved -> candidates -> the best -> result */
#include "lzgif/convert.h"

#include "convert/conversion.h"
#include "convert/fit.h"

struct lzgif_converter {
    lzgif_resources resources;
    lzg_account account;
    lzgif_write_fn *write;
    void *write_context;
    lzg_conversion job;
    lzg_play play;       /* of a source that is played once */
    lzgif_status status; /* LZGIF_NEED_INPUT until it has ended */
};

/* A lone frame with no time of its own gets no delay. */
static uint64_t duration_of(const lzg_conversion *job) {
    const lzgif_progress *progress = &job->choice.best.outcome.progress;
    const bool is_edited = job->choice.gif == NULL && progress->duration_us > 0;
    return is_edited ? job->edited.tally.duration_us : progress->duration_us;
}

static uint32_t warnings_of(const lzg_conversion *job) {
    const lzg_outcome *outcome = &job->choice.best.outcome;
    const bool drops = job->edited.tally.has_short_frame && outcome->progress.frames_dropped > 0;
    const bool is_low =
        outcome->is_limited && !job->options.shrink && outcome->progress.quality < LOW_QUALITY;
    return job->choice.warnings | (drops ? LZGIF_WARNING_DROPPED_FRAMES : 0U) |
           (is_low ? LZGIF_WARNING_LOW_QUALITY : 0U) |
           (job->options.exact && outcome->has_soft_edges ? LZGIF_WARNING_SOFT_EDGES : 0U);
}

static void report(const lzg_conversion *job, lzgif_status status, lzgif_convert_result *result) {
    const lzg_outcome *outcome = &job->choice.best.outcome;
    const lzg_shrinking shrunk = outcome->is_limited ? job->limits.chosen : (lzg_shrinking){0};
    const uint64_t tick_us = shrunk.tick_us;
    lzgif_convert_result whole = {.size = outcome->size,
                                  .frame_count = outcome->progress.frames_written,
                                  .edited_frames = outcome->progress.frames_done,
                                  .dropped_frames = outcome->progress.frames_dropped,
                                  .duration_us = duration_of(job),
                                  .width = outcome->width,
                                  .height = outcome->height,
                                  .quality = outcome->progress.quality,
                                  .oddities = job->gif.info.oddities,
                                  .warnings = warnings_of(job),
                                  .fps = tick_us > 0 ? 1e6 / (double)tick_us : 0};
    whole.is_exact = outcome->is_exact && !outcome->has_soft_edges && tick_us == 0 &&
                     shrunk.width == 0 && (whole.warnings & LZGIF_WARNING_DROPPED_FRAMES) == 0;
    if (status == LZGIF_ERROR_DOES_NOT_FIT) {
        lzg_advise(&whole, job->options.max_size);
    }
    lzg_fill_sized(result, &whole, sizeof whole);
}

static lzgif_status start_streaming(lzgif_converter *converter) {
    lzg_conversion *job = &converter->job;
    lzg_streamer *streamer = &job->edited.streamer;
    lzg_fit *fit = &job->choice.fit;
    if (job->options.exact) {
        lzg_set_exact_only(&fit->settings);
    }
    lzgif_status status = lzg_settle_palette(fit);
    if (status == LZGIF_OK) {
        const bool has_rival = job->choice.may_be_exact && !fit->settings.prefers_exact;
        status = lzg_streamer_start(streamer, &fit->settings, has_rival, converter->write,
                                    converter->write_context);
    }
    return status == LZGIF_OK ? lzg_play_start(&converter->play, &job->edited, streamer->encoder)
                              : status;
}

static lzgif_status choose(lzg_conversion *job) {
    job->choice.make_lossy = lzg_make_lossy_within_limits;
    job->choice.lossy_context = &job->limits;
    job->limits.source = &job->edited;
    job->limits.shrinks = job->options.shrink;
    return lzg_choose(&job->choice);
}

/* Leaves the result, or what is left to write of it, in the choice's `best`. */
static lzgif_status make_gif(lzgif_converter *converter) {
    lzg_conversion *job = &converter->job;
    lzgif_status status = LZGIF_OK;
    if (converter->play.source == NULL) {
        status = lzg_conversion_prepare(job);
        if (status != LZGIF_OK || !lzg_conversion_streams(job)) {
            return status == LZGIF_OK ? choose(job) : status;
        }
        status = start_streaming(converter);
    }
    status = status == LZGIF_OK ? lzg_play_on(&converter->play) : status;
    return status == LZGIF_NEED_INPUT
               ? status
               : lzg_streamer_finish(&job->edited.streamer, status, &job->choice.best);
}

static lzgif_status run(lzgif_converter *converter) {
    lzg_conversion *job = &converter->job;
    lzg_choice *choice = &job->choice;
    const lzgif_status status = make_gif(converter);
    if (status != LZGIF_OK) {
        choice->warnings = status == LZGIF_ERROR_INEXACT ? LZGIF_WARNING_INEXACT : 0;
        return status;
    }
    choice->best.outcome.progress.bytes = choice->best.outcome.size;
    return job->options.exact && warnings_of(job) != 0
               ? LZGIF_ERROR_INEXACT
               : lzg_deliver(&choice->fit.settings, &choice->best, converter->write,
                             converter->write_context);
}

lzgif_status lzgif_converter_create(const lzgif_source *source,
                                    const lzgif_convert_options *options, lzgif_write_fn *write,
                                    void *write_context, lzgif_converter **converter) {
    lzgif_convert_options copy;
    lzgif_encoder_options encoding;
    lzgif_resources resources;
    lzg_account account;
    if (converter == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *converter = NULL;
    if (write == NULL || !lzg_copy_sized(&copy, sizeof copy, options) ||
        !lzg_copy_sized(&encoding, sizeof encoding, copy.encoding) ||
        !lzg_resolve_resources(&resources, &account, encoding.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_converter *made = lzg_allocate_zeroed(&resources, 1, sizeof *made);
    if (made == NULL) {
        return lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    }
    lzg_move_resources(&made->resources, &made->account, &resources, &account);
    made->write = write;
    made->write_context = write_context;
    made->status = LZGIF_NEED_INPUT;
    made->job.options = copy;
    made->job.encoding = encoding;
    made->job.resources = made->job.encoding.resources = &made->resources;
    const lzgif_status status =
        lzg_conclude(&made->resources, lzg_conversion_open(&made->job, source));
    if (status != LZGIF_OK) {
        lzgif_converter_destroy(made);
        return status;
    }
    *converter = made;
    return LZGIF_OK;
}

lzgif_status lzgif_converter_run(lzgif_converter *converter, lzgif_convert_result *result) {
    if (converter == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (converter->status == LZGIF_NEED_INPUT) {
        converter->status = lzg_conclude(&converter->resources, run(converter));
    }
    report(&converter->job, converter->status, result);
    return converter->status;
}

void lzgif_converter_destroy(lzgif_converter *converter) {
    if (converter != NULL) {
        lzg_play_free(&converter->play);
        lzg_conversion_close(&converter->job);
        lzg_release(&converter->resources, converter);
    }
}

lzgif_status lzgif_convert(const lzgif_source *source, const lzgif_convert_options *options,
                           lzgif_write_fn *write, void *write_context,
                           lzgif_convert_result *result) {
    lzgif_converter *converter = NULL;
    lzg_fill_sized(result, &(lzgif_convert_result){0}, sizeof *result);
    lzgif_status status = lzgif_converter_create(source, options, write, write_context, &converter);
    if (status == LZGIF_OK &&
        (status = lzgif_converter_run(converter, result)) == LZGIF_NEED_INPUT) {
        status =
            lzg_refuse(converter->resources.failure, "read", "has to wait for each frame", NULL);
    }
    lzgif_converter_destroy(converter);
    return status;
}
