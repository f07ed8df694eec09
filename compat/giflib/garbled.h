/* What giflib makes of codes that the library refuses. */
#ifndef COMPAT_GIFLIB_GARBLED_H
#define COMPAT_GIFLIB_GARBLED_H

#include "codes.h"

/* It starts zeroed, at the image's first code. */
typedef struct garbler {
    code_cursor cursor;
    uint16_t previous; /* this and the prefixes are one more than a code; 0 is none */
    uint16_t prefixes[MAX_CODES];
    uint8_t suffixes[MAX_CODES];
    uint8_t string[MAX_CODES];
} garbler;

/* The next code's pixels, at the end of `string`. Leaves its error in the file. */
bool garble_next(GifFileType *gif, code_data *data, garbler *state, size_t *length);

#endif
