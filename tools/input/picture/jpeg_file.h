/* The markers of a JPEG: where it ends, and what it says of its pixels. */
#ifndef TOOLS_INPUT_PICTURE_JPEG_FILE_H
#define TOOLS_INPUT_PICTURE_JPEG_FILE_H

#include "input/picture/raster.h"

typedef struct jpeg_file {
    byte_list bytes;
    raster_tags tags;
    uint32_t companions; /* previews and gain maps, which follow it as JPEGs of their own */
    bool has_exif;
    bool is_whole;
} jpeg_file;

/* Reads no further than its end. The caller frees the bytes and the profile. */
jpeg_file take_jpeg(input_file *input);

bool probe_jpeg(const input_file *input);

/* False after a report. */
typedef bool jpeg_decoder(const jpeg_file *file, const char *name, source_context *context,
                          raster *stored);

/* A source_opener, but for the decoder. */
bool open_jpeg_with(jpeg_decoder *decode, input_file *input, source_context *context,
                    frame_stream *stream);

#endif
