/* What the clients share. */
#ifndef TESTS_TWIN_LOG_H
#define TESTS_TWIN_LOG_H

#include "support/giflib.h"
#include "twin/client.h"

#include <string.h>

#define NOTE(log, ...)                                                                             \
    bytes_append(log, (const int[]){__VA_ARGS__}, sizeof((const int[]){__VA_ARGS__}))

/* A file's UserData. */
typedef struct channel {
    byte_cursor input;
    byte_array *output;
    byte_array *calls; /* may be null */
} channel;

static inline int read_channel(GifFileType *gif, GifByteType *bytes, int size) {
    channel *from = gif->UserData;
    byte_cursor *input = &from->input;
    if (from->calls != NULL) {
        NOTE(from->calls, size);
    }
    if (giflib_unsigned(size) > input->array->size - input->offset) {
        return 0;
    }
    memcpy(bytes, input->array->bytes + input->offset, giflib_unsigned(size));
    input->offset += giflib_unsigned(size);
    return size;
}

static inline int write_channel(GifFileType *gif, const GifByteType *bytes, int size) {
    const channel *to = gif->UserData;
    if (to->calls != NULL) {
        NOTE(to->calls, size);
    }
    bytes_append(to->output, bytes, giflib_unsigned(size));
    return size;
}

/* Where a file ends before a code size, giflib names no error, and we do. */
static inline bool noted(byte_array *log, const GifFileType *gif, int result) {
    NOTE(log, result, result == GIF_ERROR && gif->Error == 0 ? D_GIF_ERR_READ_FAILED : gif->Error);
    return result == GIF_OK;
}

static inline void note_map(byte_array *log, const ColorMapObject *map) {
    NOTE(log, map != NULL);
    if (map != NULL) {
        NOTE(log, map->ColorCount, map->BitsPerPixel, map->SortFlag);
        bytes_append(log, map->Colors, sizeof *map->Colors * giflib_unsigned(map->ColorCount));
    }
}

static inline void note_place(byte_array *log, const GifImageDesc *place) {
    NOTE(log, place->Left, place->Top, place->Width, place->Height, place->Interlace);
    note_map(log, place->ColorMap);
}

static inline size_t area_of(const GifImageDesc *place) {
    return (size_t)giflib_unsigned(place->Width) * giflib_unsigned(place->Height);
}

static inline void note_blocks(byte_array *log, const ExtensionBlock *blocks, int count) {
    NOTE(log, count);
    for (int i = 0; i < count; i++) {
        NOTE(log, blocks[i].Function, blocks[i].ByteCount);
        bytes_append(log, blocks[i].Bytes, giflib_unsigned(blocks[i].ByteCount));
    }
}

static inline void note_image(byte_array *log, const SavedImage *image) {
    note_place(log, &image->ImageDesc);
    note_blocks(log, image->ExtensionBlocks, image->ExtensionBlockCount);
    if (image->RasterBits != NULL) {
        bytes_append(log, image->RasterBits, area_of(&image->ImageDesc));
    }
}

#endif
