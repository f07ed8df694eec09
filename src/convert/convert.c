/* source -> edits, resolved -> candidates -> the best -> result */
#include "lzgif/convert.h"

#include "convert/fit.h"
#include "convert/limit.h"
#include "convert/resolve.h"
#include "gif/writer.h"
#include "recode/census.h"

/* It must not move. */
typedef struct conversion {
    const lzgif_resources *resources;
    lzgif_convert_options options;
    lzgif_encoder_options encoding;
    lzg_extensions extensions;
    lzg_gif_source gif; /* if that is the source */
    lzg_edited_source edited;
    lzg_resized_gif measures;
    lzg_resolution resolution;
    lzg_limits limits;
    lzg_choice choice;
} conversion;

static bool is_gif(const conversion *job) {
    return job->edited.editor.source.read == NULL;
}

static lzgif_status check_options(const conversion *job) {
    const lzgif_convert_options *options = &job->options;
    lzgif_failure *failure = job->resources->failure;
    const uint32_t quality = nonzero_or(job->encoding.quality, LZGIF_MAX_QUALITY);
    const lzg_range resized = {"max_resized_quality", options->max_resized_quality, 1,
                               LZGIF_MAX_QUALITY};
    if (lzg_check_encoding(&job->encoding, failure) != LZGIF_OK) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (options->shrink && options->max_size == 0) {
        return lzg_refuse(failure, "shrink", "needs a size to fit", NULL);
    }
    if (options->exact && (options->shrink || quality < LZGIF_MAX_QUALITY)) {
        return lzg_refuse(failure, "exact", "cannot go with shrinking, or a quality under 100",
                          NULL);
    }
    return lzg_check_ranges(failure, &resized, 1);
}

static lzgif_status keep_added_extensions(conversion *job) {
    for (size_t i = 0; i < job->options.extension_count; i++) {
        const lzgif_extension *given = job->options.extensions;
        if (given == NULL || !lzg_extension_is_valid(&given[i])) {
            return lzg_refuse(job->resources->failure, "extensions", "has one that is malformed",
                              NULL);
        }
        if (!lzg_keep_extension(&job->extensions, &given[i], false)) {
            return LZGIF_ERROR_MEMORY;
        }
    }
    job->extensions.added_size = job->extensions.list.size;
    return LZGIF_OK;
}

/* A pixel's aspect byte is 64 times its width over its height, less 15. */
static uint8_t turned_aspect(uint8_t aspect, const lzgif_edits *edits) {
    const int32_t ratio = aspect + 15;
    return aspect == 0 || edits->rotate % 180 == 0
               ? aspect
               : max_u8(saturate_u8((64 * 64 + ratio / 2) / ratio - 15), 1);
}

static lzgif_status open_source(conversion *job, const lzgif_source *source) {
    lzg_editor *editor = &job->edited.editor;
    lzgif_status status = lzg_editor_open(editor, source, job->options.edits, job->resources);
    status = status == LZGIF_OK ? keep_added_extensions(job) : status;
    if (status == LZGIF_OK && is_gif(job)) {
        job->gif = (lzg_gif_source){editor->source.gif, editor->source.gif_size,
                                    .resources = job->resources, .extensions = &job->extensions,
                                    .strips = job->options.strip};
        status = lzg_scan_gif(&job->gif);
    }
    lzgif_file_info info = job->gif.info;
    info.aspect = turned_aspect(info.aspect, &editor->settings.edits);
    lzg_start_choice(&job->choice, job->encoding, &info, job->options.max_size);
    job->choice.must_be_exact = job->options.exact;
    editor->settings.repeats_ticks = job->encoding.keep_duplicates;
    editor->settings.undithers = !job->options.exact && job->encoding.quality != LZGIF_MAX_QUALITY;
    editor->shaper.measures =
        !job->options.exact && job->encoding.quality == 0 ? &job->measures : NULL;
    return status;
}

static lzgif_status peek(lzg_peeker *peeker, lzgif_failure *failure) {
    const lzgif_status status = lzg_peek(peeker);
    return status == LZGIF_FINISHED ? LZGIF_ERROR_NO_PICTURE
           : status == LZGIF_NEED_INPUT
               ? lzg_refuse(failure, "read", "has to wait for a frame", NULL)
               : status;
}

/* A GIF can be decoded again. To resize it again takes long, so a caller's store is used. */
static bool should_hold(const conversion *job) {
    const lzg_editor *editor = &job->edited.editor;
    const bool is_played_again = job->options.max_size > 0 || job->choice.fit.settings.needs_survey;
    return is_gif(job) ? editor->source.store != NULL && editor->shaper.has_mixed_gif &&
                             (is_played_again || editor->shaper.measures != NULL)
                       : is_played_again || editor->shaped.next.origin == LZGIF_ORIGIN_GIF;
}

