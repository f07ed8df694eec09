/* The exact candidates are:
 * - the encoder's own plan, in which a GIF's frames may keep their codes;
 * - a GIF's own rectangles and disposals, with the same choice of codes;
 * - the GIF itself.
 *
 * If an exact result is wanted, a lossy one is made only when none of those fits GIF and the size
 * limit. Otherwise the lossy one is made first, and an exact one is given up once it is larger.
 *
 * Invariants:
 * - Giving up quality never costs bytes.
 * - No quality is given up for a limit that an exact candidate meets.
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
    uint64_t bound;     /* on the size of a candidate that is of any use; or 0 */
    bool was_too_large; /* some candidate was, for that */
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
    lzg_set_exact_only(&fit.settings);
    lzg_set_effort(&fit.settings, effort);
    fit.settings.follows_original = follows_original;
    fit.settings.options.keep_duplicates |= follows_original;
    fit.give_up_size = search->bound;
    const lzgif_status status = lzg_encode_in_memory(&fit, &search->trial);
    *size = search->trial.outcome.size;
    search->was_too_large |= status == LZGIF_ERROR_DOES_NOT_FIT;
    if (status == LZGIF_OK) {
        keep_if_smaller(choice, &search->trial);
    }
    return status == LZGIF_ERROR_INEXACT || status == LZGIF_ERROR_DOES_NOT_FIT ? LZGIF_OK : status;
}

/* The source's own rectangles seldom win, so they first have to come close at the lowest effort.
 * Without a disposal they can only win where the encoder's plan does not fit GIF. */
