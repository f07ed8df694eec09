/* giflib on memory, as the independent reader and writer. */
#ifndef TESTS_SUPPORT_GIFLIB_H
#define TESTS_SUPPORT_GIFLIB_H

#include "lzgif/gif.h"
#include "support/bytes.h"

#include <gif_lib.h>

typedef struct byte_cursor {
    const byte_array *array;
    size_t offset;
} byte_cursor;

GifFileType *giflib_open(byte_cursor *cursor);
GifFileType *giflib_create(byte_array *output);

/* The whole file, or null if giflib refuses it. */
GifFileType *giflib_slurp(const byte_array *file);

/* giflib's types as lzgif's. It keeps sizes and counts in ints, which are never negative. */
uint32_t giflib_unsigned(int value);
lzgif_rect giflib_rect(const GifImageDesc *descriptor);
lzgif_palette giflib_palette(const ColorMapObject *colors);

#endif
