/* Inputs that each have edits of their own, one after another on a screen. */
#ifndef TOOLS_EDIT_PARTS_H
#define TOOLS_EDIT_PARTS_H

#include "input/resize.h"
#include "input/source.h"
#include "support/common_options.h"

typedef struct part {
    char *path;
    timing_options timing;
    shape_options shape;
    bool covers_earlier; /* what the parts before it have left shows through its holes */
} part;

typedef struct part_list {
    part *parts;
    size_t count;
    picture_size screen; /* which holds each, at its top left */
} part_list;

/* It takes the place of open_sequence. */
frame_stream join_parts(const part_list *list, const common_options *common,
                        source_context *context);

#endif