static lzgif_status try_original_plan(exact_search *search) {
    const lzg_choice *choice = search->choice;
    const uint32_t effort = choice->fit.settings.options.effort;
    const uint64_t bound = search->bound;
    const bool has_disposal = choice->gif->has_disposal;
    const bool is_needed = !has_best(choice) && (has_disposal || !search->was_too_large);
    uint64_t size = 0;
    search->bound += bound / (CLOSE_DIVISOR - 1) + (bound > 0);
    const lzgif_status status =
        has_disposal && effort > 1 ? try_plan(search, true, 1, &size) : LZGIF_OK;
    search->bound = bound;
    const bool is_close = size > 0 && size - size / CLOSE_DIVISOR <= choice->best.outcome.size;
    return status == LZGIF_OK && (is_needed || is_close || (has_disposal && effort == 1))
               ? try_plan(search, true, effort, &size)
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
           !(options->clear_when_full && gif->has_odd_clears);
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

static bool is_within_bound(const exact_search *search) {
    const lzg_choice *choice = search->choice;
    return has_best(choice) && (search->bound == 0 || choice->best.outcome.size <= search->bound);
}

static lzgif_status choose_exact_or_fail(lzg_choice *choice, exact_search *search) {
    const lzgif_status status = try_exact_candidates(search);
    search->bound = choice->fit.max_size;
    return status != LZGIF_OK || is_within_bound(search) ? status
           : has_best(choice)                            ? LZGIF_ERROR_DOES_NOT_FIT
                                                         : LZGIF_ERROR_INEXACT;
}

/* A result that is all but exact leaves most pixels free to be a colour or transparent, of which
 * the exact coder makes better use than the lossy one. So it is recoded as if it were the source.
 */
static lzgif_status recode_best(lzg_choice *choice) {
    lzgif_resources resources = *choice->best.bytes.resources;
    resources.failure = NULL;
    lzg_extensions extensions = {.list.resources = &resources};
    lzg_gif_source gif = {choice->best.bytes.bytes, choice->best.bytes.size,
                          .resources = &resources, .extensions = &extensions};
    lzg_choice again = {.fit.settings = choice->fit.settings,
                        .best.bytes.resources = choice->best.bytes.resources};
    exact_search search = {&again, .trial.bytes = again.best.bytes, .bound = gif.size};
    lzgif_status status = LZGIF_OK;
    /* The limits on a stranger's file may refuse ours, which is then good enough as it is. */
    if (lzg_scan_gif(&gif) == LZGIF_OK) {
        lzg_choose_for_gif(&again, &gif);
        uint64_t size = 0;
        status = try_plan(&search, false, again.fit.settings.options.effort, &size);
    }
    if (status == LZGIF_OK && has_best(&again)) {
        lzg_outcome outcome = choice->best.outcome;
        outcome.size = outcome.progress.bytes = again.best.outcome.size;
        outcome.progress.frames_written = again.best.outcome.progress.frames_written;
        again.best.outcome = outcome;
        keep_if_smaller(choice, &again.best);
    }
    lzg_buffer_free(&again.best.bytes);
    lzg_buffer_free(&search.trial.bytes);
    lzg_buffer_free(&extensions.list);
    return status;
}

/* A GIF's frames come as close to exact as they can, and a limit is no reason to draw them better
 * than they would be without one. */
static lzgif_status choose_exact_first(lzg_choice *choice, exact_search *search) {
    search->bound = choice->fit.max_size;
    lzgif_status status = try_exact_candidates(search);
    if (status != LZGIF_OK || is_within_bound(search)) {
        return status;
    }
    lzg_fit fit = choice->fit;
    const bool is_too_large = search->was_too_large || has_best(choice);
    const bool comes_close = expects_exact(choice) && !is_too_large;
    if (comes_close) {
        lzg_set_quality(&fit.settings, BEST_QUALITY);
    }
    fit.settings.has_quality |= !is_too_large;
    fit.settings.prefers_exact = !is_too_large;
    lzg_buffer_free(&search->trial.bytes);
    status = choice->make_lossy(choice->lossy_context, &fit, &choice->best);
    if (status != LZGIF_OK || !comes_close || choice->best.outcome.is_limited) {
        return status;
    }
    choice->warnings = LZGIF_WARNING_INEXACT;
    return recode_best(choice);
}

static lzgif_status choose_lossy_first(lzg_choice *choice, exact_search *search) {
    lzg_candidate lossy = {.bytes.resources = choice->best.bytes.resources};
    lzgif_status status = choice->make_lossy(choice->lossy_context, &choice->fit, &lossy);
    search->bound = lossy.outcome.is_limited ? choice->fit.max_size : lossy.outcome.size;
    if (status == LZGIF_OK || status == LZGIF_ERROR_DOES_NOT_FIT) {
        const lzgif_status exact_status = try_exact_candidates(search);
        status = exact_status != LZGIF_OK || is_within_bound(search) ? exact_status : status;
    }
    if (!is_within_bound(search)) {
        choice->best.outcome.size = 0;
        keep_if_smaller(choice, &lossy);
    }
    lzg_buffer_free(&lossy.bytes);
    return status;
}

static lzgif_status choose(lzg_choice *choice, exact_search *search) {
    const bool prefers_exact = choice->fit.settings.prefers_exact;
    const lzgif_status status = is_oversized(choice) ? LZGIF_OK : lzg_settle_palette(&choice->fit);
    if (status != LZGIF_OK) {
        return status;
    }
    if (choice->must_be_exact || is_oversized(choice)) {
        return choose_exact_or_fail(choice, search);
    }
    if (choice->has_gif_colors && prefers_exact) {
        return choose_exact_first(choice, search);
    }
    /* If other frames are to be exact where they fit, the plain encoding is that candidate too. */
    return choice->has_gif_colors || (choice->may_be_exact && !prefers_exact)
               ? choose_lossy_first(choice, search)
               : choice->make_lossy(choice->lossy_context, &choice->fit, &choice->best);
}

lzgif_status lzg_choose(lzg_choice *choice) {
    exact_search search = {choice, .trial.bytes.resources = choice->best.bytes.resources};
    const lzgif_status status = choose(choice, &search);
    lzg_buffer_free(&search.trial.bytes);
    return status;
}
