#ifndef TOOLS_INPUT_PICTURE_APNG_H
#define TOOLS_INPUT_PICTURE_APNG_H

#include "input/picture/png_image.h"

bool is_animated_png(const byte_list *file);

/* Takes over the file's bytes. */
bool open_apng(const png_file *file, const char *name, source_context *context,
               frame_stream *stream);

#endif
