/* Crops, resizes, turns and flips each frame. */
#ifndef LZG_EDIT_SHAPE_H
#define LZG_EDIT_SHAPE_H

#include "edit/resized_gif.h"
#include "edit/settings.h"

typedef struct lzg_shaper {
    lzg_frames source;
    const lzg_edit_settings *settings;
    lzg_resized_gif *measures; /* or null */
    lzg_size first;            /* zeros before the first frame */
    bool has_mixed_gif;        /* some GIF's frame has been resized smoothly */
    lzg_buffer cropped;
    lzg_buffer smoothed;
    lzg_buffer resized;
    lzg_buffer turned;
} lzg_shaper;

/* Frames of different sizes are refused, unless there is a width and a height. */
lzg_frames lzg_reshape(lzg_shaper *stage, lzg_frames source, const lzg_edit_settings *settings);

void lzg_shaper_free(lzg_shaper *stage);

/* The result, if the size changes, is kept in `pixels`. */
lzgif_status lzg_resize_frame(lzg_edit_frame *frame, lzg_size size, lzgif_filter filter,
                              lzg_buffer *pixels);

#endif
