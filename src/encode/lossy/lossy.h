/* The lossy coder: a palette that comes close to a frame's colours, and the search's codes. */
#ifndef LZG_ENCODE_LOSSY_LOSSY_H
#define LZG_ENCODE_LOSSY_LOSSY_H

#include "base/heartbeat.h"
#include "color/nearest.h"
#include "encode/frame.h"
#include "encode/lossy/canvas.h"
#include "encode/lossy/diffusion.h"
#include "encode/lossy/refit.h"

typedef struct lzg_lossy_effort {
    uint32_t beam_width;
    uint32_t seed_blocks;
    uint32_t samples; /* for a palette */
    uint32_t palette_passes;
    bool refits; /* palettes, to how the search has used them */
} lzg_lossy_effort;

typedef struct lzg_lossy_settings {
    lzg_lossy_effort effort;
    uint32_t max_colors;
    lzg_filter filter; /* once the palette that is given, if any, is known */
    int32_t bound;     /* of the error in a smooth place at rest, in LAB_UNITs */
    bool is_best;      /* no error is made that the palette does not force */
    bool clear_when_full;
} lzg_lossy_settings;

/* One thread's memory. It starts zeroed but for the buffers' resources and the heartbeat. */
typedef struct lzg_lossy_scratch {
    lzg_buffer search;
    lzg_buffer rows;
    lzg_heartbeat *heartbeat;
} lzg_lossy_scratch;

typedef struct lzg_lossy_task {
    const lzg_frame *frame;
    const lzg_lossy_settings *settings;
    const lzg_color_space *space;
    /* Choosing a palette needs no more than those. */
    const lzg_frame_palette *palette;
    const lzg_color_table *table; /* of its colours */
    lzg_canvas *canvas;
    const uint32_t *turns; /* for each row of the frame; null if the canvas is not open */
    uint8_t *symbols;      /* gets those of the frame's rectangle, row by row */
    lzg_usage *usage;      /* the strip's; null if the palette is to stay as it is */
} lzg_lossy_task;

/* False if out of memory. */
bool lzg_choose_lossy_palette(const lzg_lossy_task *task, const lzg_global_palette *global,
                              lzg_frame_palette *palette);

/* Marks an optional cell as unchanged if the palette might make it worse than it is. */
void lzg_spare_optional_cells(const lzg_lossy_task *task);

/* Fills a strip's codes, and paints its rows of the canvas. Other strips and frames may be drawn
 * meanwhile. False if out of memory or stopped. */
bool lzg_draw_lossy(const lzg_lossy_task *task, lzg_lossy_scratch *scratch, lzg_strip *strip);

#endif
