/* The formats that frames can come from, behind one table. */
#ifndef TOOLS_INPUT_SOURCE_H
#define TOOLS_INPUT_SOURCE_H

#include "input/frames.h"
#include "input/profile.h"
#include "lzgif/reader.h"
#include "support/input_file.h"
#include "support/request.h"

/* What the sources of one conversion share, and what they learn beside their frames. */
typedef struct source_context {
    const request *asked;
    color_converter colors;
    size_t file_count;
    uint32_t plays;                   /* the source's, or 0 */
    bool is_damaged;                  /* a GIF has lost part of its picture */
    lzgif_extension_fn *on_extension; /* for a GIF's, or null */
    void *extension_context;
} source_context;

/* The input stays open for as long as the stream. False after a report. */
typedef bool source_opener(input_file *input, source_context *context, frame_stream *stream);

typedef struct source_format {
    bool (*probe)(const input_file *input);
    source_opener *open;
    bool is_picture; /* so that it counts in a folder */
} source_format;

extern const source_format PNG_SOURCE;
extern const source_format STB_SOURCE;
extern const source_format GIF_SOURCE;
extern const source_format Y4M_SOURCE;
source_opener open_raw;
source_opener open_video;

/* By content. What no format claims is left to open_video. */
source_opener *opener_for(const input_file *input);
bool is_picture(const input_file *input);

/* Such as "WebP" for a format that lzgif does not read itself, or null. */
const char *foreign_format_name(const input_file *input);

/* Whether a picture of this size may be allocated. Reports it if not. */
bool is_within_limits(const source_context *context, const char *name, uint64_t width,
                      uint64_t height);

/* A stream of one still, which takes over the pixels. */
frame_stream stream_of_still(uint8_t *rgba, uint32_t width, uint32_t height);

/* Reads the pixels of frame `number`, all of them or a reported failure. */
bool read_exactly(input_file *input, uint8_t *bytes, size_t size, uint64_t number);

/* Whether any byte is left. */
bool has_more(input_file *input);

#endif
