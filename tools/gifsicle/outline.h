/* What has to be known of an input before its selections and sizes mean anything. */
#ifndef TOOLS_GIFSICLE_OUTLINE_H
#define TOOLS_GIFSICLE_OUTLINE_H

#include "convert/extensions.h"
#include "input/palette/color_list.h"

typedef struct outlined_frame {
    lzgif_image image; /* but for its pointers */
    uint32_t duration_ms;
    size_t extensions_end; /* the offset of those that come after it */
} outlined_frame;

typedef struct outline {
    lzgif_file_info info; /* but for its pointer */
    color_list global_colors;
    byte_list frames; /* of outlined_frame */
    extension_list extensions;
} outline;

/* The outline starts zeroed, and has to be freed in either case. The path can be read again
 * afterwards, even if it is a pipe. False after a report. */
bool read_outline(const char *path, const lzgif_resources *resources, outline *gif);

void free_outline(outline *gif);

static inline const outlined_frame *frame_of(const outline *gif, size_t number) {
    const outlined_frame *frames = list_items(&gif->frames);
    return &frames[number];
}

static inline size_t frame_count(const outline *gif) {
    return gif->frames.size / sizeof(outlined_frame);
}

#endif
