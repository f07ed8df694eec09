/* There are three ways to lose bytes, and each has its loss. That of a smaller picture is measured
 * by shrinking a few frames and enlarging them again, so text keeps its width and soft film does
 * not. That of fewer frames is measured between neighbours, so slow motion gives them up first.
 * That of a lower quality follows from the share of its usual bytes that the limit leaves.
 * The choice is the mix with the least sum. */
#include "convert/shrink_model.h"

#include "base/logarithm.h"
#include "convert/fit.h"
#include "edit/geometry.h"
#include "gif/format.h"

enum {
    /* A mean squared error of 1. */
    LOSS_UNIT = 256,
    /* Pixels of each frame that are compared. */
    SAMPLES = 2048,
    /* Scales are tried on frames 0, 8, 64 and so on. */
    SCALE_TRIAL_SPACING = 8,
    SCALES_PER_OCTAVE = 16,
    LEAST_WIDTH = 16,
    /* Fewer frames a second are a slide show. */
    LEAST_FPS = 6,
    /* Nothing is shrunk while the limit leaves room for this quality. */
    FAIR_QUALITY = 50,

    /* Powers are in tenths. Bytes follow these of the width and of the frame rate, since what is
       left changes more. */
    WIDTH_POWER = 17,
    RATE_POWER = 8,
    /* The loss of film at the default quality, and the power of the bytes by which it falls. */
    USUAL_LOSS = 23,
    LOSS_POWER = 14,
    /* A late frame is seen as judder, not as error. That grows with the root of the error, and with
       a power of the seconds that each frame is held longer. So 12 frames a second come soon, and 6
       late. */
    JUDDER_WEIGHT = 55,
    JUDDER_POWER = 15
};

typedef struct frame_samples {
    uint8_t rgb[SAMPLES][ALPHA]; /* premultiplied */
} frame_samples;

typedef struct measuring {
    lzg_shrink_model *model;
    frame_samples *recent; /* of the last frames, and one more to spare */
    lzg_buffer times;
    lzg_buffer pixels[2];
    uint64_t duration_us;
    uint64_t next_trial;
    int64_t trials;
} measuring;

static void take_samples(const lzg_edit_frame *frame, frame_samples *samples) {
    for (size_t i = 0; i < SAMPLES; i++) {
        const uint8_t *rgba = scattered_pixel(frame, i);
        for (size_t k = 0; k < ALPHA; k++) {
            samples->rgb[i][k] = saturate_u8(rgba[k] * rgba[ALPHA] / UINT8_MAX);
        }
    }
}

static int64_t loss_between(const frame_samples *a, const frame_samples *b) {
    int64_t squares = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        squares += squares_between(a->rgb[i], b->rgb[i], ALPHA);
    }
    return squares * LOSS_UNIT / SAMPLES / ALPHA;
}

static uint32_t width_at_level(uint32_t width, int32_t level) {
    return saturate_u32(exp2_fixed(saturate_i32(width), level));
}

static lzgif_status add_scale_losses(measuring *job, const lzg_edit_frame *frame,
                                     const frame_samples *exact) {
    frame_samples *samples = &job->recent[MOST_FRAME_STEP];
    for (int32_t i = 1; i < MEASURED_SCALES; i++) {
        const uint32_t width = max_u32(width_at_level(frame->size.width, -i * OCTAVE / 2), 1);
        lzg_edit_frame blurred = *frame;
        lzgif_status status = lzg_resize_frame(&blurred, lzg_size_at_width(frame->size, width),
                                               LZGIF_FILTER_SMOOTH, &job->pixels[0]);
        if (status == LZGIF_OK) {
            status = lzg_resize_frame(&blurred, frame->size, LZGIF_FILTER_SMOOTH, &job->pixels[1]);
        }
        if (status != LZGIF_OK) {
            return status;
        }
        take_samples(&blurred, samples);
        job->model->scale_losses[i] += loss_between(exact, samples);
    }
    job->trials++;
    job->next_trial = SCALE_TRIAL_SPACING * max_u64(job->next_trial, 1);
    return LZGIF_OK;
}

