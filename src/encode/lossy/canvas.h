/* What a decoder shows, for the lossy frames to be drawn over.
 *
 * Several frames are drawn at once, each a few rows behind the one before. A row is handed from
 * frame to frame by turns, given out in the frames' order, so threads do not change the result. */
#ifndef LZG_ENCODE_LOSSY_CANVAS_H
#define LZG_ENCODE_LOSSY_CANVAS_H

#include "base/system.h"
#include "color/space.h"
#include "picture/picture.h"

typedef struct lzg_canvas_row {
    uint32_t turns_given;
    uint32_t turn; /* under the lock, as is the next */
    bool is_awaited;
} lzg_canvas_row;

/* Paints the symbols that are not transparent. */
static inline void paint_symbols(lzg_color *shown, const uint8_t *symbols, size_t count,
                                 const lzg_color *colors, uint32_t transparent) {
    for (size_t x = 0; x < count; x++) {
        const lzg_color *either[] = {&colors[symbols[x]], &shown[x]};
        shown[x] = *either[symbols[x] == transparent];
    }
}

/* It starts zeroed, and a lone still never opens it. */
typedef struct lzg_canvas {
    /* Both mean something only where the source's canvas is opaque. */
    lzg_color *shown;
    lzg_color *source; /* what each pixel stood for when it was last considered */
    lzg_canvas_row *rows;
    size_t stride; /* with room for a vector, which must not reach the next row */
    lzg_mutex lock;
    lzg_condition turn_ended;
} lzg_canvas;

/* Starts from an exact picture. False if out of memory. */
bool lzg_canvas_open(lzg_canvas *canvas, const lzg_picture *picture, const lzg_color_space *space);

/* Paints a whole frame again with new colours for its symbols, while no other is being drawn. */
void lzg_canvas_repaint(const lzg_canvas *canvas, lzgif_rect rect, const uint8_t *symbols,
                        const lzg_color *colors, uint32_t transparent);

void lzg_canvas_give_turns(lzg_canvas *canvas, lzgif_rect rect, uint32_t *turns);

/* Whether it is that turn of row `y`. If not, and if `waits`, waits until it is. */
bool lzg_canvas_has_turn(lzg_canvas *canvas, uint32_t y, uint32_t turn, bool waits);
void lzg_canvas_end_turn(lzg_canvas *canvas, uint32_t y);

void lzg_canvas_free(lzg_canvas *canvas, const lzgif_resources *resources);

#endif
