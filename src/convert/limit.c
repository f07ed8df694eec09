#include "convert/limit.h"

#include "base/logarithm.h"
#include "convert/fit.h"
#include "convert/shrink_model.h"
#include "edit/geometry.h"

enum {
    /* A resized GIF goes lower only to stay under its source's size. */
    LEAST_RESIZED_QUALITY = 9,
    /* A trial at half the width costs a third of a pass. Narrower pictures say too little. */
    LEAST_TRIAL_WIDTH = 100,
    /* One correction of the estimate is usually enough, and each takes a whole search. */
    MOST_CHOICES = 4,
    /* What a frame takes however small it is, in bytes. */
    LEAST_FRAME_SIZE = 32,
    /* Advice aims this far under the limit, in hundredths, so that to follow it succeeds. */
    ADVISED_SHARE = 80,
    /* A frame rate that leaves fewer frames is no advice. */
    LEAST_ADVISED_FRAMES = 4
};

static lzgif_status search(lzg_fit fit, uint64_t max_size, lzg_candidate *lossy) {
    fit.max_size = max_u64(max_size, 1);
    return lzg_fit_to_size(&fit, lossy, NULL);
}

/* If even the source's size cannot be met, it is no reason to lose anything. */
static lzgif_status make_suiting(const lzg_limits *limits, const lzg_fit *fit,
                                 lzg_candidate *lossy) {
    lzgif_status status = search(*fit, limits->suiting_size, lossy);
    if (status == LZGIF_ERROR_DOES_NOT_FIT ||
        (status == LZGIF_OK && lossy->outcome.progress.quality < LEAST_RESIZED_QUALITY)) {
        lzg_fit rough = *fit;
        lzg_set_quality(&rough.settings, LEAST_RESIZED_QUALITY * QUALITY_STEP);
        status = search(rough, limits->source_size - 1, lossy);
    }
    return status == LZGIF_ERROR_DOES_NOT_FIT ? lzg_encode_in_memory(fit, lossy) : status;
}

/* `first` gets the outcome of a plain pass, if the caller's limit has had to be searched for. */
static lzgif_status make_unshrunk(lzg_limits *limits, const lzg_fit *fit, lzg_candidate *lossy,
                                  lzg_outcome *first) {
    const uint64_t max_size = fit->max_size > 0 ? fit->max_size : UINT64_MAX;
    if (limits->suiting_size > 0 && limits->suiting_size < max_size) {
        const lzgif_status status = make_suiting(limits, fit, lossy);
        lossy->outcome.is_limited = false;
        if (status != LZGIF_OK || lossy->outcome.size <= max_size) {
            return status;
        }
    }
    return fit->max_size > 0 ? lzg_fit_to_size(fit, lossy, first)
                             : lzg_encode_in_memory(fit, lossy);
}

static lzg_fit shrunk_fit(lzg_edited_source *source, lzg_fit fit, lzg_shrinking shrinking,
                          const lzg_shrink_model *model) {
    lzgif_encoder_options *options = &fit.settings.options;
    const lzg_size full = {options->width, options->height};
    const lzg_size size = shrinking.width > 0 ? lzg_size_at_width(full, shrinking.width) : full;
    source->shrinking = shrinking;
    source->expected_frames = shrinking.tick_us > 0
                                  ? model->frames / (shrinking.tick_us / model->usual_us) + 1
                                  : model->frames;
    options->width = size.width;
    options->height = size.height;
    fit.replay = lzg_replay_edited;
    fit.context = source;
    fit.settings.global = shrinking.width > 0 ? NULL : fit.settings.global;
    return fit;
}

static lzgif_status estimate_size(lzg_edited_source *source, const lzg_fit *fit,
                                  lzg_shrink_model *model) {
    const uint32_t half = model->keeps_width ? 0 : model->width / 2;
    const lzg_shrinking trial = {.width = half >= LEAST_TRIAL_WIDTH ? half : 0};
    lzg_fit plain = shrunk_fit(source, *fit, trial, model);
    lzg_collector counter = {0};
    lzg_outcome outcome;
    lzg_set_quality(&plain.settings, LZGIF_DEFAULT_QUALITY * QUALITY_STEP);
    const lzgif_status status = lzg_run_pass(&plain, 0, &counter, &outcome);
    lzg_learn_size(model, trial, log2_fixed(outcome.size), LZGIF_DEFAULT_QUALITY);
    return status;
}

