#include "convert/progress.h"

#include "edit/edits.h"
#include "support/text.h"

#include <inttypes.h>

/* More than chats and most sites accept. */
static const double HUGE_BYTES = 50e6;

/* GIF's shortest delay, less what rounding may take from a time that is meant to equal it. */
static const double SHORTEST_SECONDS = 0.02 - 1e-6;

/* Enough to tell a still screen from film, and few enough to warn within the first seconds. */
enum { FRAMES_TO_JUDGE_BY = 6 };

void watch_pass(progress_watch *watch) {
    watch->frames = 0;
    watch->seconds = 0;
    watch->has_short_frame = false;
}

/* The sliver that --start or --duration leaves of a frame is no loss. */
void watch_frame(progress_watch *watch, const frame *picture) {
    watch->frames++;
    watch->seconds += picture->seconds;
    watch->has_short_frame |= picture->seconds < SHORTEST_SECONDS && !picture->is_trimmed;
    watch->is_video |= picture->is_timed && (picture->is_lossy || watch->source->seconds > 0);
}

/* Negative if the end is not known. */
static double fraction_done(const progress_watch *watch) {
    const double done = (double)watch->last.frames_done + watch->last.next_frame;
    const double seconds = expected_seconds(watch->source, &watch->asked->timing) *
                           (watch->asked->timing.bounce ? 2 : 1);
    if (watch->expected_frames > 0) {
        return done / (double)watch->expected_frames;
    }
    return seconds > 0 ? done / (double)watch->frames * watch->seconds / seconds : -1;
}

/* The first frame is a whole picture, so it says little about the others. */
static void warn_of_size(progress_watch *watch, double fraction) {
    const lzgif_progress *progress = &watch->last;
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
        report_warning(watch->asked->common.inputs[0],
                       "the GIF may take %.0f MB%s; --width, --fps or --max-size makes it smaller",
                       bytes / 1e6, fraction < 0 ? " or more" : "");
        watch->has_warned_of_size = true;
    }
}

bool on_progress(void *context, const lzgif_progress *progress) {
    progress_watch *watch = context;
    watch->last = *progress;
    const double fraction = fraction_done(watch);
    if (watch->asked->encoding.max_size > 0) {
        watch->plain = progress->pass == 0 ? *progress : watch->plain;
        show_progress(fraction, "pass %" PRIu32 ", frame %" PRIu64 ", %s", progress->pass + 1,
                      progress->frames_done, describe_size(progress->bytes).text);
        return true;
    }
    if (watch->is_video && !watch->has_warned_of_size) {
        warn_of_size(watch, fraction);
    }
    show_progress(fraction, "frame %" PRIu64 ", %s", progress->frames_done,
                  describe_size(progress->bytes).text);
    return true;
}

void warn_of_dropped_frames(const progress_watch *watch) {
    const making_options *asked = watch->asked;
    if (watch->has_short_frame && watch->last.frames_dropped > 0) {
        report_warning(asked->common.inputs[0],
                       "dropped %" PRIu64 " of %" PRIu64
                       " frames, since a GIF shows each for 20 ms at least; %s",
                       watch->last.frames_dropped, watch->frames,
                       asked->timing.delays != NULL ? "--delay is in milliseconds"
                                                    : "an --fps of 50 or less picks them evenly");
    }
}
