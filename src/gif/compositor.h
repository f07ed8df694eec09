/* The one compositor: frames onto a canvas, as browsers do it. */
#ifndef LZG_GIF_COMPOSITOR_H
#define LZG_GIF_COMPOSITOR_H

#include "base/buffer.h"
#include "gif/blend.h"

typedef struct lzg_compositor {
    const lzgif_resources *resources;
    lzg_blend_fn *blend;
    uint32_t *canvas;
    lzgif_rect bounds;
    lzgif_rect inked; /* all outside it is transparent */
    lzgif_disposal disposal;
    lzgif_rect disposal_rect;
    lzg_buffer saved;   /* what LZGIF_DISPOSE_RESTORE puts back */
    uint32_t paint_key; /* from which a frame can tell that `paint` is its own too */
    lzg_paint paint;    /* it is not zeroed */
} lzg_compositor;

/* For one that is zeroed up to its paint, or freed. The canvas is made for the first frame. */
void lzg_compositor_start(lzg_compositor *compositor, uint32_t width, uint32_t height,
                          const lzgif_resources *resources);

/* Disposes of the previous frame and draws this one, from its decoded indexes in stream order.
 * Sets the frame's `rgba` and `changed`. False if out of memory. */
bool lzg_compositor_draw(lzg_compositor *compositor, lzgif_frame *frame, const uint8_t *indexes);

void lzg_compositor_free(lzg_compositor *compositor);

#endif
