/* There are three ways to lose bytes, and each has its loss. That of a smaller picture is measured
 * by shrinking a few frames and enlarging them again, so text keeps its width and soft film does
 * not. That of fewer frames is measured between neighbours, so slow motion gives them up first.
 * That of a lower quality follows from the share of its usual bytes that the limit leaves.
 * The choice is the mix with the least sum. */
#include "convert/shrink.h"

#include "input/resize.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Pixels of each frame that are compared. */
    SAMPLES = 2048,
    /* Scales are tried on frames 0, 8, 64 and so on. */
    SCALE_TRIAL_SPACING = 8,
    LEAST_WIDTH = 16
};

static const int32_t SCALES_PER_OCTAVE = 16;

/* Bytes follow these powers of the width and of the frame rate, since what is left changes more. */
static const double WIDTH_POWER = 1.7;
static const double RATE_POWER = 0.8;

/* The loss of film at the default quality, and the power of the bytes by which it falls. */
static const double USUAL_LOSS = 23;
static const double LOSS_POWER = 1.4;

/* The shares of the default's bytes that quality 50 takes, at which nothing is shrunk yet, and
 * that quality 30 takes, under which no choice goes. */
static const double FAIR_SHARE = 0.6;
static const double LEAST_SHARE = 0.43;

/* A late frame is seen as judder, not as error. That grows with the root of the error, and with a
 * power of the seconds that each frame is held longer. So 12 frames a second come soon, and 6 late.
 */
static const double JUDDER_WEIGHT = 55;
static const double JUDDER_POWER = 1.5;

/* Fewer frames a second are a slide show, and GIF has no more than the second. */
static const double LEAST_FPS = 6;
static const double MOST_FPS = 50;

typedef struct frame_samples {
    uint8_t rgba[SAMPLES][RGBA_SIZE];
} frame_samples;

static void take_samples(const frame *picture, frame_samples *samples) {
    for (size_t i = 0; i < SAMPLES; i++) {
        memcpy(samples->rgba[i], scattered_pixel(picture, i), RGBA_SIZE);
    }
}

static double loss_between(const frame_samples *a, const frame_samples *b) {
    int64_t squares = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        for (size_t k = 0; k < ALPHA; k++) {
            const int64_t difference =
                (a->rgba[i][k] * a->rgba[i][ALPHA] - b->rgba[i][k] * b->rgba[i][ALPHA]) / UINT8_MAX;
            squares += difference * difference;
        }
    }
    const double values = 3 * SAMPLES;
    return (double)squares / values;
}

static bool add_scale_losses(shrink_model *model, const frame *picture, const frame_samples *exact,
                             const lzgif_resources *resources) {
    const picture_size full = {picture->width, picture->height};
    byte_list pixels[2] = {0};
    bool is_done = true;
    for (size_t i = 1; is_done && i < MEASURED_SCALES; i++) {
        const shape_options shape = {.width = (uint32_t)ceil(picture->width / exp2((double)i / 2))};
        frame blurred = *picture;
        frame_samples samples;
        is_done = resize_frame(&blurred, resized_size(&shape, full), FILTER_SMOOTH, resources,
                               &pixels[0]) &&
                  resize_frame(&blurred, full, FILTER_SMOOTH, resources, &pixels[1]);
        take_samples(&blurred, &samples);
        model->scale_losses[i] += loss_between(exact, &samples);
    }
    free(pixels[0].bytes);
    free(pixels[1].bytes);
    return is_done;
}

static int compare_times(const void *first, const void *second) {
    const double *a = first;
    const double *b = second;
    return (*a > *b) - (*a < *b);
}

/* Turns the sums into means. A pause has no frames to drop, so lags count for their time only. */
static void conclude(shrink_model *model, double *times, size_t count, size_t trials) {
    double seconds = 0;
    for (size_t i = 0; i < count; i++) {
        seconds += times[i];
    }
    qsort(times, count, sizeof *times, compare_times);
    const double usual_time = times[(count - 1) / 2];
    model->fps = count > 1 && usual_time > 0 ? 1 / usual_time : 0;
    for (size_t i = 0; i < MEASURED_SCALES; i++) {
        model->scale_losses[i] /= (double)trials;
    }
    for (size_t i = 0; i < MOST_FRAME_STEP; i++) {
        model->lag_losses[i] /= fmax(seconds * model->fps, 1);
    }
}

