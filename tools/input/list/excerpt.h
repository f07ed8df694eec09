/* A stretch of a file's time, as a list asks for it. */
#ifndef TOOLS_INPUT_LIST_EXCERPT_H
#define TOOLS_INPUT_LIST_EXCERPT_H

#include "input/frames.h"

/* In seconds. Zeroed, it is the whole. */
typedef struct excerpt {
    double start;
    double length; /* or 0 for the rest */
    bool is_given; /* the list has the columns, even if this row leaves them empty */
} excerpt;

/* Takes over the stream. A still is shown for the excerpt's length. */
frame_stream take_excerpt(frame_stream whole, excerpt wanted, const char *name);

#endif
