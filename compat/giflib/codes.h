/* An image's sub-blocks as they have come, and the codes in them. */
#ifndef COMPAT_GIFLIB_CODES_H
#define COMPAT_GIFLIB_CODES_H

#include "file.h"

enum { MAX_WIDTH = 12, MAX_CODES = 1 << MAX_WIDTH };

typedef struct code_data {
    lzgif_memory bytes; /* without the lengths */
    int error;          /* that awaits whoever wants more; 0 while there may be more */
} code_data;

/* Appends a sub-block. False at their end. */
bool fetch_codes(GifFileType *gif, code_data *data);

typedef struct code_cursor {
    uint64_t bit;
    uint32_t since_clear; /* codes, up to a full dictionary */
} code_cursor;

static inline uint32_t clear_code_of(const GifFileType *gif) {
    return 1U << state_of(gif)->code_size;
}

/* Takes any code, possible or not. Leaves its error in the file. */
bool take_code(GifFileType *gif, code_data *data, code_cursor *cursor, uint32_t *code);

#endif
