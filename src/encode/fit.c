/* Finds the quality at which a source fills a size limit. Most sources follow one curve of size
 * against quality, stretched a little. So that curve, and then its stretch between the last two
 * passes, land within the tolerance in about three passes. */
#include "encode/fit.h"

#include "base/logarithm.h"
#include "base/resources.h"

enum {
    LOWEST = QUALITY_STEP,
    /* A result is good enough within a twentieth of the limit, and the aim is halfway to it. */
    TOLERANCE_DIVISOR = 20,
    AIM_BELOW_LIMIT = OCTAVE * 36 / 1000,
    /* How far the curve may be stretched either way. */
    MOST_STRETCH = 12,
    MAX_PASSES = 12
};

typedef struct pass {
    int32_t quality; /* in QUALITY_STEPs */
    uint64_t size;
} pass;

/* Counts all of a pass's bytes, and keeps them while they fit. */
typedef struct collector {
    lzg_buffer bytes;
    uint64_t size;
    uint64_t max_size;
} collector;

static bool collect(void *context, const uint8_t *bytes, size_t size) {
    collector *output = context;
    output->size += size;
    return output->size > output->max_size || lzg_buffer_append(&output->bytes, bytes, size);
}

static lzgif_status run_pass(const lzg_fit *fit, uint32_t number, collector *output,
                             lzg_outcome *outcome) {
    lzgif_encoder *encoder = NULL;
    *outcome = (lzg_outcome){0};
    output->size = 0;
    output->bytes.size = 0;
    lzgif_status status = lzg_encoder_create(&fit->settings, collect, output, &encoder);
    if (status != LZGIF_OK) {
        return status;
    }
    encoder->progress.pass = number;
    status = fit->replay(fit->context, encoder);
    if (status >= LZGIF_OK) {
        /* A source that still needs input has not been played. */
        status = status != LZGIF_NEED_INPUT ? lzgif_encoder_finish(encoder) : LZGIF_ERROR_ARGUMENT;
    }
    *outcome = (lzg_outcome){output->size, !encoder->is_lossy};
    const bool lacks_memory = encoder->status == LZGIF_ERROR_WRITE;
    lzgif_encoder_destroy(encoder);
    return lacks_memory ? LZGIF_ERROR_MEMORY : status;
}

lzgif_status lzg_encode_in_memory(const lzg_fit *fit, lzg_buffer *bytes, lzg_outcome *outcome) {
    collector output = {.bytes = *bytes, .max_size = UINT64_MAX};
    const lzgif_status status = run_pass(fit, 0, &output, outcome);
    *bytes = output.bytes;
    return status;
}

/* The first pass is a plain encoding. If that comes out exact, it was at the top. */
static lzgif_status try_quality(lzg_fit fit, uint32_t number, pass *tried, collector *output) {
    lzg_outcome outcome;
    if (number > 0) {
        lzg_set_quality(&fit.settings, tried->quality);
    }
    const lzgif_status status = run_pass(&fit, number, output, &outcome);
    *tried = (pass){outcome.is_exact ? BEST_QUALITY : tried->quality, outcome.size};
    return status;
}

/* The quality in [low, high] at which the stretched curve meets the aim. */
static int32_t next_quality(pass last, pass earlier, uint64_t max_size, int32_t low, int32_t high) {
    const int32_t last_level = lzg_usual_size_level(last.quality);
    const int32_t rise = log2_fixed(last.size) - log2_fixed(earlier.size);
    int32_t stretch = OCTAVE;
    if (earlier.size > 0) {
        stretch =
            rise == 0 ? 0 : (last_level - lzg_usual_size_level(earlier.quality)) * OCTAVE / rise;
        stretch = clamp_i32(stretch > 0 ? stretch : INT32_MAX, OCTAVE / MOST_STRETCH,
                            OCTAVE * MOST_STRETCH);
    }
    const int32_t excess = log2_fixed(last.size) - log2_fixed(max_size) + AIM_BELOW_LIMIT;
    const int32_t level = last_level - excess * stretch / OCTAVE;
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

/* The qualities that are still in question. */
typedef struct bracket {
    int32_t low;
    int32_t high;
    bool low_fits;     /* the one below it has been seen to fit */
    bool high_is_over; /* the one above it has been seen not to */
} bracket;

/* A guess at the very edge of what is known would teach nothing. */
static int32_t next_in_bracket(const bracket *open, pass last, pass earlier, uint64_t max_size) {
    const int32_t margin = open->low_fits && open->high_is_over ? (open->high - open->low) / 8 : 0;
    return next_quality(last, earlier, max_size, open->low + margin, open->high - margin);
}

/* Narrows the bracket by a pass, and keeps its bytes if they fit. */
static void learn_from(bracket *open, pass last, collector *output, lzg_buffer *best) {
    if (last.size > output->max_size) {
        open->high = last.quality - 1;
        open->high_is_over = true;
        return;
    }
    const lzg_buffer spare = *best;
    *best = output->bytes;
    output->bytes = spare;
    open->low = last.quality + 1;
    open->low_fits = true;
}

lzgif_status lzg_fit_to_size(const lzg_fit *fit, lzg_buffer *best, uint64_t *size) {
    const uint64_t enough = fit->max_size - fit->max_size / TOLERANCE_DIVISOR;
    collector output = {.bytes = {.resources = best->resources}, .max_size = fit->max_size};
    pass last = {saturate_i32(fit->settings.options.quality) * QUALITY_STEP, 0};
    pass earlier = {0};
    bracket open = {.low = LOWEST, .high = fit->settings.has_quality ? last.quality : BEST_QUALITY};
    lzgif_status status = try_quality(*fit, 0, &last, &output);
    *size = UINT64_MAX;
    for (uint32_t passes = 1; status == LZGIF_OK; passes++) {
        learn_from(&open, last, &output, best);
        *size = open.low_fits ? best->size : min_u64(*size, last.size);
        if (open.low > open.high || (open.low_fits && (*size >= enough || passes >= MAX_PASSES))) {
            break;
        }
        const int32_t guess = next_in_bracket(&open, last, earlier, fit->max_size);
        earlier = last;
        last.quality = passes < MAX_PASSES ? guess : LOWEST;
        status = try_quality(*fit, passes, &last, &output);
    }
    lzg_buffer_free(&output.bytes);
    return status == LZGIF_OK && !open.low_fits ? LZGIF_ERROR_DOES_NOT_FIT : status;
}

lzgif_status lzgif_encode_to_fit(const lzgif_encoder_options *options, uint64_t max_size,
                                 lzgif_replay_fn *replay, void *replay_context,
                                 lzgif_write_fn *write, void *write_context, uint64_t *size) {
    lzg_fit fit = {.max_size = max_size, .replay = replay, .context = replay_context};
    lzgif_resources resources;
    lzg_account account;
    if (replay == NULL || write == NULL || !lzg_resolve_settings(&fit.settings, options) ||
        !lzg_resolve_resources(&resources, &account, fit.settings.options.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    fit.settings.options.resources = &resources;
    lzg_buffer best = {.resources = &resources};
    uint64_t reached = 0;
    lzgif_status status = lzg_fit_to_size(&fit, &best, size != NULL ? size : &reached);
    if (status == LZGIF_OK && !write(write_context, best.bytes, best.size)) {
        status = LZGIF_ERROR_WRITE;
    }
    lzg_buffer_free(&best);
    return lzg_conclude(&resources, status);
}
