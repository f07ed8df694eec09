/* Sets words on a picture, through libass. */
#ifndef TOOLS_EDIT_CAPTION_TYPESETTER_H
#define TOOLS_EDIT_CAPTION_TYPESETTER_H

#include "support/values.h"
#include "system/shared_library.h"

extern shared_library TYPESETTING_LIBRARY;

/* The places of --text-at's words. */
enum { TEXT_TOP = 1, TEXT_CENTER, TEXT_BOTTOM };

/* Zero is each one's default. */
typedef struct text_style {
    const char *font;
    uint32_t size; /* of a line, in pixels */
    optional_color color;
} text_style;

typedef struct typesetter typesetter;

/* Null after a report. */
typesetter *typesetter_create(const text_style *style);

/* Lays out the markup for a picture of that size, in place of what it had. `blocks` has one for
 * each place from the top, which may be empty. */
void typeset(typesetter *setter, char *const blocks[TEXT_BOTTOM], uint32_t width, uint32_t height);

/* Draws what was laid out. */
void print_on(const typesetter *setter, uint8_t *rgba);

/* It may be null. */
void typesetter_destroy(typesetter *setter);

#endif
