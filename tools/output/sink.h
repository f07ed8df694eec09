/* Where decoded frames go. */
#ifndef TOOLS_OUTPUT_SINK_H
#define TOOLS_OUTPUT_SINK_H

#include "lzgif/reader.h"
#include "output/png_queue.h"
#include "support/output_file.h"
#include "support/request.h"

/* What some formats have to know before the first frame. */
typedef struct gif_outline {
    uint64_t frame_count;
    uint32_t plays;
    uint32_t tick_ms; /* every duration is a multiple of it */
} gif_outline;

typedef struct sink {
    const request *asked;
    uint32_t format;
    gif_outline outline;
    const char *pattern; /* for a file for each frame, or null */
    const char *folder;  /* that the pattern is in, or null */
    output_file output;  /* for one file */
    png_queue *queue;
    byte_list scratch;
    uint64_t frames;
    uint64_t bytes;
} sink;

/* The caller sets the first five fields. All report their failures. */
bool sink_open(sink *target, const char *path);
bool sink_add(sink *target, const lzgif_file_info *info, const lzgif_frame *shown);
bool sink_close(sink *target, bool is_complete);

#endif
