/* Finds the quality at which a source fills a size limit. Most sources follow one curve of size
 * against quality, stretched a little. So that curve, and then its stretch between the last two
 * passes, start a pass close to the limit, and rate control takes a film the rest of the way. */
#include "convert/fit.h"

#include "base/logarithm.h"
#include "base/resources.h"

enum {
    LOWEST = QUALITY_STEP,
    /* A result is good enough within a twentieth of the limit, and the aim is halfway to it. */
    TOLERANCE_DIVISOR = 20,
    /* From this pass on, one more would cost more than it gains: the tolerance doubles each time,
       and the aim is lower unless something has fitted. */
    USUAL_PASSES = 3,
    /* How far the curve may be stretched either way. */
    MOST_STRETCH = 12,
    MAX_PASSES = 12
};

typedef struct pass {
    int32_t quality; /* in QUALITY_STEPs */
    lzg_outcome outcome;
} pass;

/* The first pass is a plain encoding. If that comes out exact, it was at the top. */
static lzgif_status try_quality(lzg_fit fit, uint32_t number, pass *tried, lzg_collector *output) {
    if (number > 0) {
        lzg_set_quality(&fit.settings, tried->quality);
    }
    const lzgif_status status = lzg_run_pass(&fit, number, output, &tried->outcome);
    if (output->rate_control->goal.size > 0) {
        tried->quality = lzg_mean_quality(output->rate_control);
        tried->outcome.progress.quality = whole_quality(tried->quality);
    } else if (tried->outcome.is_exact) {
        output->rate_control->first_pass_bytes.size = 0;
    }
    tried->quality = tried->outcome.is_exact ? BEST_QUALITY : tried->quality;
    return status;
}

/* An exact file may be many times the size of one that is nearly so, and tells nothing of it. */
static int32_t stretch_between(const pass *last, const pass *earlier) {
    if (earlier->outcome.size == 0 || earlier->outcome.is_exact) {
        return OCTAVE;
    }
    const int32_t rise = log2_fixed(last->outcome.size) - log2_fixed(earlier->outcome.size);
    const int32_t usual_rise =
        lzg_usual_size_level(last->quality) - lzg_usual_size_level(earlier->quality);
    const int32_t stretch = rise == 0 ? 0 : usual_rise * OCTAVE / rise;
    return clamp_i32(stretch > 0 ? stretch : INT32_MAX, OCTAVE / MOST_STRETCH,
                     OCTAVE * MOST_STRETCH);
}

/* What the passes so far have shown. */
typedef struct bracket {
    int32_t low; /* of the qualities that are still in question */
    int32_t high;
    bool high_is_over; /* the one above it has been seen not to fit */
    uint32_t passes;
    pass last;
    pass earlier;
    pass best; /* of those that fit; its size is 0 if none has */
} bracket;

static uint64_t aim_of(const bracket *open, uint64_t max_size) {
    const bool must_fit = open->best.outcome.size == 0 && open->passes + 1 >= USUAL_PASSES;
    return max_size - max_size / TOLERANCE_DIVISOR * (must_fit ? 3 : 2) / 4;
}

static int32_t next_quality(const bracket *open, uint64_t max_size) {
    const bool has_fit = open->best.outcome.size > 0;
    if (open->passes >= MAX_PASSES) {
        return LOWEST;
    }
    if (open->last.outcome.is_exact) {
        return clamp_i32(LZGIF_DEFAULT_QUALITY * QUALITY_STEP, open->low, open->high);
    }
    const int32_t excess = log2_fixed(open->last.outcome.size) - log2_fixed(aim_of(open, max_size));
    const int32_t level = lzg_usual_size_level(open->last.quality) -
                          excess * stretch_between(&open->last, &open->earlier) / OCTAVE;
    /* A guess at the very edge of what is known would teach nothing. */
    const int32_t margin = has_fit && open->high_is_over ? (open->high - open->low) / 8 : 0;
    const int32_t guess = lzg_quality_at_level(level, open->low + margin, open->high - margin);
    return guess < LOWEST + QUALITY_STEP && open->low == LOWEST ? LOWEST : guess;
}

/* The best quality is a mode of its own, which a pass cannot enter or leave. A pass at the lowest
 * has to show the least that can be reached. */
static void control_next_pass(const bracket *open, int32_t quality, const lzg_collector *output) {
    const bool may_move = quality > LOWEST && quality < BEST_QUALITY;
    const lzg_rate_goal goal = {
        .size = aim_of(open, output->max_size),
        .quality = quality,
        .lowest = may_move ? open->low : quality,
        .highest = may_move ? min_i32(open->high, BEST_QUALITY - 1) : quality,
        .stretch = stretch_between(&open->last, &open->earlier),
    };
    if (output->rate_control->first_pass_bytes.size > 0) {
        lzg_rate_control_start(output->rate_control, goal);
    }
}

/* Narrows the bracket by its last pass, and keeps the bytes if they fit. */
static void learn(bracket *open, lzg_collector *output, lzg_buffer *best) {
    open->passes++;
    if (open->last.outcome.size > output->max_size) {
        open->high = open->last.quality - 1;
        open->high_is_over = true;
        return;
    }
    const lzg_buffer spare = *best;
    *best = output->bytes;
    output->bytes = spare;
    open->low = open->last.quality + 1;
    open->best = open->last;
}

static bool is_settled(const bracket *open, uint64_t max_size) {
    const uint64_t tolerance = max_size / TOLERANCE_DIVISOR
                               << (max_u32(open->passes + 1, USUAL_PASSES) - USUAL_PASSES);
    const uint64_t size = open->best.outcome.size;
    return open->low > open->high || (size > 0 && max_size - size <= tolerance);
}

lzgif_status lzg_fit_to_size(const lzg_fit *fit, lzg_candidate *best, lzg_outcome *first) {
    const lzgif_resources *resources = best->bytes.resources;
    lzg_rate_control rate_control = {.first_pass_bytes.resources = resources};
    lzg_collector output = {
        {.resources = resources}, .max_size = fit->max_size, .rate_control = &rate_control};
    bracket open = {.low = LOWEST,
                    .high = fit->settings.has_quality ? fit->settings.quality : BEST_QUALITY,
                    .last.quality = fit->settings.quality};
    lzgif_status status = try_quality(*fit, 0, &open.last, &output);
    lzg_outcome smallest = open.last.outcome;
    const bool is_limited = smallest.size > fit->max_size;
    if (first != NULL) {
        *first = open.last.outcome;
    }
    while (status == LZGIF_OK) {
        learn(&open, &output, &best->bytes);
        smallest = open.last.outcome.size < smallest.size ? open.last.outcome : smallest;
        if (is_settled(&open, fit->max_size)) {
            status = open.best.outcome.size > 0 ? LZGIF_OK : LZGIF_ERROR_DOES_NOT_FIT;
            break;
        }
        const int32_t guess = next_quality(&open, fit->max_size);
        control_next_pass(&open, guess, &output);
        open.earlier = open.last;
        open.last.quality = guess;
        status = try_quality(*fit, open.passes, &open.last, &output);
    }
    best->outcome = status == LZGIF_OK ? open.best.outcome : smallest;
    best->outcome.is_limited = is_limited;
    best->outcome.progress.pass = open.last.outcome.progress.pass;
    lzg_buffer_free(&output.bytes);
    lzg_buffer_free(&rate_control.first_pass_bytes);
    return status;
}
