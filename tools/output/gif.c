#include "output/gif.h"

#include "edit/edits.h"
#include "input/sequence.h"
#include "input/source_kit.h"
#include "output/progress.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct conversion {
    const making_options *asked;
    source_context context;
    frame_stream frames;
    frame first;
    bool has_first;       /* it has been read, to learn the size, and not encoded yet */
    byte_list extensions; /* each lzgif_extension, then its data */
    size_t extensions_added;
    progress_watch progress;
    gif_summary *summary;
} conversion;

lzgif_encoder_options encoder_options_for(const making_options *asked) {
    const uint32_t no_dither = asked->encoding.dither.is_given ? LZGIF_NO_DITHER : 0;
    const uint32_t for_ever = asked->encoding.plays.is_given ? LZGIF_PLAY_FOREVER : 0;
    return (lzgif_encoder_options){
        .struct_size = sizeof(lzgif_encoder_options),
        .resources = &asked->common.resources,
        .quality = asked->encoding.quality,
        .effort = asked->encoding.effort,
        .threads = asked->common.threads,
        .colors = asked->encoding.colors,
        .dither = asked->encoding.dither.value > 0 ? asked->encoding.dither.value : no_dither,
        .plays = asked->encoding.plays.value > 0 ? asked->encoding.plays.value : for_ever,
        .interlace = asked->encoding.interlace,
        .keep_duplicates = asked->encoding.keep_duplicates,
        .clear_when_full = asked->encoding.compatible,
    };
}

static bool keep_extension(void *context, const lzgif_extension *extension) {
    conversion *job = context;
    list_append(&job->extensions, extension, sizeof *extension);
    list_append(&job->extensions, extension->data, extension->size);
    return true;
}

static lzgif_status add_new_extensions(conversion *job, lzgif_encoder *encoder) {
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && job->extensions_added < job->extensions.size) {
        lzgif_extension extension;
        const uint8_t *stored = job->extensions.bytes + job->extensions_added;
        memcpy(&extension, stored, sizeof extension);
        extension.data = stored + sizeof extension;
        job->extensions_added += sizeof extension + extension.size;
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
    const lzgif_rgba_frame next = {
        .struct_size = sizeof next,
        .rgba = picture->rgba,
        .duration_us =
            is_lone_still(job) ? 0 : (uint64_t)fmin(fmax(length, 1), LZGIF_MAX_DURATION_US),
    };
    const lzgif_status status = add_new_extensions(job, encoder);
    return status == LZGIF_OK ? lzgif_encoder_add_frame(encoder, &next) : status;
}

/* A source's failure has been reported, and passes through the library as a cancellation. */
static lzgif_status play_source(void *context, lzgif_encoder *encoder) {
    conversion *job = context;
    frame next = job->first;
    lzgif_status status = LZGIF_OK;
    read_result result = job->has_first ? READ_FRAME : read_frame(&job->frames, &next);
    job->has_first = false;
    job->extensions_added = 0;
    job->summary->frames = 0;
    job->summary->seconds = 0;
    watch_pass(&job->progress);
    while (result == READ_FRAME && (status = add_frame(job, encoder, &next)) == LZGIF_OK) {
        result = read_frame(&job->frames, &next);
    }
    if (result != READ_END) {
        return result == READ_FAILED ? LZGIF_ERROR_CANCELLED : status;
    }
    job->progress.expected_frames = job->summary->frames;
    return add_new_extensions(job, encoder);
}

/* Bytes fall about as the width does, not the area, since a smaller picture has finer detail. */
bool fail_to_fit(const making_options *asked, const gif_summary *summary, uint64_t smallest) {
    const double least_per_frame = 32;
    const double share = 0.8 * (double)asked->encoding.max_size / (double)smallest;
    const double frames = (double)summary->frames;
    const double room = 0.8 * (double)asked->encoding.max_size - least_per_frame * frames;
    const double width =
        room > 0 ? floor(summary->width * room / ((double)smallest - least_per_frame * frames)) : 0;
    const double fps = frames * share >= 4 ? share * share * frames / summary->seconds : 0;
    char *remedy = NULL;
    if (width >= 1 && fps >= 0.5) {
        remedy = format_text("try --width %.0f, or --fps %g", width, fps >= 1 ? floor(fps) : 0.5);
    } else if (width >= 1) {
        remedy = format_text("try --width %.0f", width);
    } else {
        remedy = format_text("no width is small enough%s",
                             summary->frames > 1 ? " without a lower --fps or a shorter --duration"
                                                 : "");
    }
    report_error(asked->common.inputs[0], "even the lowest quality takes %s, which is over %s; %s",
                 describe_size(smallest).text, describe_size(asked->encoding.max_size).text,
                 remedy);
    free(remedy);
    return false;
}

