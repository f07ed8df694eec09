#include "convert/limit.h"

#include "convert/shrink.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* Below this, a smaller picture looks better. */
    LOW_QUALITY = 30,
    /* A resized GIF goes lower only to stay under its source's size. */
    LEAST_RESIZED_QUALITY = 9,
    /* A trial at half the width costs a third of a pass. Narrower pictures say too little. */
    LEAST_TRIAL_WIDTH = 100,
    /* One correction of the estimate is usually enough, and each takes a whole fit. */
    MOST_CHOICES = 4
};

/* Bytes fall about as the width does, not the area, since a smaller picture has finer detail. */
bool fail_to_fit(const making_options *asked, const gif_summary *summary, uint64_t smallest) {
    const double least_per_frame = 32;
    const double share = 0.8 * (double)asked->encoding.max_size / (double)smallest;
    const double frames = (double)summary->frames;
    const double room = 0.8 * (double)asked->encoding.max_size - least_per_frame * frames;
    const double width =
        room > 0 ? floor(summary->width * room / ((double)smallest - least_per_frame * frames)) : 0;
    const double fps = frames * share >= 4 ? share * share * frames / summary->seconds : 0;
    const char *shrink = asked->encoding.shrinks ? "" : ", or --shrink";
    char *remedy = NULL;
    if (width >= 1 && fps >= 0.5) {
        remedy = format_text("try --width %.0f, or --fps %g%s", width, fps >= 1 ? floor(fps) : 0.5,
                             shrink);
    } else if (width >= 1) {
        remedy = format_text("try --width %.0f%s", width, shrink);
    } else {
        remedy = format_text("no width is small enough%s",
                             summary->frames > 1 ? " without a lower --fps or a shorter --duration"
                                                 : "");
    }
    report_error(asked->common.inputs[0], "even the lowest quality takes %s, which is over %s; %s",
                 describe_size(smallest).text, describe_size(asked->encoding.max_size).text,
                 remedy);
    free(remedy);
    return false;
}

void warn_of_low_quality(const making_options *asked, uint32_t quality) {
    if (asked->encoding.max_size > 0 && !asked->encoding.shrinks && quality < LOW_QUALITY &&
        quality != asked->encoding.quality) {
        report_warning(asked->common.inputs[0],
                       "it fits only at quality %" PRIu32
                       "; --shrink lowers the width or the frame rate instead",
                       quality);
    }
}

/* `size` gets the result's, or the smallest that was reached. */
static lzgif_status fit(conversion *job, const lzgif_encoder_options *options, uint64_t limit,
                        byte_list *gif, uint64_t *size) {
    gif->size = 0;
    return lzgif_encode_to_fit(options, limit, play_source, job, list_write, gif, size);
}

lzgif_status hand_over(lzgif_status status, const byte_list *gif, output_file *output) {
    if (status == LZGIF_OK && !output_write(output, gif->bytes, gif->size)) {
        status = LZGIF_ERROR_WRITE;
    }
    free(gif->bytes);
    return status;
}

static lzgif_status estimate_size(conversion *job, lzgif_encoder_options options,
                                  shrink_model *model) {
    const uint32_t half = job->first.width / 2;
    set_shrinking(job, (shrinking){.width = half >= LEAST_TRIAL_WIDTH ? half : 0}, &options);
    options.quality = LZGIF_DEFAULT_QUALITY;
    const lzgif_status status = lzgif_encode(&options, play_source, job, discard_bytes, NULL);
    learn_size(model, job->shrunk, (double)job->progress.last.bytes, options.quality);
    return status;
}

static void say_what_was_chosen(const conversion *job) {
    char *rate = job->shrunk.fps > 0 ? format_text(" at %.3g frames a second", job->shrunk.fps)
                                     : format_text("%s", "");
    report_note(job->asked->common.inputs[0],
                "to fit, it is %" PRIu32 "x%" PRIu32 "%s, with quality %" PRIu32,
                job->summary->width, job->summary->height, rate, job->progress.last.quality);
    free(rate);
}

/* Text gains little from the lowest qualities, so the source's own two sizes say more than the
 * usual curve would. */
static double size_at_low_quality(const lzgif_progress *plain, uint64_t size, uint32_t quality) {
    const double low = LOW_QUALITY;
    const double way = (low - quality) / fmax((double)plain->quality - quality, 1);
    return (double)size * pow((double)plain->bytes / (double)size, fmin(way, 1));
}

