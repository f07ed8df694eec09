/* ffprobe's report in its flat form: lines such as streams.stream.0.codec_name="h264". */
#ifndef TOOLS_INPUT_VIDEO_REPORT_H
#define TOOLS_INPUT_VIDEO_REPORT_H

#include "support/memory.h"

/* The lines of one stream, one frame or the container, each cut to `key\0value\0`. Zeroed, it has
 * none. */
typedef struct report_section {
    const char *first;
    const char *end;
} report_section;

/* Its owner frees the lists. */
typedef struct probe_report {
    byte_list streams; /* of report_section, as are the frames */
    byte_list frames;
    report_section file;
} probe_report;

/* The sections point into the text, which is altered. */
probe_report split_report(char *text);

/* A key is given without its section's prefix or that of side data. "" if it is not there. */
const char *text_of(report_section section, const char *key);
bool says(report_section section, const char *key, const char *value);

/* Reads 2.5, 30000/1001 or 16:9. 0 for anything else. */
double number_of(report_section section, const char *key);
uint32_t count_of(report_section section, const char *key);

#endif