/* Text gains little from the lowest qualities, so the source's own two sizes say more than the
 * usual curve would. */
static int32_t level_at_low_quality(const lzg_outcome *plain, const lzg_outcome *reached) {
    const int32_t quality = low_u8(reached->progress.quality);
    const int32_t span = max_i32(low_u8(plain->progress.quality) - quality, 1);
    const int32_t rise = log2_fixed(plain->size) - log2_fixed(reached->size);
    return log2_fixed(reached->size) + rise * min_i32(LOW_QUALITY - quality, span) / span;
}

/* A choice that fits only at a low quality, or not at all, corrects the model for the next. */
static lzgif_status shrink_to_fit(lzg_limits *limits, const lzg_fit *fit, lzg_candidate *lossy) {
    lzg_edited_source *source = limits->source;
    lzg_shrink_model model;
    lzgif_status status = lzg_measure_frames(&model, &source->editor);
    status = status == LZGIF_OK ? estimate_size(source, fit, &model) : status;
    for (size_t i = 0;
         i < MOST_CHOICES && (status == LZGIF_OK || status == LZGIF_ERROR_DOES_NOT_FIT); i++) {
        const lzg_shrinking choice = lzg_choose_shrinking(&model, fit->max_size);
        if (i > 0 && choice.width == source->shrinking.width &&
            choice.tick_us == source->shrinking.tick_us) {
            break;
        }
        const lzg_fit shrunk = shrunk_fit(source, *fit, choice, &model);
        lzg_outcome plain = {0};
        status = choice.width > 0 || choice.tick_us > 0
                     ? lzg_fit_to_size(&shrunk, lossy, &plain)
                     : make_unshrunk(limits, &shrunk, lossy, &plain);
        const uint32_t quality = lossy->outcome.progress.quality;
        limits->chosen = choice;
        lossy->outcome.is_limited |= choice.width > 0 || choice.tick_us > 0;
        if (status == LZGIF_OK && (plain.size <= fit->max_size || quality >= LOW_QUALITY / 2)) {
            break;
        }
        lzg_learn_size(&model, choice, level_at_low_quality(&plain, &lossy->outcome), LOW_QUALITY);
    }
    source->shrinking = (lzg_shrinking){0};
    source->expected_frames = model.frames;
    return status;
}

lzgif_status lzg_make_lossy_within_limits(void *context, const lzg_fit *fit, lzg_candidate *lossy) {
    lzg_limits *limits = context;
    return limits->shrinks && fit->max_size > 0 ? shrink_to_fit(limits, fit, lossy)
                                                : make_unshrunk(limits, fit, lossy, NULL);
}

/* Bytes fall about as the width does, not the area, since a smaller picture has finer detail. And
 * they fall as the root of the frame rate, since what is left changes more. */
void lzg_advise(lzgif_convert_result *result, uint64_t max_size) {
    const uint64_t aim = rescale(max_size, ADVISED_SHARE, 100);
    const uint64_t frames = result->edited_frames;
    const uint64_t overhead = LEAST_FRAME_SIZE * frames;
    if (aim > overhead) {
        result->fitting_width =
            low_u32(rescale(aim - overhead, result->width, result->size - overhead));
    }
    const int32_t share = log2_fixed(aim) - log2_fixed(result->size);
    const int32_t rate =
        2 * share + log2_fixed(frames * SECOND_US) - log2_fixed(result->duration_us);
    if (log2_fixed(frames) + share >= log2_fixed(LEAST_ADVISED_FRAMES) && rate >= -OCTAVE) {
        result->fitting_fps = rate >= 0 ? exp2_fixed(1, rate) : 0.5;
    }
}
