/* The candidates are, in this order:
 * - the encoder's own exact plan, in which a GIF's frames may keep their codes;
 * - a GIF's own rectangles and disposals, with the same choice of codes;
 * - the GIF itself;
 * - a lossy one, unless an exact one is wanted and has been found.
 *
 * Invariants:
 * - The exact candidates do not depend on the quality, and the lossy one has to be smaller than
 *   they are. So giving up quality never costs bytes.
 * - An exact candidate that meets the size limit is never given up for the limit's sake.
 */
#include "convert/candidates.h"

#include "convert/fit.h"
#include "recode/copy.h"

/* About half of what the default effort gains over the lowest. */
enum { CLOSE_DIVISOR = 128 };

/* The search for the smallest exact candidate. */
typedef struct exact_search {
    lzg_choice *choice;
    lzg_candidate trial;
    bool was_too_large; /* some candidate was, for the size limit */
} exact_search;

void lzg_start_choice(lzg_choice *choice, lzgif_encoder_options encoding,
                      const lzgif_file_info *gif, uint64_t max_size) {
    *choice = (lzg_choice){.fit.max_size = max_size,
                           .make_lossy = lzg_make_lossy,
                           .best.bytes.resources = encoding.resources};
    encoding.struct_size = sizeof encoding;
    encoding.width = 1;
    encoding.height = 1;
    if (gif != NULL) {
        encoding.plays = nonzero_or(encoding.plays, gif->plays);
        encoding.aspect = encoding.aspect != 0 ? encoding.aspect : gif->aspect;
    }
    lzg_resolve_settings(&choice->fit.settings, &encoding);
}

void lzg_choose_for_gif(lzg_choice *choice, lzg_gif_source *gif) {
    lzg_fit *fit = &choice->fit;
    choice->gif = gif;
    choice->has_gif_colors = true;
    fit->replay = lzg_replay_gif;
    fit->context = gif;
    fit->settings.global = &gif->global;
    fit->settings.options.width = gif->info.width;
    fit->settings.options.height = gif->info.height;
}

static bool has_best(const lzg_choice *choice) {
    return choice->best.outcome.size > 0;
}

static void keep_if_smaller(lzg_choice *choice, lzg_candidate *trial) {
    if (!has_best(choice) || trial->outcome.size < choice->best.outcome.size) {
        const lzg_candidate loser = choice->best;
        choice->best = *trial;
        *trial = loser;
    }
}

/* Whether the source's own frames and palettes are such as the options ask for. */
static bool has_form_asked(const lzg_choice *choice) {
    const lzgif_encoder_options *options = &choice->fit.settings.options;
    const lzg_gif_source *gif = choice->gif;
    return gif != NULL && !options->whole_frames && options->palette.count == 0 &&
           gif->info.global_palette.count <= options->colors &&
           gif->most_local_colors <= (options->one_palette ? 0 : options->colors);
}

/* `size` gets the candidate's, or 0 if there is none. */
static lzgif_status try_plan(exact_search *search, bool follows_original, uint32_t effort,
                             uint64_t *size) {
    lzg_choice *choice = search->choice;
    lzg_fit fit = choice->fit;
    lzg_set_quality(&fit.settings, BEST_QUALITY);
    lzg_set_effort(&fit.settings, effort);
    fit.settings.is_exact_only = true;
    fit.settings.follows_original = follows_original;
    fit.settings.options.keep_duplicates |= follows_original;
    fit.give_up_size = choice->must_be_exact ? 0 : fit.max_size;
    const lzgif_status status = lzg_encode_in_memory(&fit, &search->trial);
    *size = search->trial.outcome.size;
    search->was_too_large |= status == LZGIF_ERROR_DOES_NOT_FIT;
    if (status == LZGIF_OK) {
        keep_if_smaller(choice, &search->trial);
    }
    return status == LZGIF_ERROR_INEXACT || status == LZGIF_ERROR_DOES_NOT_FIT ? LZGIF_OK : status;
}

/* The source's own rectangles seldom win, so they first have to come close at the lowest effort. */
static lzgif_status try_original_plan(exact_search *search) {
    const lzg_choice *choice = search->choice;
    const uint32_t effort = choice->fit.settings.options.effort;
    const bool is_needed = !has_best(choice);
    uint64_t size = 0;
    lzgif_status status = LZGIF_OK;
    if (!is_needed && choice->gif->has_disposal) {
        status = try_plan(search, true, 1, &size);
    }
    const bool is_close =
        effort > 1 && size > 0 && size - size / CLOSE_DIVISOR <= choice->best.outcome.size;
    return status == LZGIF_OK && (is_needed || is_close) ? try_plan(search, true, effort, &size)
                                                         : status;
}

static bool source_will_do(const lzg_choice *choice) {
    const lzg_gif_source *gif = choice->gif;
    const lzgif_encoder_options *options = &choice->fit.settings.options;
    const uint64_t interlaced =
        options->interlace ? gif->info.frame_count : options->interlace_first;
    return (gif->info.oddities & LZGIF_DAMAGE) == 0 && gif->durations_us == NULL &&
           options->plays == gif->info.plays && options->aspect == gif->info.aspect &&
           gif->interlaced_frames >= interlaced &&
           !(options->clear_when_full && gif->defers_clears);
}

