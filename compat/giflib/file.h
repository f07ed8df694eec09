/* What stands behind a GifFileType, and the conversions between giflib's ints and our sizes. */
#ifndef COMPAT_GIFLIB_FILE_H
#define COMPAT_GIFLIB_FILE_H

#include "lzgif/lzgif.h"

#include <stdio.h>

/* What giflib's header declares is what the library exports. */
#pragma GCC visibility push(default)
#include <gif_lib.h>
#pragma GCC visibility pop

enum {
    MAX_SUB_BLOCK = 255,
    BLOCK_EXTENSION = '!',
    BLOCK_IMAGE = ',',
    BLOCK_TRAILER = ';',
    FLAG_PALETTE = 0x80,
    FLAG_INTERLACED = 0x40,
    FLAG_SORTED = 0x08,
    MASK_PALETTE_BITS = 0x07,
    RESOLUTION_SHIFT = 4
};

typedef struct file_state {
    FILE *stream; /* or null, for a callback */
    InputFunc read;
    OutputFunc write;
    bool is_for_writing;
    bool is_gif89;
    bool has_screen;
    int64_t pixels_left; /* of the present image */
    int code_size;
    struct image_reader *reader; /* of that image's codes, once they are asked for */
    lzgif_stream *encoder;
    GifByteType block[1 + MAX_SUB_BLOCK]; /* a sub-block after its length */
} file_state;

static inline file_state *state_of(const GifFileType *gif) {
    return gif->Private;
}

/* A negative count is none. */
static inline size_t as_size(int64_t count) {
    return count > 0 ? (size_t)count : 0;
}

static inline GifByteType low_byte(int64_t value) {
    return (GifByteType)(value & UINT8_MAX);
}

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline int fail(GifFileType *gif, int error) {
    gif->Error = error;
    return GIF_ERROR;
}

static inline void report(int *target, int error) {
    if (target != NULL) {
        *target = error;
    }
}

/* Fails unless the file was opened for that. */
bool is_readable(GifFileType *gif);
bool is_writable(GifFileType *gif);

/* Null if out of memory; the stream is then closed. */
GifFileType *new_file(file_state state, void *user_data);

/* Frees the file and its two colour maps. False if its stream cannot be closed. */
bool delete_file(GifFileType *gif);

/* Both leave their error in the file. *block is null for the closing zero. */
bool read_bytes(GifFileType *gif, GifByteType *bytes, int size);
bool read_sub_block(GifFileType *gif, GifByteType **block);

/* Where the nth stored row of a saved image is. */
GifByteType *stored_row(const SavedImage *image, int n);

#endif
