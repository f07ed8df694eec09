/* The candidates are the lossy search if it is asked for, the encoder's own exact plan, the
 * source's rectangles and disposals with new codes, and the source itself. The smallest that keeps
 * the promise is written. */
#include "lzgif/optimize.h"

#include "base/resources.h"
#include "encode/fit.h"
#include "optimize/gif_source.h"

/* About half of what the default effort gains over the lowest. */
enum { CLOSE_DIVISOR = 128 };

typedef struct optimization {
    lzgif_optimize_options options;
    lzgif_resources resources;
    lzg_account account;
    lzg_gif_source source;
    lzg_fit fit;
    lzg_buffer best;
    uint64_t smallest;
    bool is_exact; /* the best so far is */
} optimization;

static bool resolve_encoding(optimization *work, uint32_t width, uint32_t height) {
    lzgif_encoder_options encoding;
    if (!lzg_copy_sized(&encoding, sizeof encoding, work->options.encoding)) {
        return false;
    }
    encoding.struct_size = sizeof encoding;
    encoding.width = width;
    encoding.height = height;
    encoding.plays = encoding.plays != 0 ? encoding.plays : work->source.info.plays;
    encoding.aspect = encoding.aspect != 0 ? encoding.aspect : work->source.info.aspect;
    encoding.resources = &work->resources;
    return lzg_resolve_settings(&work->fit.settings, &encoding);
}

/* The size is not known yet, so any will do to check the rest. */
static bool resolve_options(optimization *work, const lzgif_optimize_options *options) {
    lzgif_encoder_options encoding;
    return lzg_copy_sized(&work->options, sizeof work->options, options) &&
           lzg_copy_sized(&encoding, sizeof encoding, work->options.encoding) &&
           lzg_resolve_resources(&work->resources, &work->account, encoding.resources) &&
           resolve_encoding(work, 1, 1);
}

/* Whether the source's own frames and palettes are such as the options ask for. */
static bool has_form_asked(const optimization *work) {
    const lzgif_encoder_options *options = &work->fit.settings.options;
    const lzg_gif_source *source = &work->source;
    return !options->whole_frames && options->palette.count == 0 &&
           (options->one_palette ? !source->has_local_palettes &&
                                       source->info.global_palette.count <= options->colors
                                 : options->colors == LZGIF_MAX_COLORS);
}

static bool is_lossless(const optimization *work) {
    return work->fit.settings.prefers_exact && has_form_asked(work);
}

/* An exact result is kept if it is smaller, or if one was promised and the best is not. */
static lzgif_status try_exact(optimization *work, bool follows_original, uint32_t effort,
                              uint64_t *size) {
    lzg_fit fit = work->fit;
    lzg_buffer other = {.resources = &work->resources};
    lzg_outcome outcome;
    const bool lacks_exact = is_lossless(work) && !work->is_exact;
    lzg_set_quality(&fit.settings, BEST_QUALITY);
    lzg_set_effort(&fit.settings, effort);
    fit.settings.follows_original = follows_original;
    fit.settings.options.keep_duplicates |= follows_original;
    const lzgif_status status = lzg_encode_in_memory(&fit, &other, &outcome);
    *size = outcome.size;
    if (status == LZGIF_OK && outcome.is_exact && (lacks_exact || other.size < work->best.size)) {
        const lzg_buffer loser = work->best;
        work->best = other;
        work->is_exact = true;
        other = loser;
    }
    lzg_buffer_free(&other);
    return status;
}

/* The source's own rectangles seldom win, so they first have to come close at the lowest effort. */
static lzgif_status try_original_plan(optimization *work) {
    const uint32_t effort = work->fit.settings.options.effort;
    const bool is_needed = is_lossless(work) && !work->is_exact;
    uint64_t size = 0;
    lzgif_status status = LZGIF_OK;
    if (!is_needed && work->source.has_disposal) {
        status = try_exact(work, true, 1, &size);
    }
    const bool is_close = effort > 1 && size > 0 && size - size / CLOSE_DIVISOR <= work->best.size;
    return status == LZGIF_OK && (is_needed || is_close) ? try_exact(work, true, effort, &size)
                                                         : status;
}

