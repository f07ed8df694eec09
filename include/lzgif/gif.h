/* The parts of a GIF file, as the reader yields them and the writer takes them. */
#ifndef LZGIF_GIF_H
#define LZGIF_GIF_H

#include "common.h"

LZGIF_BEGIN_DECLARATIONS

#define LZGIF_MAX_SIDE 65535U
#define LZGIF_MAX_COLORS 256U
#define LZGIF_MAX_PLAYS 65536U

/* A play count. In options, 0 asks for the default that the field names. */
#define LZGIF_PLAY_FOREVER UINT32_MAX

typedef struct lzgif_rect {
    uint32_t x;
    uint32_t y;
    uint32_t width;
    uint32_t height;
} lzgif_rect;

typedef struct lzgif_palette {
    const uint8_t *rgb; /* three bytes a colour */
    uint32_t count;     /* 0 for no palette */
} lzgif_palette;

/* What happens to a frame's rectangle before the next frame is drawn. */
typedef enum lzgif_disposal {
    LZGIF_DISPOSE_UNSPECIFIED = 0, /* as KEEP */
    LZGIF_DISPOSE_KEEP = 1,
    LZGIF_DISPOSE_CLEAR = 2,  /* to transparent */
    LZGIF_DISPOSE_RESTORE = 3 /* to what was there before the frame */
} lzgif_disposal;

/* One image block with its control block. It never grows, so a copy can be passed back. */
typedef struct lzgif_image {
    size_t struct_size;
    lzgif_rect rect;
    const uint8_t *indexes; /* width * height, top row first, also when interlaced */
    lzgif_palette local_palette;
    uint32_t delay; /* hundredths of a second as stored; browsers play 0 and 1 as 10 */
    lzgif_disposal disposal;
    bool has_transparent;
    uint8_t transparent_index;
    bool interlaced;
    bool waits_for_user;
} lzgif_image;

/* Which row of the image is the nth to be stored. */
LZGIF_API uint32_t lzgif_stored_row(const lzgif_image *image, uint32_t n);

typedef enum lzgif_extension_kind {
    LZGIF_EXTENSION_OTHER = 0,
    LZGIF_EXTENSION_COMMENT = 1,
    LZGIF_EXTENSION_ICC = 2,
    LZGIF_EXTENSION_XMP = 3
} lzgif_extension_kind;

/* Any extension but a control block or a loop count. It never grows either, and the writer takes
 * any that the reader yields. */
typedef struct lzgif_extension {
    size_t struct_size;
    /* The comment, profile or packet itself. For OTHER, the sub-blocks as stored: each with its
     * length byte, without the closing zero. */
    const uint8_t *data;
    size_t size;
    lzgif_extension_kind kind;
    uint8_t label; /* the writer needs it for OTHER only */
} lzgif_extension;

LZGIF_END_DECLARATIONS

#endif
