#include "convert/conversion.h"

#include "input/resize.h"
#include "input/sequence.h"
#include "input/source_kit.h"

#include <math.h>
#include <stdlib.h>

static lzgif_status add_new_extensions(conversion *job, lzgif_encoder *encoder) {
    lzgif_status status = LZGIF_OK;
    lzgif_extension extension;
    while (status == LZGIF_OK &&
           next_extension(&job->extensions, &job->extensions_added, &extension)) {
        status = lzgif_encoder_add_extension(encoder, &extension);
    }
    return status;
}

static bool is_lone_still(const conversion *job) {
    const making_options *asked = job->asked;
    return job->context.file_count == 1 && !job->context.has_followers && !job->first.is_timed &&
           asked->source.raw_size.width == 0 && asked->timing.fps == 0 &&
           asked->timing.final_delay == 0;
}

/* Ends are rounded, not lengths, so that no error builds up. To the library, 0 is a default. */
static lzgif_status add_frame(conversion *job, lzgif_encoder *encoder, const frame *picture) {
    gif_summary *summary = job->summary;
    const double start = round(summary->seconds * 1e6);
    summary->seconds += is_lone_still(job) ? 0 : picture->seconds;
    summary->frames++;
    watch_frame(&job->progress, picture);
    const double length = round(summary->seconds * 1e6) - start;
    const bool is_default =
        is_lone_still(job) || (picture->lacks_delay && length == LZGIF_DEFAULT_DURATION_US);
    const lzgif_rgba_frame next = {
        .struct_size = sizeof next,
        .rgba = picture->rgba,
        .duration_us = is_default ? 0 : (uint64_t)fmin(fmax(length, 1), LZGIF_MAX_DURATION_US),
    };
    const lzgif_status status = add_new_extensions(job, encoder);
    return status == LZGIF_OK ? lzgif_encoder_add_frame(encoder, &next) : status;
}

static lzgif_status play_frames(conversion *job, const frame_stream *frames,
                                lzgif_encoder *encoder) {
    frame next;
    read_result result = READ_FRAME;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && (result = read_frame(frames, &next)) == READ_FRAME) {
        status = add_frame(job, encoder, &next);
    }
    if (result != READ_END) {
        return result == READ_FAILED ? LZGIF_ERROR_CANCELLED : status;
    }
    job->progress.expected_frames = job->summary->frames;
    return add_new_extensions(job, encoder);
}

/* To the edits of --shrink, every frame is timed and has its full size. */
static read_result read_as_source(void *state, frame *next) {
    const read_result result = read_frame(state, next);
    next->is_timed = true;
    next->full_width = 0;
    return result;
}

static shape_options shrunk_shape(const conversion *job) {
    return (shape_options){.width = job->shrunk.width, .filter = job->asked->shape.filter};
}

lzgif_status play_source(void *context, lzgif_encoder *encoder) {
    conversion *job = context;
    const timing_options timing = {.fps = job->shrunk.fps};
    const shape_options shape = shrunk_shape(job);
    resized_gif resized = {0};
    frame_stream frames = {read_as_source, NULL, &job->frames};
    if (timing.fps > 0) {
        frames = edit_time(frames, &timing, false, job->asked->common.inputs[0]);
    }
    if (shape.width > 0) {
        frames = edit_pictures(frames, &shape, &job->asked->common.resources, &resized);
    }
    job->extensions_added = 0;
    job->summary->frames = 0;
    job->summary->seconds = 0;
    watch_pass(&job->progress);
    const bool is_shrunk = timing.fps > 0 || shape.width > 0;
    const lzgif_status status = play_frames(job, is_shrunk ? &frames : &job->frames, encoder);
    close_stream(&frames);
    return status;
}

void set_shrinking(conversion *job, shrinking shrunk, lzgif_encoder_options *options) {
    job->shrunk = shrunk;
    const shape_options shape = shrunk_shape(job);
    const picture_size size =
        resized_size(&shape, (picture_size){job->first.width, job->first.height});
    options->width = job->summary->width = size.width & UINT16_MAX;
    options->height = job->summary->height = size.height & UINT16_MAX;
}

/* Whether frames are only picked, timed, turned, cropped or put on a ground. */
static bool keeps_colors(const making_options *asked) {
    const encoding_options *encoding = &asked->encoding;
    const bool limits_colors = encoding->palette.count > 0 || encoding->one_palette ||
                               (encoding->colors > 0 && encoding->colors < LZGIF_MAX_COLORS);
    return !resizes(&asked->shape) && asked->shape.overlay == NULL && !limits_colors &&
           (encoding->quality == 0 || encoding->quality == LZGIF_MAX_QUALITY) &&
           encoding->max_size == 0;
}

