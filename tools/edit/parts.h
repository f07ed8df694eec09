/* Inputs that each have edits of their own, one after another on a screen. */
#ifndef TOOLS_EDIT_PARTS_H
#define TOOLS_EDIT_PARTS_H

#include "input/source.h"
#include "support/common_options.h"

typedef struct disposal {
    lzgif_disposal method;
    lzgif_rect area; /* in its part */
} disposal;

typedef struct part {
    char *path;
    lzgif_edits edits;
    byte_list ranges; /* the edits point to these two */
    byte_list delays_us;
    byte_list disposals; /* one for each edited frame */
    uint32_t x;          /* on the screen */
    uint32_t y;
    bool covers_earlier; /* what the parts before it have left shows through its holes */
} part;

typedef struct part_list {
    part *parts;
    size_t count;
    uint32_t width; /* of the screen, which cuts off what is past it */
    uint32_t height;
} part_list;

/* It takes the place of open_sequence. */
frame_stream join_parts(const part_list *list, const common_options *common,
                        source_context *context);

#endif
