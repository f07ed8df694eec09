#ifndef TOOLS_INPUT_PNG_H
#define TOOLS_INPUT_PNG_H

#include "input/source.h"

typedef struct png_picture {
    uint8_t *rgba; /* the caller frees it */
    uint32_t width;
    uint32_t height;
} png_picture;

/* Decodes a whole PNG file to sRGB. Messages begin with `name`. */
bool decode_png(const byte_list *file, const char *name, bool warns, source_context *context,
                png_picture *picture);

bool is_animated_png(const byte_list *file);

/* Takes over the file's bytes. */
bool open_apng(byte_list *file, const char *name, source_context *context, frame_stream *stream);

#endif
