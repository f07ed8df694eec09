#include "convert/gif.h"

#include "convert/exact.h"
#include "convert/limit.h"

#include <math.h>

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
        .palette = {asked->encoding.palette.rgb[0], asked->encoding.palette.count},
        .one_palette = asked->encoding.one_palette,
        .interlace_first = asked->encoding.interlace_first,
        .whole_frames = asked->encoding.whole_frames,
    };
}

/* The byte is 64 times the ratio, less 15. */
static uint32_t turned_aspect(uint32_t aspect, uint32_t quarter_turns) {
    if (aspect == 0 || quarter_turns % 2 == 0) {
        return aspect;
    }
    return (uint32_t)fmin(fmax(round(64 * 64 / (aspect + 15.0)) - 15, 1), UINT8_MAX);
}

static lzgif_encoder_options options_for(conversion *job) {
    lzgif_encoder_options options = encoder_options_for(job->asked);
    options.on_progress = on_progress;
    options.context = &job->progress;
    set_shrinking(job, (shrinking){0}, &options);
    options.aspect = job->context.file_count == 1
                         ? turned_aspect(job->context.aspect, job->asked->shape.quarter_turns)
                         : 0;
    if (options.plays == 0 && job->context.file_count == 1) {
        options.plays = job->context.plays;
    }
    /* A size limit finds its own quality, and would take this one for a ceiling. */
    if (options.quality == 0 && job->first.is_lossy && job->asked->encoding.max_size == 0) {
        options.quality = LZGIF_DEFAULT_QUALITY;
    }
    return options;
}

static lzgif_status encode_as_asked(conversion *job, output_file *output) {
    const lzgif_encoder_options options = options_for(job);
    if (job->asked->encoding.max_size > 0) {
        return encode_to_limit(job, options, output);
    }
    if (should_stay_exact(job)) {
        return encode_exactly(job, options, output);
    }
    return suits_its_source(job) ? encode_resized_gif(job, options, output)
                                 : encode_plainly(job, &options, output);
}

static bool encode(conversion *job, output_file *output) {
    const making_options *asked = job->asked;
    const lzgif_status status = encode_as_asked(job, output);
    if (status == LZGIF_OK) {
        job->summary->frames_written = job->progress.last.frames_written;
        warn_of_dropped_frames(&job->progress);
    }
    const bool is_reported = status == LZGIF_ERROR_CANCELLED || status == LZGIF_ERROR_WRITE;
    return status == LZGIF_OK ||
           (!is_reported && fail_with_status(asked->common.inputs[0], status));
}

bool write_gif(const making_options *asked, gif_input input, output_file *output,
               gif_summary *summary) {
    conversion job;
    const bool is_written = open_conversion(&job, asked, input, summary) && encode(&job, output);
    close_conversion(&job);
    return is_written;
}
