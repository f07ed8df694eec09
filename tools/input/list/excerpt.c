#include "input/list/excerpt.h"

#include "support/memory.h"

#include <stdlib.h>

/* GIF shows no frame for less, so what a cut leaves of one goes to its neighbour. */
static const double SLIVER = 0.0199;

typedef struct trimmer {
    frame_stream whole;
    excerpt wanted;
    const char *name;
    double time;  /* at which the frames that have been read end */
    double given; /* and those that have been yielded */
} trimmer;

static read_result read_excerpt(void *state, frame *next) {
    trimmer *trim = state;
    const double start = trim->wanted.start;
    const double end = trim->wanted.length > 0 ? start + trim->wanted.length : HUGE_VAL;
    read_result result = READ_END;
    while (trim->given < end && (result = read_frame(&trim->whole, next)) == READ_FRAME) {
        if (!next->is_timed) {
            next->is_timed = trim->wanted.length > 0;
            next->seconds = trim->wanted.length;
            trim->time = HUGE_VAL;
            return READ_FRAME;
        }
        const double least = trim->time < start ? SLIVER : 0;
        trim->time += next->seconds;
        if (trim->time > start + least) {
            const double until = trim->time > end - SLIVER ? end : trim->time;
            next->seconds = until - trim->given;
            next->lacks_delay = false;
            trim->given = until;
            return READ_FRAME;
        }
    }
    if (result == READ_END && trim->given == start && trim->time < HUGE_VAL) {
        report_error(trim->name, "the list starts it at %g s, but it lasts %.2f s", start,
                     trim->time);
        return READ_FAILED;
    }
    return result;
}

static void close_trimmer(void *state) {
    trimmer *trim = state;
    close_stream(&trim->whole);
    free(trim);
}

frame_stream take_excerpt(frame_stream whole, excerpt wanted, const char *name) {
    trimmer *trim = allocate_zeroed(1, sizeof *trim);
    *trim = (trimmer){whole, wanted, name, .given = wanted.start};
    return (frame_stream){read_excerpt, close_trimmer, trim};
}