static lzgif_status measure(measuring *job, const lzg_edit_frame *frame) {
    lzg_shrink_model *model = job->model;
    const uint64_t number = model->frames++;
    frame_samples *now = &job->recent[number % MOST_FRAME_STEP];
    take_samples(frame, now);
    for (size_t lag = 1; lag < MOST_FRAME_STEP && lag <= number; lag++) {
        model->lag_losses[lag] += loss_between(now, &job->recent[(number - lag) % MOST_FRAME_STEP]);
    }
    model->width = frame->size.width;
    job->duration_us += frame->duration_us;
    if (!lzg_buffer_append(&job->times, &frame->duration_us, sizeof frame->duration_us)) {
        return LZGIF_ERROR_MEMORY;
    }
    return number == job->next_trial && !model->keeps_width ? add_scale_losses(job, frame, now)
                                                            : LZGIF_OK;
}

/* It is found bit by bit, as the highest value that no more than half of them lie under. */
static uint64_t median_of(const uint64_t *values, size_t count) {
    uint64_t median = 0;
    for (uint64_t bit = UINT64_C(1) << 63; bit > 0; bit /= 2) {
        size_t under = 0;
        for (size_t i = 0; i < count; i++) {
            under += values[i] < (median | bit);
        }
        median |= under <= (count - 1) / 2 ? bit : 0;
    }
    return median;
}

/* Turns the sums into means. A pause has no frames to drop, so lags count for their time only. */
static void conclude(const measuring *job) {
    lzg_shrink_model *model = job->model;
    const size_t count = job->times.size / sizeof(uint64_t);
    model->usual_us = count > 1 ? median_of(buffer_items(&job->times), count) : 0;
    const uint64_t ticks = model->usual_us > 0 ? job->duration_us / model->usual_us : 1;
    for (size_t i = 0; i < MEASURED_SCALES; i++) {
        model->scale_losses[i] /= max_i64(job->trials, 1);
    }
    for (size_t i = 0; i < MOST_FRAME_STEP; i++) {
        model->lag_losses[i] /= low_u32(min_u64(ticks, UINT32_MAX));
    }
}

lzgif_status lzg_measure_frames(lzg_shrink_model *model, lzg_editor *editor) {
    const lzgif_resources *resources = editor->settings.resources;
    const lzg_buffer empty = {.resources = resources};
    *model = (lzg_shrink_model){.keeps_width = editor->settings.edits.fit != LZGIF_FIT_INSIDE};
    measuring job = {model, lzg_allocate(resources, MOST_FRAME_STEP + 1, sizeof(frame_samples)),
                     empty, .pixels = {empty, empty}};
    const lzg_frames frames = lzg_editor_play(editor);
    lzg_edit_frame frame;
    lzgif_status status = job.recent != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
    while (status == LZGIF_OK && (status = read_frame(frames, &frame)) == LZGIF_OK) {
        status = measure(&job, &frame);
    }
    if (status == LZGIF_FINISHED) {
        conclude(&job);
    }
    lzg_release(resources, job.recent);
    lzg_buffer_free(&job.times);
    lzg_buffer_free(&job.pixels[0]);
    lzg_buffer_free(&job.pixels[1]);
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}

static int32_t scale_level(const lzg_shrink_model *model, lzg_shrinking shrinking) {
    return shrinking.width > 0 ? log2_fixed(shrinking.width) - log2_fixed(model->width) : 0;
}

/* Of the share of the bytes that is left. */
static int32_t shrunk_level(const lzg_shrink_model *model, lzg_shrinking shrinking) {
    const uint64_t usual_us = max_u64(model->usual_us, GIF_SHORTEST_US);
    const int32_t rate = log2_fixed(usual_us) - log2_fixed(max_u64(shrinking.tick_us, usual_us));
    return (WIDTH_POWER * scale_level(model, shrinking) + RATE_POWER * rate) / 10;
}

