#include "encode/settings.h"

#include "base/logarithm.h"
#include "base/resources.h"
#include "color/lab.h"

/* The parser's own are in lzw/thorough/effort.c. */
static const struct {
    uint32_t lookahead;
    uint32_t trial_divisor;
    lzg_lossy_effort lossy;
} EFFORTS[LZGIF_MAX_EFFORT] = {
    {.lookahead = 2,
     .trial_divisor = 32,
     .lossy = {.beam_width = 1, .seed_blocks = 1, .samples = 3000, .palette_passes = 1}},
    {.lookahead = 8,
     .trial_divisor = 16,
     .lossy =
         {.beam_width = 4, .seed_blocks = 1, .samples = 6000, .palette_passes = 2, .refits = true}},
    {.lookahead = 8,
     .trial_divisor = 16,
     .lossy = {.beam_width = 16,
               .seed_blocks = 1,
               .samples = 8000,
               .palette_passes = 3,
               .refits = true}},
    {.lookahead = 16,
     .trial_divisor = 1,
     .lossy = {.beam_width = 48,
               .seed_blocks = 1,
               .samples = 24000,
               .palette_passes = 6,
               .refits = true}},
    {.lookahead = 16,
     .trial_divisor = 1,
     .lossy = {.beam_width = 48,
               .seed_blocks = 2,
               .samples = 60000,
               .palette_passes = 10,
               .refits = true}},
};

typedef struct landmark {
    int32_t quality;
    uint32_t lambda;
    uint32_t usual_size; /* of video, in thousandths of that at the top */
    uint32_t bound;      /* of the error in a smooth place at rest, in tenths of CIELAB's unit */
} landmark;

/* Between these, logarithms are straight lines. */
static const landmark LANDMARKS[] = {
    {.quality = 0, .lambda = 200000, .usual_size = 55, .bound = 600},
    {.quality = 10, .lambda = 36000, .usual_size = 120, .bound = 150},
    {.quality = 30, .lambda = 15000, .usual_size = 178, .bound = 90},
    {.quality = 50, .lambda = 6800, .usual_size = 258, .bound = 60},
    {.quality = 65, .lambda = 3600, .usual_size = 340, .bound = 45},
    {.quality = 80, .lambda = 1800, .usual_size = 445, .bound = 30},
    {.quality = 90, .lambda = 560, .usual_size = 640, .bound = 20},
    {.quality = 100, .lambda = 40, .usual_size = 1000, .bound = 10},
};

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

int32_t lzg_quality_at_level(int32_t level, int32_t low, int32_t high) {
    while (low < high) {
        const int32_t middle = (low + high) / 2;
        if (lzg_usual_size_level(middle) < level) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void lzg_set_quality(lzg_settings *settings, int32_t quality) {
    const landmark *below = landmark_below(quality);
    settings->lambda = exp2_fixed(1, level_between(quality, below[0].lambda, below[1].lambda));
    settings->lossy.bound =
        exp2_fixed(LAB_UNIT, level_between(quality, below[0].bound, below[1].bound)) / 10;
    settings->quality = quality;
    settings->lossy.is_best = quality == BEST_QUALITY;
    settings->prefers_exact = settings->lossy.is_best;
}

void lzg_set_exact_only(lzg_settings *settings) {
    lzg_set_quality(settings, BEST_QUALITY);
    settings->is_exact_only = true;
}

lzgif_status lzg_check_encoding(const lzgif_encoder_options *options, lzgif_failure *failure) {
    const lzg_range ranges[] = {
        {"quality", options->quality, 1, LZGIF_MAX_QUALITY},
        {"effort", options->effort, 1, LZGIF_MAX_EFFORT},
        {"threads", options->threads, 1, LZGIF_MAX_THREADS},
        {"colors", options->colors, 2, LZGIF_MAX_COLORS},
        {"dither", options->dither == LZGIF_NO_DITHER ? 0 : options->dither, 0, LZGIF_MAX_DITHER},
        {"plays", options->plays == LZGIF_PLAY_FOREVER ? 0 : options->plays, 0, LZGIF_MAX_PLAYS},
        {"aspect", options->aspect, 0, UINT8_MAX},
        {"palette", options->palette.count, 1, LZGIF_MAX_COLORS},
    };
    return options->palette.count > 0 && options->palette.rgb == NULL
               ? lzg_refuse(failure, "palette", "is null", NULL)
               : lzg_check_ranges(failure, ranges, COUNT_OF(ranges));
}

static bool are_in_range(const lzgif_encoder_options *options) {
    return options->width >= 1 && options->width <= LZGIF_MAX_SIDE && options->height >= 1 &&
           options->height <= LZGIF_MAX_SIDE && lzg_check_encoding(options, NULL) == LZGIF_OK;
}

void lzg_set_effort(lzg_settings *settings, uint32_t effort) {
    const lzgif_encoder_options *options = &settings->options;
    settings->options.effort = effort;
    settings->lookahead = EFFORTS[options->effort - 1].lookahead;
    settings->lossless = (lzg_lossless_settings){
        .max_colors = options->colors,
        .lzw_effort = options->effort,
        .trial_divisor = EFFORTS[options->effort - 1].trial_divisor,
        .clear_when_full = options->clear_when_full,
    };
    settings->lossy.effort = EFFORTS[options->effort - 1].lossy;
    settings->lossy.max_colors = options->colors;
    settings->lossy.clear_when_full = options->clear_when_full;
}

static void copy_palette(lzg_settings *settings) {
    lzgif_encoder_options *options = &settings->options;
    for (size_t i = 0; i < options->palette.count; i++) {
        color_set_add(&settings->palette, pixel_from_rgb(options->palette.rgb + 3 * i), MAX_COLORS);
    }
    const uint32_t count = settings->palette.count;
    options->palette.rgb = NULL;
    options->one_palette |= count > 0;
    settings->needs_survey = options->one_palette && (count == 0 || count > options->colors);
}

bool lzg_resolve_settings(lzg_settings *settings, const lzgif_encoder_options *given) {
    lzgif_encoder_options *options = &settings->options;
    *settings = (lzg_settings){0};
    if (!lzg_copy_sized(options, sizeof *options, given) || !are_in_range(options)) {
        return false;
    }
    settings->has_quality = options->quality != 0;
    options->quality = nonzero_or(options->quality, LZGIF_DEFAULT_QUALITY);
    options->threads = nonzero_or(options->threads, 1);
    options->colors = nonzero_or(options->colors, LZGIF_MAX_COLORS);
    options->dither = nonzero_or(options->dither, LZGIF_MAX_DITHER);
    if (options->dither == LZGIF_NO_DITHER) {
        options->dither = 0;
    }
    copy_palette(settings);
    lzg_set_effort(settings, nonzero_or(options->effort, LZGIF_DEFAULT_EFFORT));
    lzg_set_quality(settings, saturate_i32(options->quality) * QUALITY_STEP);
    settings->prefers_exact |= !settings->has_quality;
    return true;
}
