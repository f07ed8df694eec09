/* Where decoded frames go. */
#ifndef TOOLS_OUTPUT_SINK_H
#define TOOLS_OUTPUT_SINK_H

#include "lzgif/reader.h"
#include "output/png_queue.h"
#include "support/values.h"
#include "system/output_file.h"

enum { FORMAT_PNG = 1, FORMAT_APNG, FORMAT_RGBA, FORMAT_RGB, FORMAT_INDEXED, FORMAT_Y4M };

/* What some formats have to know before the first frame. */
typedef struct gif_outline {
    uint64_t frame_count;
    uint32_t plays;
    double tick; /* in seconds: the time of one frame of Y4M */
} gif_outline;

typedef struct sink {
    uint32_t format;
    optional_color matte;
    uint32_t matrix;
    uint32_t threads;
    gif_outline outline;
    uint32_t columns; /* of a sprite sheet, or 0 */
    const lzgif_resources *resources;
    const char *pattern; /* for a file for each frame, or null */
    const char *folder;  /* that the pattern is in, or null */
    output_file output;  /* for one file */
    png_queue *queue;
    byte_list scratch;
    frame sheet;
    uint8_t *sheet_pixels;
    uint32_t width; /* of the frames so far */
    uint32_t height;
    double seconds;
    uint64_t ticks;
    uint64_t frames;
    uint64_t bytes;
} sink;

/* The caller sets the fields up to `folder`. All report their failures. */
bool sink_open(sink *target, const char *path);
bool sink_close(sink *target, bool is_complete);

/* Outside `changed`, the canvas is as it was. `number` names its file. */
bool sink_add(sink *target, const frame *canvas, lzgif_rect changed, uint64_t number);

/* For FORMAT_INDEXED. */
bool sink_add_indexes(sink *target, const frame *canvas, const lzgif_frame *stored);

#endif