/* Of the share of the default quality's bytes that it takes. */
static int32_t quality_level(uint32_t quality) {
    return lzg_usual_size_level(low_u8(quality) * QUALITY_STEP) -
           lzg_usual_size_level(LZGIF_DEFAULT_QUALITY * QUALITY_STEP);
}

void lzg_learn_size(lzg_shrink_model *model, lzg_shrinking shrinking, int32_t size_level,
                    uint32_t quality) {
    model->size_level = size_level - quality_level(quality) - shrunk_level(model, shrinking);
}

/* The least resampling already blurs sharp edges, so the loss starts steeply. Past the last that
 * was measured, the line goes on. */
static int64_t scale_loss(const lzg_shrink_model *model, int32_t scale) {
    const int32_t steps = -2 * scale;
    const int32_t place = max_i32(steps, sqrt_fixed((int64_t)steps * OCTAVE));
    const int32_t below = min_i32(place / OCTAVE, MEASURED_SCALES - 2);
    const int64_t *losses = &model->scale_losses[below];
    return losses[0] +
           (place - below * OCTAVE) * max_i64(losses[1] - losses[0], LOSS_UNIT) / OCTAVE;
}

static int64_t lag_loss(const lzg_shrink_model *model, uint32_t step) {
    int64_t sum = 0;
    for (size_t lag = 0; lag < step; lag++) {
        sum += model->lag_losses[lag];
    }
    const int32_t longer = log2_fixed((step - 1) * model->usual_us) - log2_fixed(SECOND_US);
    const int32_t root = sqrt_fixed(sum / step * LOSS_UNIT);
    return exp2_fixed(JUDDER_WEIGHT * root, JUDDER_POWER * longer / 10);
}

/* An error in a smaller picture covers more of the subject. */
static int64_t quality_loss(int32_t room, int32_t scale) {
    return exp2_fixed(USUAL_LOSS * LOSS_UNIT, -LOSS_POWER * min_i32(room, 0) / 10 - scale / 2);
}

/* INT64_MAX if the limit leaves too low a quality. */
static int64_t loss_of(const lzg_shrink_model *model, lzg_shrinking mix, uint32_t step,
                       uint64_t max_size) {
    const int32_t scale = scale_level(model, mix);
    const int32_t room = log2_fixed(max_size) - model->size_level - shrunk_level(model, mix);
    return room < quality_level(LOW_QUALITY)
               ? INT64_MAX
               : scale_loss(model, scale) + lag_loss(model, step) + quality_loss(room, scale);
}

static bool allows_step(const lzg_shrink_model *model, uint32_t step) {
    return step == 1 || (step <= MOST_FRAME_STEP && model->usual_us > 0 &&
                         model->usual_us * step * LEAST_FPS <= SECOND_US + SECOND_US / 1000);
}

lzg_shrinking lzg_choose_shrinking(const lzg_shrink_model *model, uint64_t max_size) {
    lzg_shrinking best = {0};
    const bool has_room = log2_fixed(max_size) - model->size_level >= quality_level(FAIR_QUALITY);
    int64_t least = has_room ? 0 : INT64_MAX;
    for (uint32_t step = 1; allows_step(model, step); step++) {
        lzg_shrinking mix = {0, step > 1 ? model->usual_us * step : 0};
        for (int32_t i = 1; i == 1 || (mix.width >= LEAST_WIDTH && !model->keeps_width); i++) {
            const int64_t loss = loss_of(model, mix, step, max_size);
            /* If nothing is expected to fit, the last and smallest is tried. */
            if (loss < least || least == INT64_MAX) {
                least = loss;
                best = mix;
            }
            mix.width = width_at_level(model->width, -i * OCTAVE / SCALES_PER_OCTAVE) & ~1U;
        }
    }
    return best;
}