/* Gets the first edited frame, and sets what follows from it. */
static lzgif_status start_edits(conversion *job) {
    lzg_editor *editor = &job->edited.editor;
    const lzg_edit_frame *first = &editor->edited.next;
    lzg_choice *choice = &job->choice;
    lzg_settings *settings = &choice->fit.settings;
    lzgif_status status = peek(&editor->shaped, job->resources->failure);
    lzg_editor_complete(editor, should_hold(job));
    if (status != LZGIF_OK ||
        (status = peek(&editor->edited, job->resources->failure)) != LZGIF_OK) {
        return status;
    }
    lzg_census census = {0};
    settings->options.width = first->size.width;
    settings->options.height = first->size.height;
    settings->prefers_exact &= first->origin != LZGIF_ORIGIN_LOSSY || settings->has_quality;
    choice->may_be_exact =
        first->origin != LZGIF_ORIGIN_LOSSY &&
        lzg_count_new_colors(&census, first->rgba, NULL, low_size(size_area(first->size)));
    choice->fit.replay = lzg_replay_edited;
    choice->fit.context = &job->edited;
    job->edited.expected_frames = lzg_store_length(&editor->store);
    return LZGIF_OK;
}

/* It is fair to ask for fewer bytes than the source has, unless something has been added. */
static void suit_resized_gif(conversion *job) {
    const lzg_editor *editor = &job->edited.editor;
    const lzgif_edits *edits = &editor->settings.edits;
    lzg_settings *settings = &job->choice.fit.settings;
    const uint32_t quality =
        min_u32(lzg_resized_quality(&job->measures),
                nonzero_or(job->options.max_resized_quality, LZGIF_MAX_QUALITY));
    lzg_set_quality(settings, low_u8(quality) * QUALITY_STEP);
    settings->has_quality = true;
    if (!job->measures.has_grown && !editor->reader.has_others && edits->overlay == NULL &&
        !settings->options.whole_frames && settings->options.palette.count == 0) {
        job->limits.source_size = editor->reader.gif_bytes * (edits->bounce ? 2 : 1);
        job->limits.suiting_size = lzg_resized_size(&job->measures, job->limits.source_size);
    }
}

static lzgif_status resolve_gif_edits(conversion *job) {
    lzg_editor *editor = &job->edited.editor;
    const lzg_resolution *found = &job->resolution;
    lzg_choice *choice = &job->choice;
    const lzgif_status status =
        lzg_resolve_gif_edits(editor, &choice->fit.settings, &job->resolution);
    editor->shaper.measures = NULL;
    job->edited.expected_frames = max_u64(job->edited.expected_frames, found->frames);
    if (found->keeps_pictures) {
        job->gif.durations_us = found->keeps_times ? NULL : buffer_items(&found->durations_us);
        lzg_choose_for_gif(choice, &job->gif);
    } else if (job->measures.frames > 0) {
        suit_resized_gif(job);
    } else if (!editor->shaper.has_mixed_gif && !editor->reader.has_others) {
        choice->has_gif_colors = true;
        choice->fit.settings.global = &found->global;
    }
    return status;
}

static lzgif_status resolve_edits(conversion *job) {
    lzg_editor *editor = &job->edited.editor;
    const lzgif_encoder_options *size = &job->choice.fit.settings.options;
    if (is_gif(job) && !lzg_has_edits(&editor->settings.edits)) {
        lzg_editor_complete(editor, false);
        lzg_choose_for_gif(&job->choice, &job->gif);
        return LZGIF_OK;
    }
    lzgif_status status = start_edits(job);
    if (status == LZGIF_OK && editor->edited.next.origin == LZGIF_ORIGIN_GIF) {
        status = resolve_gif_edits(job);
    }
    if (status == LZGIF_OK && job->choice.gif == NULL &&
        max_u32(size->width, size->height) > LZGIF_MAX_SIDE) {
        return lzg_refuse(job->resources->failure, "picture",
                          "is #x#, and a GIF's sides end at 65535",
                          NUMBERS(size->width, size->height));
    }
    return status;
}

/* A lone frame with no time of its own gets no delay. */
static uint64_t duration_of(const conversion *job) {
    const lzgif_progress *progress = &job->choice.best.outcome.progress;
    const bool is_edited = job->choice.gif == NULL && progress->duration_us > 0;
    return is_edited ? job->edited.tally.duration_us : progress->duration_us;
}

static uint32_t warnings_of(const conversion *job) {
    const lzg_outcome *outcome = &job->choice.best.outcome;
    const bool drops = job->edited.tally.has_short_frame && outcome->progress.frames_dropped > 0;
    const bool is_low =
        outcome->is_limited && !job->options.shrink && outcome->progress.quality < LOW_QUALITY;
    return job->choice.warnings | (drops ? LZGIF_WARNING_DROPPED_FRAMES : 0U) |
           (is_low ? LZGIF_WARNING_LOW_QUALITY : 0U) |
           (job->options.exact && outcome->has_soft_edges ? LZGIF_WARNING_SOFT_EDGES : 0U);
}

