/* What goes around the resized picture, over it and under it. */
#ifndef LZG_EDIT_LAYERS_H
#define LZG_EDIT_LAYERS_H

#include "edit/settings.h"

typedef struct lzg_layers {
    lzg_frames source;
    const lzg_edit_settings *settings;
    const lzg_size *least;  /* the canvas holds at least this */
    lzg_edit_frame overlay; /* with no pixels until it is needed */
    lzg_buffer overlay_pixels;
    lzg_buffer pixels;
} lzg_layers;

/* `least` is looked at after each frame is read. */
lzg_frames lzg_add_layers(lzg_layers *stage, lzg_frames source, const lzg_edit_settings *settings,
                          const lzg_size *least);

void lzg_layers_free(lzg_layers *stage);

#endif
