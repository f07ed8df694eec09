#include "encode/settings.h"

#include "base/logarithm.h"
#include "base/resources.h"

static const lzg_effort EFFORTS[LZGIF_MAX_EFFORT] = {
    /* beam, starts, lookahead, samples, passes, trial, parse, polish */
    {1, 1, 2, 3000, 1, 32, {1, 3, 0}, {0, 0, 0}},
    {4, 1, 8, 8000, 2, 16, {2, 6, 2}, {0, 0, 0}},
    {16, 1, 16, 12000, 3, 16, {3, 10, 6}, {16000, 0, 16}},
    {48, 1, 16, 24000, 6, 1, {6, 24, 6}, {100000, 6, 32}},
    {48, 2, 16, 60000, 10, 1, {32, 32, 6}, {1000000, 64, 256}},
};

typedef struct landmark {
    int32_t quality;
    uint32_t lambda;
    uint32_t usual_size; /* of video, in thousandths of that at the top */
} landmark;

/* Between these, logarithms are straight lines. */
static const landmark LANDMARKS[] = {{0, 200000, 65}, {10, 26000, 150}, {30, 11000, 210},
                                     {50, 5500, 280}, {65, 3100, 355},  {80, 1650, 455},
                                     {90, 520, 680},  {100, 40, 1000}};

static const landmark *landmark_below(int32_t quality) {
    const landmark *below = LANDMARKS;
    while (below[1].quality * QUALITY_STEP < quality) {
        below++;
    }
    return below;
}

static int32_t level_between(int32_t quality, uint32_t below, uint32_t above) {
    const landmark *first = landmark_below(quality);
    const int32_t span = (first[1].quality - first->quality) * QUALITY_STEP;
    return log2_fixed(below) + (log2_fixed(above) - log2_fixed(below)) *
                                   (quality - first->quality * QUALITY_STEP) / span;
}

int32_t lzg_usual_size_level(int32_t quality) {
    const landmark *below = landmark_below(quality);
    return level_between(quality, below[0].usual_size, below[1].usual_size);
}

void lzg_set_quality(lzg_settings *settings, int32_t quality) {
    const landmark *below = landmark_below(quality);
    settings->lambda = exp2_fixed(1, level_between(quality, below[0].lambda, below[1].lambda));
    settings->is_best = quality == BEST_QUALITY;
    settings->prefers_exact = settings->is_best;
}

static bool are_in_range(const lzgif_encoder_options *options) {
    return options->width >= 1 && options->width <= LZGIF_MAX_SIDE && options->height >= 1 &&
           options->height <= LZGIF_MAX_SIDE && options->quality <= LZGIF_MAX_QUALITY &&
           options->effort <= LZGIF_MAX_EFFORT && options->threads <= LZGIF_MAX_THREADS &&
           options->colors != 1 && options->colors <= LZGIF_MAX_COLORS &&
           (options->dither <= LZGIF_MAX_DITHER || options->dither == LZGIF_NO_DITHER) &&
           (options->plays <= LZGIF_MAX_PLAYS || options->plays == LZGIF_PLAY_FOREVER);
}

bool lzg_resolve_settings(lzg_settings *settings, const lzgif_encoder_options *given) {
    lzgif_encoder_options *options = &settings->options;
    *settings = (lzg_settings){0};
    if (!lzg_copy_sized(options, sizeof *options, given) || !are_in_range(options)) {
        return false;
    }
    settings->has_quality = options->quality != 0;
    options->quality = nonzero_or(options->quality, LZGIF_DEFAULT_QUALITY);
    options->effort = nonzero_or(options->effort, LZGIF_DEFAULT_EFFORT);
    options->threads = nonzero_or(options->threads, 1);
    options->colors = nonzero_or(options->colors, LZGIF_MAX_COLORS);
    options->dither = nonzero_or(options->dither, LZGIF_MAX_DITHER);
    if (options->dither == LZGIF_NO_DITHER) {
        options->dither = 0;
    }
    settings->effort = EFFORTS[options->effort - 1];
    lzg_set_quality(settings, saturate_i32(options->quality) * QUALITY_STEP);
    settings->prefers_exact |= !settings->has_quality;
    return true;
}
