/* A frame of the GIF as the pipeline describes it, and what the lossless or the lossy coder makes
 * of it: a palette, and codes. This is all that those two know of the pipeline. */
#ifndef LZG_ENCODE_FRAME_H
#define LZG_ENCODE_FRAME_H

#include "base/buffer.h"
#include "color/color_set.h"
#include "encode/lookahead/cells.h"
#include "gif/format.h"

enum { MAX_LOOKAHEAD = 16 };

typedef struct lzg_source_frame {
    lzg_picture *picture;
    uint64_t delay;        /* in hundredths of a second */
    uint64_t frames_added; /* by the caller, when this one ended */
} lzg_source_frame;

/* Invariant: within `rect`, wherever the source's picture is transparent, so is `before`. */
typedef struct lzg_frame {
    lzg_picture
        *before; /* the last target after its disposal, and the screen where that is mended */
    lzg_source_frame source;
    const lzg_source_frame *future; /* only while the frame is planned */
    size_t future_count;
    lzg_cell_map cells; /* of a lossy frame's rectangle */
    int32_t lambda;     /* the cost of a code in a lossy frame, in squared error */
    lzgif_rect rect;
    lzgif_disposal disposal;
    uint32_t default_delay; /* as its source's picture has it */
    bool is_first;
    bool follows_disposal; /* so `before` is not simply the previous picture */
    bool wants_interlace;
    bool is_whole; /* it stands alone, so `before` is blank whatever the file's canvas holds */
} lzg_frame;

/* It is fixed once the first frame has its palette. */
typedef struct lzg_global_palette {
    lzg_color_set colors;
    uint32_t slots; /* its size in the file; 0 while there is none */
    bool is_only;   /* no frame may have a palette of its own */
} lzg_global_palette;

typedef struct lzg_frame_palette {
    lzg_color_set colors;
    uint32_t transparent; /* the symbol, or NO_SYMBOL; it hides any colour of that index */
    uint32_t solid_count; /* the first colours are the source's own, not approximations */
    bool is_global;
} lzg_frame_palette;

/* Rows of a frame whose codes begin with an empty dictionary. */
typedef struct lzg_strip {
    lzgif_rect rect;
    lzg_buffer codes; /* of uint16_t, with clear codes among them but none at either end */
} lzg_strip;

static inline bool is_still(const lzg_frame *frame) {
    return frame->is_first && frame->future_count == 0;
}

/* Whether it can do without a transparent symbol. */
static inline bool draws_every_pixel(const lzg_frame *frame) {
    return (is_still(frame) || (frame->is_whole && frame->disposal == LZGIF_DISPOSE_KEEP)) &&
           !frame->source.picture->has_holes;
}

/* Whether the frame is interlaced if it covers this rectangle. With under five rows a pass is
 * empty, and Firefox, Java, Qt or omggif gets such a frame wrong. */
static inline bool is_interlaced(const lzg_frame *frame, lzgif_rect rect) {
    return frame->wants_interlace && rect.height > 4;
}

/* The symbol that draws exactly this pixel, or NO_SYMBOL. None draws a hole. */
static inline uint32_t symbol_of(const lzg_frame_palette *palette, uint32_t pixel) {
    const uint32_t index = color_set_find(&palette->colors, pixel);
    return index == palette->transparent || pixel == TRANSPARENT_PIXEL ? NO_SYMBOL : index;
}

static inline uint32_t symbol_count(const lzg_frame_palette *palette) {
    const bool has_transparent = palette->transparent != NO_SYMBOL;
    return max_u32(palette->colors.count, has_transparent ? palette->transparent + 1 : 1);
}

/* Of a strip's codes. */
static inline uint32_t min_code_size_of(const lzg_frame_palette *palette) {
    return code_size_for(symbol_count(palette));
}

static inline size_t code_count(const lzg_strip *strip) {
    return strip->codes.size / sizeof(uint16_t);
}

/* How many colours a palette of so many may have beside the transparent symbol. */
static inline uint32_t colors_beside_transparent(uint32_t max_colors) {
    return max_u32(max_colors - 1, 2);
}

#endif
