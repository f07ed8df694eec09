/* The lossless coder: an exact palette for a frame, and the fewest codes that draw it. */
#ifndef LZG_ENCODE_LOSSLESS_LOSSLESS_H
#define LZG_ENCODE_LOSSLESS_LOSSLESS_H

#include "encode/frame.h"
#include "lzw/thorough/parser.h"

typedef struct lzg_lossless_settings {
    uint32_t max_colors;
    uint32_t lzw_effort;    /* from 1 */
    uint32_t trial_divisor; /* a frame makes its trial parses on this part of itself */
    bool clear_when_full;
} lzg_lossless_settings;

/* One thread's memory. It starts zeroed but for the buffers' resources and the heartbeat. */
typedef struct lzg_lossless_scratch {
    lzg_parser parser;
    lzg_buffer symbols;
    lzg_buffer sample;
    lzg_buffer odds;
    lzg_heartbeat *heartbeat;
} lzg_lossless_scratch;

typedef struct lzg_lossless_task {
    const lzg_frame *frame;
    const lzg_frame_palette *palette;
    const lzg_lossless_settings *settings;
} lzg_lossless_task;

/* Makes a palette of the source's own colours, or returns false if they are too many or the only
 * palette lacks one. With `may_keep_any`, it has a transparent symbol if there is room, even where
 * no pixel is unchanged. */
bool lzg_choose_exact_palette(const lzg_frame *frame, const lzg_global_palette *global,
                              uint32_t max_colors, bool may_keep_any, lzg_frame_palette *palette);

/* Fills the frame's one strip, whose rectangle may become that of the frame's original. False if
 * out of memory or stopped. */
bool lzg_draw_lossless(const lzg_lossless_task *task, lzg_lossless_scratch *scratch,
                       lzg_strip *strip);

#endif
