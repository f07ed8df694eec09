#include "edit/edits.h"
#include "support/memory.h"

#include <math.h>

/* Less than any timestamp's step, and more than rounding builds up to. */
static const double INSTANT = 1e-5;

/* A frame that ends this share of a tick after one does not claim it; timestamps are rounded. */
static const double TICK_SLACK = 0.25;

typedef struct trimmer {
    frame_stream source;
    const timing_options *asked;
    const char *name;
    const char *delays; /* those of --delay that are left */
    double delay;
    double time; /* in the source */
    bool has_yielded;
} trimmer;

static void set_delay(trimmer *trim, frame *next) {
    if (read_time(&trim->delays, IN_MILLISECONDS, &trim->delay)) {
        skip(&trim->delays, ',');
    }
    next->seconds = trim->delay;
    next->is_timed = true;
    next->lacks_delay = false;
}

static read_result read_trimmed(void *state, frame *next) {
    trimmer *trim = state;
    const timing_options *asked = trim->asked;
    const double end = asked->duration > 0 ? asked->start + asked->duration : INFINITY;
    read_result result = READ_END;
    while (trim->time < end - INSTANT && (result = read_frame(&trim->source, next)) == READ_FRAME) {
        if (trim->delays != NULL) {
            set_delay(trim, next);
        }
        const double from = fmax(trim->time, asked->start);
        next->is_trimmed = from > trim->time || trim->time + next->seconds > end;
        trim->time += next->seconds;
        if (trim->time > asked->start + INSTANT) {
            next->seconds = (fmin(trim->time, end) - from) / (asked->speed > 0 ? asked->speed : 1);
            trim->has_yielded = true;
            return READ_FRAME;
        }
    }
    if (result == READ_END && !trim->has_yielded && asked->start > 0) {
        report_error(trim->name, "--start is past the end; the source lasts %.2f seconds",
                     trim->time);
        return READ_FAILED;
    }
    return result;
}

typedef struct resampler {
    frame_stream source;
    const timing_options *asked;
    bool keeps_duplicates;
    frame current;
    double time;    /* at which the current frame ends */
    double ticks;   /* that frames have been chosen for */
    double repeats; /* ticks that the current frame has left */
    double given;   /* the time of the frames that have been yielded */
} resampler;

/* Each tick of the new rate shows the frame that is on the screen then. */
static read_result read_resampled(void *state, frame *next) {
    resampler *rate = state;
    const double fps = rate->asked->fps;
    while (rate->repeats < 1) {
        const read_result result = read_frame(&rate->source, &rate->current);
        if (result != READ_FRAME || !rate->current.is_timed) {
            *next = rate->current;
            return result;
        }
        rate->time += rate->current.seconds;
        const double slack = TICK_SLACK * fmin(1, rate->current.seconds * fps);
        rate->repeats = fmax(ceil(rate->time * fps - slack) - rate->ticks, 0);
        rate->ticks += rate->repeats;
    }
    const double taken = rate->keeps_duplicates ? 1 : rate->repeats;
    rate->repeats -= taken;
    *next = rate->current;
    next->seconds = taken / fps;
    next->is_trimmed = false;
    rate->given += next->seconds;
    return READ_FRAME;
}

typedef struct ending {
    frame_stream source;
    double seconds;        /* for the last frame */
    const resampler *rate; /* or else this, whose lost time the last frame gets */
} ending;

static read_result read_ending(void *state, frame *next) {
    const ending *end = state;
    const read_result result = read_frame(&end->source, next);
    if (result == READ_FRAME && next->is_last) {
        next->is_trimmed |= end->rate != NULL;
        next->lacks_delay = false;
        next->seconds = end->rate != NULL
                            ? fmax(next->seconds + end->rate->time - end->rate->given, 0)
                            : end->seconds;
    }
    return result;
}

static frame_stream wrap_ending(frame_stream source, double seconds, const resampler *rate) {
    ending *end = allocate_zeroed(1, sizeof *end);
    *end = (ending){mark_last_frame(source), seconds, rate};
    return (frame_stream){read_ending, close_wrapper, end};
}

frame_stream edit_last_delay(frame_stream source, double seconds) {
    return wrap_ending(source, seconds, NULL);
}

frame_stream edit_time(frame_stream source, const timing_options *asked, bool keeps_duplicates,
                       const char *name) {
    trimmer *trim = allocate_zeroed(1, sizeof *trim);
    *trim = (trimmer){.source = source, .asked = asked, .name = name, .delays = asked->delays};
    const frame_stream trimmed = {read_trimmed, close_wrapper, trim};
    if (asked->fps == 0) {
        return trimmed;
    }
    resampler *rate = allocate_zeroed(1, sizeof *rate);
    *rate = (resampler){.source = trimmed, .asked = asked, .keeps_duplicates = keeps_duplicates};
    return wrap_ending((frame_stream){read_resampled, close_wrapper, rate}, 0, rate);
}

double expected_seconds(const source_context *context, const timing_options *asked) {
    if (context->file_count != 1 || asked->delays != NULL || picks_frames(asked)) {
        return 0;
    }
    const double rest = context->seconds > 0 ? context->seconds - asked->start : asked->duration;
    const double taken = asked->duration > 0 ? fmin(rest, asked->duration) : rest;
    return fmax(taken, 0) / (asked->speed > 0 ? asked->speed : 1);
}
