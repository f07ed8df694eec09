#include "convert/edited_source.h"

#include "gif/format.h"

/* What rounding may take from a time that is meant to be the shortest. */
enum { ROUNDING_US = 1 };

static lzg_frames start_frames(lzg_play *play) {
    lzg_edited_source *source = play->source;
    const lzg_edit_settings *edits = &source->editor.settings;
    play->shrinking = (lzg_edit_settings){
        .edits = {.width = source->shrinking.width, .filter = edits->edits.filter},
        .resources = edits->resources,
        .tick_ns = 1000 * source->shrinking.tick_us,
        .undithers = !source->editor.shaper.has_mixed_gif};
    const lzg_frames frames =
        lzg_resample(&play->resampler, lzg_editor_play(&source->editor), &play->shrinking);
    return source->shrinking.width > 0 ? lzg_reshape(&play->shaper, frames, &play->shrinking)
                                       : frames;
}

static lzgif_status add_extensions(const lzg_play *play, bool are_trailing) {
    lzg_streamer *streamer = &play->source->streamer;
    const lzg_extensions *extensions = play->source->extensions;
    const lzgif_status status = lzg_add_extensions(extensions, are_trailing, play->encoder);
    return status == LZGIF_OK && streamer->rival != NULL
               ? lzg_add_extensions(extensions, are_trailing, streamer->rival)
               : status;
}

static lzgif_status add_frame(lzg_play *play, const lzg_edit_frame *frame) {
    lzg_streamer *streamer = &play->source->streamer;
    lzg_tally *tally = &play->tally;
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
        streamer->rival != NULL
            ? lzg_rival_goes_on(streamer,
                                lzg_encoder_add_frame(streamer->rival, &given, frame->changed, NULL,
                                                      default_delay))
            : LZGIF_OK;
    if (status != LZGIF_OK) {
        return status;
    }
    const bool has_codes =
        lzg_find_codes(&play->finder, &given, size_rect(frame->size), frame->changed);
    lzg_original *original = has_codes ? lzg_describe_original(&play->finder.file) : NULL;
    return has_codes && original == NULL
               ? LZGIF_ERROR_MEMORY
               : lzg_encoder_add_frame(play->encoder, &given, frame->changed, original,
                                       default_delay);
}

/* The hint's reader fails in private, and on the same account. */
lzgif_status lzg_play_start(lzg_play *play, lzg_edited_source *source, lzgif_encoder *encoder) {
    const lzgif_source *hint = &source->editor.source;
    *play = (lzg_play){source, encoder, .hint_resources = *source->editor.settings.resources};
    play->hint_resources.failure = NULL;
    lzg_code_finder_open(&play->finder, hint->gif,
                         lzg_encoder_wants_codes(encoder) ? hint->gif_size : 0,
                         &play->hint_resources);
    play->frames = start_frames(play);
    encoder->progress.frame_count = source->expected_frames;
    return add_extensions(play, false);
}

lzgif_status lzg_play_on(lzg_play *play) {
    lzg_edit_frame frame;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && (status = read_frame(play->frames, &frame)) == LZGIF_OK) {
        status = add_frame(play, &frame);
    }
    if (status != LZGIF_FINISHED) {
        return status;
    }
    play->source->tally = play->tally;
    play->source->expected_frames = play->tally.frames;
    return add_extensions(play, true);
}

void lzg_play_free(lzg_play *play) {
    lzg_code_finder_close(&play->finder);
    lzg_buffer_free(&play->resampler.marker.pixels);
    lzg_shaper_free(&play->shaper);
}

lzgif_status lzg_replay_edited(void *context, lzgif_encoder *encoder) {
    lzg_play play;
    lzgif_status status = lzg_play_start(&play, context, encoder);
    status = status == LZGIF_OK ? lzg_play_on(&play) : status;
    lzg_play_free(&play);
    return status;
}
