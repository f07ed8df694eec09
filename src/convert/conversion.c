#include "convert/conversion.h"

#include "gif/writer.h"
#include "recode/census.h"

static bool is_gif(const lzg_conversion *job) {
    return is_gif_source(&job->edited.editor.source);
}

static lzgif_status check_options(const lzg_conversion *job) {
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

static lzgif_status keep_added_extensions(lzg_conversion *job) {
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

lzgif_status lzg_conversion_open(lzg_conversion *job, const lzgif_source *source) {
    job->extensions.list.resources = job->resources;
    job->edited.extensions = &job->extensions;
    lzgif_status status = check_options(job);
    if (status == LZGIF_OK) {
        status = lzg_editor_open(&job->edited.editor, source, job->options.edits, job->resources);
    }
    return status == LZGIF_OK ? keep_added_extensions(job) : status;
}

static lzgif_status start_choice(lzg_conversion *job) {
    lzg_editor *editor = &job->edited.editor;
    job->gif =
        (lzg_gif_source){editor->source.gif, editor->source.gif_size, .resources = job->resources,
                         .extensions = &job->extensions, .strips = job->options.strip};
    const lzgif_status status = is_gif(job) ? lzg_scan_gif(&job->gif) : LZGIF_OK;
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

static lzgif_status peek(lzg_peeker *peeker) {
    const lzgif_status status = lzg_peek(peeker);
    return status == LZGIF_FINISHED ? LZGIF_ERROR_NO_PICTURE : status;
}

/* A GIF can be decoded again. To resize it again takes long, so a caller's store is used. */
static bool should_hold(const lzg_conversion *job) {
    const lzg_editor *editor = &job->edited.editor;
    const bool is_played_again = job->options.max_size > 0 || job->choice.fit.settings.needs_survey;
    return is_gif(job) ? editor->source.store != NULL && editor->shaper.has_mixed_gif &&
                             (is_played_again || editor->shaper.measures != NULL)
                       : is_played_again || editor->shaped.next.origin == LZGIF_ORIGIN_GIF;
}

/* Gets the first edited frame, and sets what follows from it. */
static lzgif_status start_edits(lzg_conversion *job) {
    lzg_editor *editor = &job->edited.editor;
    const lzg_edit_frame *first = &editor->edited.next;
    lzg_choice *choice = &job->choice;
    lzg_settings *settings = &choice->fit.settings;
    lzgif_status status = LZGIF_OK;
    if (!editor->is_complete && (status = peek(&editor->shaped)) == LZGIF_OK) {
        lzg_editor_complete(editor, should_hold(job));
    }
    if (status != LZGIF_OK || (status = peek(&editor->edited)) != LZGIF_OK) {
        return status;
    }
    lzg_color_set colors = {0};
    settings->options.width = first->size.width;
    settings->options.height = first->size.height;
    settings->prefers_exact &= first->origin != LZGIF_ORIGIN_LOSSY || settings->has_quality;
    choice->may_be_exact =
        first->origin != LZGIF_ORIGIN_LOSSY &&
        lzg_find_new_colors(&colors, first->rgba, NULL, first->size.width, size_rect(first->size));
    choice->fit.replay = lzg_replay_edited;
    choice->fit.context = &job->edited;
    job->edited.expected_frames = lzg_store_length(&editor->store);
    return LZGIF_OK;
}

/* It is fair to ask for fewer bytes than the source has, unless something has been added. */
static void suit_resized_gif(lzg_conversion *job) {
    const lzg_editor *editor = &job->edited.editor;
    const lzgif_edits *edits = &editor->settings.edits;
    lzg_settings *settings = &job->choice.fit.settings;
    const uint32_t quality =
        min_u32(lzg_resized_quality(&job->measures),
                nonzero_or(job->options.max_resized_quality, LZGIF_MAX_QUALITY));
    lzg_set_quality(settings, low_u8(quality) * QUALITY_STEP);
    settings->has_quality = true;
    if (!job->measures.has_grown && !editor->reader.has_others && edits->overlay == NULL &&
        edits->draw == NULL && !settings->options.whole_frames &&
        settings->options.palette.count == 0) {
        job->limits.source_size = editor->reader.gif_bytes * (edits->bounce ? 2 : 1);
        job->limits.suiting_size = lzg_resized_size(&job->measures, job->limits.source_size);
    }
}

static lzgif_status resolve_gif_edits(lzg_conversion *job) {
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

lzgif_status lzg_conversion_prepare(lzg_conversion *job) {
    lzg_editor *editor = &job->edited.editor;
    const lzgif_encoder_options *size = &job->choice.fit.settings.options;
    lzgif_status status = job->gif.resources == NULL ? start_choice(job) : LZGIF_OK;
    if (status == LZGIF_OK && is_gif(job) && !lzg_has_edits(&editor->settings.edits)) {
        lzg_editor_complete(editor, false);
        lzg_choose_for_gif(&job->choice, &job->gif);
        return LZGIF_OK;
    }
    status = status == LZGIF_OK ? start_edits(job) : status;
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

bool lzg_conversion_streams(const lzg_conversion *job) {
    return job->options.max_size == 0 && !is_gif(job) && job->resolution.frames == 0;
}

void lzg_conversion_close(lzg_conversion *job) {
    lzg_streamer_free(&job->edited.streamer);
    lzg_editor_close(&job->edited.editor);
    lzg_buffer_free(&job->extensions.list);
    lzg_buffer_free(&job->resolution.durations_us);
    lzg_buffer_free(&job->choice.best.bytes);
}
