/* What has to be known of an input before its selections and sizes mean anything. */
#ifndef TOOLS_GIFSICLE_OUTLINE_H
#define TOOLS_GIFSICLE_OUTLINE_H

#include "convert/extensions.h"
#include "input/palette/color_list.h"

typedef struct outlined_frame {
    lzgif_image image; /* but for its pointers */
    uint32_t duration_ms;
    size_t palette_offset; /* of its local one */
    size_t extensions_end; /* the offset of those that come after it */
} outlined_frame;

typedef struct outline {
    lzgif_file_info info; /* but for its pointer */
    color_list global_colors;
    byte_list palettes; /* the global one, then the local ones */
    byte_list frames;   /* of outlined_frame */
    extension_list extensions;
} outline;

/* The outline starts zeroed, and has to be freed in either case. The path can be read again
 * afterwards, even if it is a pipe. False after a report. */
bool read_outline(const char *path, const lzgif_resources *resources, outline *gif);

/* Widens an area at 0,0 to hold every pixel that some frame shows. False after a report. */
bool add_visible_area(const char *path, const lzgif_resources *resources, lzgif_rect *area);

void free_outline(outline *gif);

static inline const outlined_frame *frame_of(const outline *gif, size_t number) {
    const outlined_frame *frames = list_items(&gif->frames);
    return &frames[number];
}

static inline lzgif_palette global_palette_of(const outline *gif) {
    return (lzgif_palette){gif->palettes.bytes, gif->info.global_palette.count};
}

/* The one that applies. */
static inline lzgif_palette palette_of(const outline *gif, size_t number) {
    const outlined_frame *entry = frame_of(gif, number);
    const uint32_t count = entry->image.local_palette.count;
    return count > 0 ? (lzgif_palette){gif->palettes.bytes + entry->palette_offset, count}
                     : global_palette_of(gif);
}

static inline size_t frame_count(const outline *gif) {
    return gif->frames.size / sizeof(outlined_frame);
}

#endif