bool measure_frames(shrink_model *model, const frame_stream *frames, const making_options *asked) {
    frame_samples *recent = allocate_zeroed(MOST_FRAME_STEP, sizeof *recent);
    byte_list times = {0};
    size_t count = 0;
    size_t trials = 0;
    frame next;
    read_result result = READ_FRAME;
    *model = (shrink_model){0};
    for (size_t trial = 0;
         result == READ_FRAME && (result = read_frame(frames, &next)) == READ_FRAME; count++) {
        frame_samples *now = &recent[count % MOST_FRAME_STEP];
        take_samples(&next, now);
        for (size_t lag = 1; lag < MOST_FRAME_STEP && lag <= count; lag++) {
            model->lag_losses[lag] += loss_between(now, &recent[(count - lag) % MOST_FRAME_STEP]);
        }
        list_append(&times, &next.seconds, sizeof next.seconds);
        model->width = next.width;
        if (count == trial) {
            result = add_scale_losses(model, &next, now, &asked->common.resources) ? result
                                                                                   : READ_FAILED;
            trial = SCALE_TRIAL_SPACING * (trial > 0 ? trial : 1);
            trials++;
        }
    }
    if (result == READ_END && count > 0) {
        conclude(model, list_items(&times), count, trials);
    }
    free(recent);
    free(times.bytes);
    return result == READ_END;
}

static double scale_of(const shrink_model *model, shrinking shrunk) {
    return shrunk.width > 0 ? (double)shrunk.width / model->width : 1;
}

static double share_of_bytes(const shrink_model *model, shrinking shrunk) {
    const double fps = shrunk.fps > 0 ? shrunk.fps : model->fps;
    const double rate = fps > 0 ? fmin(fps, MOST_FPS) / fmin(model->fps, MOST_FPS) : 1;
    return pow(scale_of(model, shrunk), WIDTH_POWER) * pow(rate, RATE_POWER);
}

/* Up to the default, bytes double about every 40 steps of quality. */
void learn_size(shrink_model *model, shrinking shrunk, double bytes, uint32_t quality) {
    model->bytes = bytes * exp2((LZGIF_DEFAULT_QUALITY - (double)quality) / 40) /
                   share_of_bytes(model, shrunk);
}

/* The least resampling already blurs sharp edges, so the loss starts steeply. Past the last that
 * was measured, the line goes on. */
static double scale_loss(const shrink_model *model, double scale) {
    const double steps = -2 * log2(scale);
    const double place = fmax(steps, sqrt(steps));
    const size_t below = smaller((size_t)place, MEASURED_SCALES - 2);
    const double *losses = &model->scale_losses[below];
    return losses[0] + (place - (double)below) * fmax(losses[1] - losses[0], 1);
}

static double lag_loss(const shrink_model *model, size_t step) {
    double sum = 0;
    for (size_t lag = 0; lag < step; lag++) {
        sum += model->lag_losses[lag];
    }
    const double longer = step > 1 ? (double)(step - 1) / model->fps : 0;
    return JUDDER_WEIGHT * sqrt(sum / (double)step) * pow(longer, JUDDER_POWER);
}

/* An error in a smaller picture covers more of the subject. */
static double quality_loss(double share, double scale) {
    return share < LEAST_SHARE ? INFINITY
                               : USUAL_LOSS * pow(fmin(share, 1), -LOSS_POWER) / sqrt(scale);
}

shrinking choose_shrinking(const shrink_model *model, uint64_t limit) {
    shrinking best = {0};
    double least = (double)limit >= FAIR_SHARE * model->bytes ? 0 : INFINITY;
    for (size_t step = 1;
         step <= MOST_FRAME_STEP && (step == 1 || model->fps >= LEAST_FPS * (double)step); step++) {
        shrinking mix = {0, step > 1 ? model->fps / (double)step : 0};
        for (size_t i = 1; i == 1 || mix.width >= LEAST_WIDTH; i++) {
            const double scale = scale_of(model, mix);
            const double share = (double)limit / model->bytes / share_of_bytes(model, mix);
            const double loss =
                scale_loss(model, scale) + lag_loss(model, step) + quality_loss(share, scale);
            /* If nothing is expected to fit, the last and smallest is tried. */
            if (loss < least || least == INFINITY) {
                least = loss;
                best = mix;
            }
            mix.width = (uint32_t)(model->width / exp2((double)i / SCALES_PER_OCTAVE)) & ~1U;
        }
    }
    return best;
}