static lzgif_status stream(conversion *job, lzgif_write_fn *write, void *write_context) {
    lzg_choice *choice = &job->choice;
    const bool has_rival = choice->may_be_exact && !choice->fit.settings.prefers_exact;
    const lzgif_status status = lzg_stream_gif(&choice->fit, has_rival ? &job->edited.rival : NULL,
                                               write, write_context, &choice->best.outcome);
    return status == LZGIF_OK ? lzg_report(&choice->fit.settings, &choice->best.outcome.progress)
                              : status;
}

static lzgif_status choose(conversion *job, lzgif_write_fn *write, void *write_context) {
    lzg_choice *choice = &job->choice;
    choice->make_lossy = lzg_make_lossy_within_limits;
    choice->lossy_context = &job->limits;
    job->limits.source = &job->edited;
    job->limits.shrinks = job->options.shrink;
    const lzgif_status status = lzg_choose(choice);
    if (status != LZGIF_OK) {
        choice->warnings = status == LZGIF_ERROR_INEXACT ? LZGIF_WARNING_INEXACT : 0;
        return status;
    }
    return job->options.exact && warnings_of(job) != 0
               ? LZGIF_ERROR_INEXACT
               : lzg_deliver(&choice->fit.settings, &choice->best, write, write_context);
}

static void report(const conversion *job, lzgif_status status, lzgif_convert_result *result) {
    const lzg_outcome *outcome = &job->choice.best.outcome;
    const lzg_shrinking shrunk = outcome->is_limited ? job->limits.chosen : (lzg_shrinking){0};
    const uint64_t tick_us = shrunk.tick_us;
    lzgif_convert_result whole = {.size = outcome->size,
                                  .frame_count = outcome->progress.frames_written,
                                  .edited_frames = outcome->progress.frames_done,
                                  .dropped_frames = outcome->progress.frames_dropped,
                                  .duration_us = duration_of(job),
                                  .width = outcome->width,
                                  .height = outcome->height,
                                  .quality = outcome->progress.quality,
                                  .oddities = job->gif.info.oddities,
                                  .warnings = warnings_of(job),
                                  .fps = tick_us > 0 ? SECOND_US / (double)tick_us : 0};
    whole.is_exact = outcome->is_exact && !outcome->has_soft_edges && tick_us == 0 &&
                     shrunk.width == 0 && (whole.warnings & LZGIF_WARNING_DROPPED_FRAMES) == 0;
    if (status == LZGIF_ERROR_DOES_NOT_FIT) {
        lzg_advise(&whole, job->options.max_size);
    }
    lzg_fill_sized(result, &whole, sizeof whole);
}

static lzgif_status run(conversion *job, const lzgif_source *source, lzgif_write_fn *write,
                        void *write_context) {
    lzgif_status status = check_options(job);
    status = status == LZGIF_OK ? open_source(job, source) : status;
    status = status == LZGIF_OK ? resolve_edits(job) : status;
    if (status != LZGIF_OK) {
        return status;
    }
    const bool is_played_once = job->options.max_size == 0 && !job->options.exact && !is_gif(job) &&
                                job->resolution.frames == 0;
    return is_played_once ? stream(job, write, write_context) : choose(job, write, write_context);
}

static void destroy(conversion *job) {
    lzg_editor_close(&job->edited.editor);
    lzg_buffer_free(&job->extensions.list);
    lzg_buffer_free(&job->resolution.durations_us);
    lzg_buffer_free(&job->choice.best.bytes);
    lzg_release(job->resources, job);
}

lzgif_status lzgif_convert(const lzgif_source *source, const lzgif_convert_options *options,
                           lzgif_write_fn *write, void *write_context,
                           lzgif_convert_result *result) {
    lzgif_convert_options copy;
    lzgif_encoder_options encoding;
    lzgif_resources resources;
    lzg_account account;
    lzg_fill_sized(result, &(lzgif_convert_result){0}, sizeof *result);
    if (write == NULL || !lzg_copy_sized(&copy, sizeof copy, options) ||
        !lzg_copy_sized(&encoding, sizeof encoding, copy.encoding) ||
        !lzg_resolve_resources(&resources, &account, encoding.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    conversion *job = lzg_allocate_zeroed(&resources, 1, sizeof *job);
    if (job == NULL) {
        return lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    }
    job->options = copy;
    job->encoding = encoding;
    job->resources = job->encoding.resources = job->extensions.list.resources = &resources;
    job->edited.extensions = &job->extensions;
    const lzgif_status status = run(job, source, write, write_context);
    report(job, status, result);
    destroy(job);
    return lzg_conclude(&resources, status);
}