static lzgif_status encode_candidates(optimization *work) {
    lzg_outcome outcome;
    lzg_fit plain = work->fit;
    if (is_lossless(work)) {
        lzg_set_quality(&plain.settings, BEST_QUALITY);
    }
    lzgif_status status = lzg_encode_in_memory(&plain, &work->best, &outcome);
    work->is_exact = outcome.is_exact;
    if (!has_form_asked(work)) {
        return status;
    }
    /* A source that is already lossy, or is plain text, may be smaller with nothing lost. */
    if (status == LZGIF_OK && !is_lossless(work)) {
        status = try_exact(work, false, plain.settings.options.effort, &outcome.size);
    }
    return status == LZGIF_OK ? try_original_plan(work) : status;
}

static bool source_will_do(const optimization *work) {
    const lzg_gif_source *source = &work->source;
    const lzgif_encoder_options *options = &work->fit.settings.options;
    const uint64_t interlaced =
        options->interlace ? source->info.frame_count : options->interlace_first;
    return (source->info.oddities & LZGIF_DAMAGE) == 0 && options->plays == source->info.plays &&
           options->aspect == source->info.aspect && has_form_asked(work) &&
           source->interlaced_frames >= interlaced &&
           !(options->clear_when_full && source->defers_clears) &&
           !(source->strips && source->has_extensions && (work->is_exact || !is_lossless(work)));
}

static lzgif_status find_best(optimization *work) {
    const lzg_gif_source *source = &work->source;
    const bool fits_gif =
        source->info.width <= LZGIF_MAX_SIDE && source->info.height <= LZGIF_MAX_SIDE;
    if (fits_gif && !resolve_encoding(work, source->info.width, source->info.height)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    work->fit.settings.global = &source->global;
    lzgif_status status = fits_gif ? lzg_settle_palette(&work->fit) : LZGIF_OK;
    if (fits_gif && status == LZGIF_OK) {
        status = encode_candidates(work);
    }
    const bool breaks_promise = is_lossless(work) && !work->is_exact;
    if (status == LZGIF_OK &&
        (!fits_gif ||
         (source_will_do(work) && (breaks_promise || source->size <= work->best.size)))) {
        work->best.size = 0;
        status = lzg_buffer_append(&work->best, source->bytes, source->size) ? LZGIF_OK
                                                                             : LZGIF_ERROR_MEMORY;
    }
    work->smallest = work->best.size;
    if (status != LZGIF_OK || work->fit.max_size == 0 || work->best.size <= work->fit.max_size) {
        return status;
    }
    work->fit.settings.prefers_exact = false;
    return fits_gif ? lzg_fit_to_size(&work->fit, &work->best, &work->smallest)
                    : LZGIF_ERROR_DOES_NOT_FIT;
}

static void report(const optimization *work, lzgif_optimize_result *result) {
    const lzgif_file_info *info = &work->source.info;
    const lzgif_optimize_result whole = {
        result->struct_size, work->smallest, info->frame_count, work->source.duration_ms,
        info->width,         info->height,   info->oddities};
    memcpy(result, &whole, min_size(result->struct_size, sizeof whole));
}

lzgif_status lzgif_optimize(const uint8_t *gif, size_t size, const lzgif_optimize_options *options,
                            lzgif_write_fn *write, void *write_context,
                            lzgif_optimize_result *result) {
    optimization work = {0};
    if (write == NULL || !resolve_options(&work, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    work.source = (lzg_gif_source){.bytes = gif,
                                   .size = size,
                                   .earlier = work.options.earlier,
                                   .earlier_size = work.options.earlier_size,
                                   .resources = &work.resources,
                                   .strips = work.options.strip};
    work.best.resources = &work.resources;
    work.fit.max_size = work.options.max_size;
    work.fit.replay = lzg_replay_gif;
    work.fit.context = &work.source;
    lzgif_status status = lzg_scan_gif(&work.source);
    if (status == LZGIF_OK) {
        status = find_best(&work);
    }
    if (status == LZGIF_OK && !write(write_context, work.best.bytes, work.best.size)) {
        status = LZGIF_ERROR_WRITE;
    }
    if (result != NULL) {
        report(&work, result);
    }
    lzg_buffer_free(&work.best);
    return lzg_conclude(&work.resources, status);
}