bool should_stay_exact(const conversion *job) {
    return job->first.is_from_gif && keeps_colors(job->asked) &&
           (job->context.file_count <= 1 || job->context.takes_only_gifs);
}

bool suits_its_source(const conversion *job) {
    return job->resized.scale > 0 && job->asked->encoding.quality == 0 &&
           job->asked->encoding.max_size == 0;
}

static bool peek(conversion *job) {
    const read_result result = read_frame(&job->frames, &job->first);
    if (result != READ_FRAME) {
        return result == READ_END &&
               FAIL(job->asked->common.inputs[0], "there are no frames in it");
    }
    job->frames = unread_frame(job->frames, &job->first);
    return true;
}

static bool needs_spool(const conversion *job) {
    const making_options *asked = job->asked;
    const encoding_options *encoding = &asked->encoding;
    const bool is_surveyed =
        encoding->palette.count > 0
            ? encoding->colors > 0 && encoding->colors < encoding->palette.count
            : encoding->one_palette;
    return asked->timing.reverse || asked->timing.bounce || encoding->max_size > 0 || is_surveyed ||
           (asked->shape.width > 0 && asked->shape.height > 0) || suits_its_source(job);
}

static bool open_inputs(conversion *job) {
    const making_options *asked = job->asked;
    const picture_size screen = asked->parts.screen;
    if (asked->parts.count == 0) {
        return open_sequence(&asked->common, &asked->timing, &job->context, &job->frames);
    }
    if (!is_within_limits(&job->context, asked->common.inputs[0], screen.width, screen.height)) {
        return false;
    }
    job->frames = join_parts(&asked->parts, &asked->common, &job->context);
    return true;
}

static bool open_frames(conversion *job) {
    const making_options *asked = job->asked;
    if (!open_inputs(job)) {
        return false;
    }
    job->frames = select_frames(job->frames, &asked->timing, asked->common.inputs[0]);
    job->frames = edit_time(job->frames, &asked->timing, asked->encoding.keep_duplicates,
                            asked->common.inputs[0]);
    job->frames = edit_pictures(job->frames, &asked->shape, &asked->common.resources,
                                asked->encoding.quality < LZGIF_MAX_QUALITY ? &job->resized : NULL);
    if (!peek(job)) {
        return false;
    }
    if (needs_spool(job)) {
        job->frames = spool_frames(job->frames, &asked->timing, &job->context);
    }
    job->frames = edit_layers(job->frames, &asked->shape, &asked->common, &asked->source);
    if (asked->timing.final_delay > 0) {
        job->frames = edit_last_delay(job->frames, asked->timing.final_delay);
    }
    if (!peek(job)) {
        return false;
    }
    if (!job->first.is_timed && asked->source.raw_size.width == 0 && !asked->timing.bounce &&
        !job->context.has_followers && !picks_frames(&asked->timing)) {
        job->progress.expected_frames = job->context.file_count;
    }
    return (job->first.width <= LZGIF_MAX_SIDE && job->first.height <= LZGIF_MAX_SIDE) ||
           FAIL(job->first.name, "a GIF's sides end at 65535; --width or --height can make it fit");
}

bool open_conversion(conversion *job, const making_options *asked, gif_input input,
                     gif_summary *summary) {
    *job = (conversion){
        .asked = asked,
        .context = {.resources = &asked->common.resources,
                    .options = asked->source,
                    .shape = asked->shape,
                    .takes_only_gifs = input != ANY_INPUT,
                    .on_extension = input == WHOLE_GIF ? keep_extension : NULL,
                    .extension_context = &job->extensions,
                    .first_gif = keeps_colors(asked) ? &job->first_gif : NULL},
        .progress = {.asked = asked, .source = &job->context},
        .summary = summary,
    };
    lzgif_extension given;
    for (size_t offset = 0; next_extension(&asked->extensions, &offset, &given);) {
        keep_extension(&job->extensions, &given);
    }
    if (asked->encoding.comment != NULL) {
        keep_comment(&job->extensions, asked->encoding.comment);
    }
    return open_frames(job);
}

void close_conversion(conversion *job) {
    job->summary->is_damaged = job->context.is_damaged;
    close_stream(&job->frames);
    free_source_context(&job->context);
    free(job->first_gif.bytes);
    free(job->extensions.stored.bytes);
}
