#include "convert/progress.h"

#include "support/text.h"

#include <inttypes.h>
#include <math.h>

/* More than chats and most sites accept. */
static const double HUGE_BYTES = 50e6;

/* Enough to tell a still screen from film, and few enough to warn within the first seconds. */
enum { FRAMES_TO_JUDGE_BY = 6 };

progress_watch watch_frames(const convert_options *options, const source_context *context,
                            const frame *first) {
    const edit_options *editing = &options->editing;
    const bool takes_all = editing->frames == NULL && editing->drop == NULL;
    progress_watch watch = {options, .may_warn_of_size = first->is_timed &&
                                                         (first->is_lossy || context->seconds > 0)};
    if (takes_all && !first->is_timed && options->source.raw_size.width == 0 &&
        !context->has_followers) {
        watch.expected_frames = context->file_count;
    }
    if (takes_all && context->file_count == 1 && editing->delays == NULL) {
        const double duration = editing->duration > 0 ? editing->duration : INFINITY;
        const double rest =
            context->seconds > 0 ? context->seconds - editing->start : editing->duration;
        const double speed = editing->edits.speed > 0 ? editing->edits.speed : 1;
        watch.expected_seconds = fmax(fmin(rest, duration), 0) / speed;
    }
    return watch;
}

/* Negative if the end is not known. */
static double fraction_done(const progress_watch *watch, const lzgif_progress *progress) {
    const uint64_t frames =
        progress->frame_count > 0 ? progress->frame_count : watch->expected_frames;
    if (frames > 0) {
        return ((double)progress->frames_done + progress->next_frame) / (double)frames;
    }
    return watch->expected_seconds > 0
               ? (double)progress->duration_us / 1e6 / watch->expected_seconds
               : -1;
}

/* The first frame is a whole picture, so it says little about the others. */
static void warn_of_size(progress_watch *watch, const lzgif_progress *progress, double fraction) {
    if (progress->frames_written == 1 && progress->next_frame == 0) {
        watch->first_bytes = progress->bytes;
        watch->first_fraction = fraction;
    }
    double bytes = (double)progress->bytes;
    if (progress->frames_written > FRAMES_TO_JUDGE_BY && fraction > watch->first_fraction) {
        bytes += (bytes - (double)watch->first_bytes) * (1 - fraction) /
                 (fraction - watch->first_fraction);
    }
    if (bytes > HUGE_BYTES) {
        report_warning(watch->options->common.inputs[0],
                       "the GIF may take %.0f MB%s; --width, --fps or --max-size makes it smaller",
                       bytes / 1e6, fraction < 0 ? " or more" : "");
        watch->may_warn_of_size = false;
    }
}

bool on_progress(void *context, const lzgif_progress *progress) {
    progress_watch *watch = context;
    const double fraction = fraction_done(watch, progress);
    if (watch->options->encoding.max_size > 0) {
        show_progress(fraction, "pass %" PRIu32 ", frame %" PRIu64 ", %s", progress->pass + 1,
                      progress->frames_done, describe_size(progress->bytes).text);
        return true;
    }
    if (watch->may_warn_of_size) {
        warn_of_size(watch, progress, fraction);
    }
    show_progress(fraction, "frame %" PRIu64 ", %s", progress->frames_done,
                  describe_size(progress->bytes).text);
    return true;
}
