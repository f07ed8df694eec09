/* What to make of the lines that ffmpeg and ffprobe print with `-v level+warning`. */
#ifndef TOOLS_INPUT_VIDEO_LOG_H
#define TOOLS_INPUT_VIDEO_LOG_H

#include "input/video/facts.h"

#include <stdio.h>

/* The metadata filter prints a frame's time in one line, and one of these keys in the next: for a
 * frame that is picked from, and for one that comes out. */
#define PICKED_KEY "lzgif.picked"
#define SHOWN_KEY "lzgif.shown"

enum { MAX_LOG_MESSAGE = 160 };

/* Each text is a line's message without its prefixes, or "". */
typedef struct log_summary {
    char error[MAX_LOG_MESSAGE]; /* the first */
    char loss[MAX_LOG_MESSAGE];  /* the first that tells of pictures that are lost or spoilt */
    double end;                  /* by the last two frames that were picked from, or 0 */
} log_summary;

/* The time of the frame that has just come out, from a log that is still being written. `offset`
 * starts at 0, and moves on. False if there is none. */
bool next_shown_time(FILE *log, uint64_t *offset, double *seconds);

log_summary read_log(FILE *log, const video_facts *facts, bool has_sought);

#endif
