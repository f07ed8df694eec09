/* What to make of the lines that ffmpeg and ffprobe print with `-v level+warning`. */
#ifndef TOOLS_INPUT_VIDEO_LOG_H
#define TOOLS_INPUT_VIDEO_LOG_H

#include "input/video/facts.h"

#include <stdio.h>

/* The metadata filter prints a frame's time in one line, and this key in the next. */
#define CLOCK_KEY "lzgif"

enum { MAX_LOG_MESSAGE = 160 };

/* Each text is a line's message without its prefixes, or "". */
typedef struct log_summary {
    char error[MAX_LOG_MESSAGE]; /* the first */
    char loss[MAX_LOG_MESSAGE];  /* the first that tells of pictures that are lost or spoilt */
    double end;                  /* by the last two clock lines, or 0 */
} log_summary;

/* False if it is no clock line. */
bool read_clock(const char *line, double *seconds);

log_summary read_log(FILE *log, const video_facts *facts, bool has_sought);

#endif