static lzgif_status encode_once(conversion *job, const lzgif_encoder_options *options,
                                output_file *output) {
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzgif_encoder_create(options, output_write, output, &encoder);
    if (status == LZGIF_OK) {
        status = play_source(job, encoder);
    }
    if (status == LZGIF_OK) {
        status = lzgif_encoder_finish(encoder);
    }
    lzgif_encoder_destroy(encoder);
    return status;
}

static bool encode(conversion *job, output_file *output) {
    const making_options *asked = job->asked;
    lzgif_encoder_options options = encoder_options_for(asked);
    options.on_progress = on_progress;
    options.context = &job->progress;
    options.width = job->summary->width = job->first.width;
    options.height = job->summary->height = job->first.height;
    options.aspect = job->context.file_count == 1 ? job->context.aspect : 0;
    if (options.plays == 0 && job->context.file_count == 1) {
        options.plays = job->context.plays;
    }
    /* A size limit finds its own quality, and would take this one for a ceiling. */
    if (options.quality == 0 && job->first.is_lossy && asked->encoding.max_size == 0) {
        options.quality = LZGIF_DEFAULT_QUALITY;
    }
    uint64_t size = 0;
    const lzgif_status status =
        asked->encoding.max_size == 0
            ? encode_once(job, &options, output)
            : lzgif_encode_to_fit(&options, asked->encoding.max_size, play_source, job,
                                  output_write, output, &size);
    if (status == LZGIF_ERROR_DOES_NOT_FIT) {
        return fail_to_fit(asked, job->summary, size);
    }
    if (status == LZGIF_OK) {
        job->summary->frames_written = job->progress.last.frames_written;
        warn_of_dropped_frames(&job->progress);
    }
    const bool is_reported = status == LZGIF_ERROR_CANCELLED || status == LZGIF_ERROR_WRITE;
    return status == LZGIF_OK ||
           (!is_reported && fail_with_status(asked->common.inputs[0], status));
}

static bool open_frames(conversion *job) {
    const making_options *asked = job->asked;
    if (!open_sequence(&asked->common, &asked->timing, &job->context, &job->frames)) {
        return false;
    }
    job->frames = edit_time(job->frames, &asked->timing, asked->encoding.keep_duplicates,
                            asked->common.inputs[0]);
    job->frames = edit_pictures(job->frames, &asked->shape, &asked->common.resources);
    if (asked->timing.reverse || asked->timing.bounce || asked->encoding.max_size > 0 ||
        (asked->shape.width > 0 && asked->shape.height > 0)) {
        job->frames = spool_frames(job->frames, &asked->timing, &job->context);
    }
    if (asked->timing.final_delay > 0) {
        job->frames = edit_last_delay(job->frames, asked->timing.final_delay);
    }
    const read_result result = read_frame(&job->frames, &job->first);
    if (result != READ_FRAME) {
        return result == READ_END && FAIL(asked->common.inputs[0], "there are no frames in it");
    }
    job->has_first = true;
    if (!job->first.is_timed && asked->source.raw_size.width == 0 && !asked->timing.bounce &&
        !job->context.has_followers) {
        job->progress.expected_frames = job->context.file_count;
    }
    return (job->first.width <= LZGIF_MAX_SIDE && job->first.height <= LZGIF_MAX_SIDE) ||
           FAIL(job->first.name, "a GIF's sides end at 65535; --width or --height can make it fit");
}

bool write_gif(const making_options *asked, gif_input input, output_file *output,
               gif_summary *summary) {
    conversion job = {
        .asked = asked,
        .context = {.resources = &asked->common.resources,
                    .options = asked->source,
                    .shape = asked->shape,
                    .takes_only_gifs = input != ANY_INPUT,
                    .on_extension = input == WHOLE_GIF ? keep_extension : NULL,
                    .extension_context = &job},
        .progress = {.asked = asked, .source = &job.context},
        .summary = summary,
    };
    if (asked->encoding.comment != NULL) {
        const lzgif_extension comment = {sizeof comment, (const uint8_t *)asked->encoding.comment,
                                         strlen(asked->encoding.comment), LZGIF_EXTENSION_COMMENT,
                                         0};
        keep_extension(&job, &comment);
    }
    const bool is_written = open_frames(&job) && encode(&job, output);
    summary->is_damaged = job.context.is_damaged;
    close_stream(&job.frames);
    free_source_context(&job.context);
    free(job.extensions.bytes);
    return is_written;
}