/* A choice that fits only at a low quality, or not at all, corrects the model for the next. */
static lzgif_status shrink_to_fit(conversion *job, lzgif_encoder_options options, byte_list *gif,
                                  uint64_t *size) {
    const uint64_t limit = job->asked->encoding.max_size;
    shrink_model model;
    if (!measure_frames(&model, &job->frames, job->asked)) {
        return LZGIF_ERROR_CANCELLED;
    }
    lzgif_status status = estimate_size(job, options, &model);
    for (size_t i = 0;
         i < MOST_CHOICES && (status == LZGIF_OK || status == LZGIF_ERROR_DOES_NOT_FIT); i++) {
        const shrinking choice = choose_shrinking(&model, limit);
        if (i > 0 && choice.width == job->shrunk.width && choice.fps == job->shrunk.fps) {
            break;
        }
        set_shrinking(job, choice, &options);
        status = fit(job, &options, limit, gif, size);
        const uint32_t quality = status == LZGIF_OK ? job->progress.last.quality : 1;
        if (quality >= LOW_QUALITY / 2 || (status == LZGIF_OK && quality == options.quality)) {
            break;
        }
        learn_size(&model, choice, size_at_low_quality(&job->progress.plain, *size, quality),
                   LOW_QUALITY);
    }
    return status;
}

lzgif_status encode_to_limit(conversion *job, lzgif_encoder_options options, output_file *output) {
    const making_options *asked = job->asked;
    byte_list gif = {0};
    uint64_t size = 0;
    const lzgif_status status = hand_over(
        asked->encoding.shrinks ? shrink_to_fit(job, options, &gif, &size)
                                : fit(job, &options, asked->encoding.max_size, &gif, &size),
        &gif, output);
    if (status == LZGIF_ERROR_DOES_NOT_FIT) {
        fail_to_fit(asked, job->summary, size);
        return LZGIF_ERROR_CANCELLED;
    }
    if (status == LZGIF_OK && asked->encoding.shrinks) {
        say_what_was_chosen(job);
    } else if (status == LZGIF_OK) {
        warn_of_low_quality(asked, job->progress.last.quality);
    }
    return status;
}

/* A list of frames may prove wrong at the source's end, and a pipe cannot take its bytes back. */
lzgif_status encode_plainly(conversion *job, const lzgif_encoder_options *options,
                            output_file *output) {
    if (output->target != NULL || !picks_frames(&job->asked->timing)) {
        return lzgif_encode(options, play_source, job, output_write, output);
    }
    byte_list gif = {0};
    return hand_over(lzgif_encode(options, play_source, job, list_write, &gif), &gif, output);
}

/* Whether it is fair to ask for fewer bytes than the source has. */
static bool compares_with_source(const conversion *job) {
    const making_options *asked = job->asked;
    return job->resized.scale < 1 && !job->resized.has_others && asked->shape.overlay == NULL &&
           !asked->encoding.whole_frames && asked->encoding.palette.count == 0;
}

lzgif_status encode_resized_gif(conversion *job, lzgif_encoder_options options,
                                output_file *output) {
    const uint32_t most = job->asked->encoding.resized_quality;
    const uint32_t suiting = quality_that_suits(&job->resized);
    options.quality = most > 0 && most < suiting ? most : suiting;
    if (!compares_with_source(job)) {
        return encode_plainly(job, &options, output);
    }
    const uint64_t source_size = job->context.gif_bytes * (job->asked->timing.bounce ? 2 : 1);
    const uint64_t limit = (uint64_t)((double)source_size * share_that_suits(&job->resized));
    byte_list gif = {0};
    lzgif_status status = fit(job, &options, limit, &gif, NULL);
    if (status == LZGIF_ERROR_DOES_NOT_FIT ||
        (status == LZGIF_OK && job->progress.last.quality < LEAST_RESIZED_QUALITY)) {
        lzgif_encoder_options rough = options;
        rough.quality = LEAST_RESIZED_QUALITY;
        status = fit(job, &rough, source_size - 1, &gif, NULL);
    }
    if (status == LZGIF_ERROR_DOES_NOT_FIT) {
        status = lzgif_encode(&options, play_source, job, list_write, &gif);
    }
    return hand_over(status, &gif, output);
}
