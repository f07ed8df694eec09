#include "convert/edited_source.h"

#include "gif/format.h"
#include "recode/originals.h"

/* What rounding may take from a time that is meant to be the shortest. */
enum { ROUNDING_US = 1 };

typedef struct play {
    lzg_edited_source *source;
    lzgif_encoder *encoder;
    lzg_code_finder finder;
    lzg_tally tally;
    lzg_edit_settings shrinking;
    lzg_resampler resampler;
    lzg_shaper shaper;
} play;

static lzg_frames start_frames(play *playing) {
    lzg_edited_source *source = playing->source;
    const lzg_edit_settings *edits = &source->editor.settings;
    playing->shrinking = (lzg_edit_settings){
        .edits = {.width = source->shrinking.width, .filter = edits->edits.filter},
        .resources = edits->resources,
        .tick_ns = 1000 * source->shrinking.tick_us,
        .undithers = !source->editor.shaper.has_mixed_gif};
    const lzg_frames frames =
        lzg_resample(&playing->resampler, lzg_editor_play(&source->editor), &playing->shrinking);
    return source->shrinking.width > 0 ? lzg_reshape(&playing->shaper, frames, &playing->shrinking)
                                       : frames;
}

static lzgif_status add_extensions(const play *playing, bool are_trailing) {
    lzg_rival *rival = &playing->source->rival;
    const lzg_extensions *extensions = playing->source->extensions;
    const lzgif_status status = lzg_add_extensions(extensions, are_trailing, playing->encoder);
    return status == LZGIF_OK && rival->encoder != NULL
               ? lzg_add_extensions(extensions, are_trailing, rival->encoder)
               : status;
}

static lzgif_status add_frame(play *playing, const lzg_edit_frame *frame) {
    lzg_rival *rival = &playing->source->rival;
    lzg_tally *tally = &playing->tally;
    const lzgif_rgba_frame given = {sizeof given, frame->rgba,
                                    .duration_us = lzg_given_duration(frame)};
    const uint32_t default_delay = given.duration_us == 0 && frame->origin == LZGIF_ORIGIN_GIF
                                       ? frame->stored_delay
                                       : GIF_SUBSTITUTE_DELAY;
    tally->frames++;
    tally->duration_us += frame->duration_us;
    tally->has_short_frame |=
        frame->duration_us + ROUNDING_US < GIF_SHORTEST_US && !frame->is_trimmed;
    const lzgif_status status =
        rival->encoder != NULL
            ? lzg_rival_goes_on(rival,
                                lzg_encoder_add_frame(rival->encoder, &given, NULL, default_delay))
            : LZGIF_OK;
    if (status != LZGIF_OK) {
        return status;
    }
    const bool has_codes =
        lzg_find_codes(&playing->finder, &given, frame->size.width, frame->size.height);
    lzg_original *original = has_codes ? lzg_describe_original(&playing->finder.file) : NULL;
    return has_codes && original == NULL
               ? LZGIF_ERROR_MEMORY
               : lzg_encoder_add_frame(playing->encoder, &given, original, default_delay);
}

/* The hint's reader fails in private, and on the same account. */
static void open_finder(play *playing, lzgif_resources *resources) {
    const lzg_editor *editor = &playing->source->editor;
    *resources = *editor->settings.resources;
    resources->failure = NULL;
    lzg_code_finder_open(&playing->finder, editor->source.gif,
                         lzg_encoder_wants_codes(playing->encoder) ? editor->source.gif_size : 0,
                         resources);
}

lzgif_status lzg_replay_edited(void *context, lzgif_encoder *encoder) {
    play playing = {context, .encoder = encoder};
    lzgif_resources hint_resources;
    open_finder(&playing, &hint_resources);
    const lzg_frames frames = start_frames(&playing);
    encoder->progress.frame_count = playing.source->expected_frames;
    lzg_edit_frame frame;
    lzgif_status status = add_extensions(&playing, false);
    while (status == LZGIF_OK && (status = read_frame(frames, &frame)) == LZGIF_OK) {
        status = add_frame(&playing, &frame);
    }
    if (status == LZGIF_FINISHED) {
        playing.source->tally = playing.tally;
        playing.source->expected_frames = playing.tally.frames;
        status = add_extensions(&playing, true);
    }
    lzg_code_finder_close(&playing.finder);
    lzg_buffer_free(&playing.resampler.marker.pixels);
    lzg_shaper_free(&playing.shaper);
    return status;
}