/* It wins a tie, so that a file which gains nothing stays as it is. */
static lzgif_status try_source(exact_search *search) {
    lzg_choice *choice = search->choice;
    const lzg_gif_source *gif = choice->gif;
    lzg_candidate *trial = &search->trial;
    trial->bytes.size = 0;
    const lzgif_status status = lzg_copy_gif(gif, &trial->bytes);
    const uint64_t frames = gif->info.frame_count;
    trial->outcome =
        (lzg_outcome){trial->bytes.size, gif->info.width, gif->info.height, .is_exact = true,
                      .progress = {.frames_done = frames,
                                   .bytes = trial->bytes.size,
                                   .frames_written = frames,
                                   .quality = LZGIF_MAX_QUALITY,
                                   .duration_us = 1000 * gif->duration_ms,
                                   .frame_count = frames}};
    if (trial->outcome.size == choice->best.outcome.size) {
        choice->best.outcome.size = 0;
    }
    keep_if_smaller(choice, trial);
    return status;
}

/* A first frame can reach past the largest screen, and the encoder cannot. */
static bool is_oversized(const lzg_choice *choice) {
    const lzgif_encoder_options *options = &choice->fit.settings.options;
    return max_u32(options->width, options->height) > LZGIF_MAX_SIDE;
}

static lzgif_status try_exact_candidates(exact_search *search) {
    const lzg_choice *choice = search->choice;
    if (is_oversized(choice)) {
        return try_source(search);
    }
    uint64_t size = 0;
    lzgif_status status = try_plan(search, false, choice->fit.settings.options.effort, &size);
    if (status == LZGIF_OK && has_form_asked(choice)) {
        status = try_original_plan(search);
    }
    return status == LZGIF_OK && has_form_asked(choice) && source_will_do(choice)
               ? try_source(search)
               : status;
}

lzgif_status lzg_make_lossy(void *context, const lzg_fit *fit, lzg_candidate *lossy) {
    (void)context;
    return fit->max_size > 0 ? lzg_fit_to_size(fit, lossy, NULL) : lzg_encode_in_memory(fit, lossy);
}

/* Whether no option has asked for a GIF's colours to change. */
static bool expects_exact(const lzg_choice *choice) {
    const lzg_settings *settings = &choice->fit.settings;
    return choice->has_gif_colors && settings->prefers_exact && !settings->options.one_palette &&
           settings->options.colors == LZGIF_MAX_COLORS;
}

/* For when there is no exact candidate within the limit. */
static lzgif_status make_only_candidate(lzg_choice *choice, bool was_too_large) {
    lzg_fit fit = choice->fit;
    const bool comes_close = expects_exact(choice) && !was_too_large;
    if (comes_close) {
        lzg_set_quality(&fit.settings, BEST_QUALITY);
    }
    /* A limit is no reason to draw a GIF better than it would be without one. */
    fit.settings.has_quality |= choice->has_gif_colors && !was_too_large;
    fit.settings.prefers_exact &= !was_too_large;
    const lzgif_status status = choice->make_lossy(choice->lossy_context, &fit, &choice->best);
    const lzg_outcome *outcome = &choice->best.outcome;
    if (comes_close && !outcome->is_exact && outcome->progress.pass == 0) {
        choice->warnings |= LZGIF_WARNING_INEXACT;
    }
    return status;
}

static lzgif_status try_to_beat_exact(lzg_choice *choice, lzg_candidate *trial) {
    lzg_fit fit = choice->fit;
    fit.max_size = 0;
    fit.give_up_size = choice->best.outcome.size;
    const lzgif_status status = choice->make_lossy(choice->lossy_context, &fit, trial);
    if (status == LZGIF_OK) {
        keep_if_smaller(choice, trial);
    }
    return status == LZGIF_ERROR_DOES_NOT_FIT ? LZGIF_OK : status;
}

static lzgif_status choose(lzg_choice *choice, exact_search *search) {
    const bool prefers_exact = choice->fit.settings.prefers_exact;
    const uint64_t max_size = choice->fit.max_size;
    lzgif_status status = is_oversized(choice) ? LZGIF_OK : lzg_settle_palette(&choice->fit);
    /* If other frames are to be exact where they fit, the plain encoding is that candidate. */
    if (status == LZGIF_OK && (choice->has_gif_colors || choice->must_be_exact ||
                               (choice->may_be_exact && !prefers_exact))) {
        status = try_exact_candidates(search);
    }
    if (status != LZGIF_OK) {
        return status;
    }
    const bool is_too_large = max_size > 0 && choice->best.outcome.size > max_size;
    if (choice->must_be_exact || is_oversized(choice)) {
        return !has_best(choice) ? LZGIF_ERROR_INEXACT
               : is_too_large    ? LZGIF_ERROR_DOES_NOT_FIT
                                 : LZGIF_OK;
    }
    if (!has_best(choice) || is_too_large) {
        lzg_buffer_free(&search->trial.bytes);
        return make_only_candidate(choice, search->was_too_large || is_too_large);
    }
    return prefers_exact ? LZGIF_OK : try_to_beat_exact(choice, &search->trial);
}

lzgif_status lzg_choose(lzg_choice *choice) {
    exact_search search = {choice, .trial.bytes.resources = choice->best.bytes.resources};
    const lzgif_status status = choose(choice, &search);
    lzg_buffer_free(&search.trial.bytes);
    return status;
}
