/* The reader is a state machine, so that input may end anywhere. Each state is a function that
 * reads one part of the file and names the next state. */
#ifndef LZG_GIF_READER_STATE_H
#define LZG_GIF_READER_STATE_H

#include "base/resources.h"
#include "gif/compositor.h"
#include "gif/input.h"
#include "lzw/decode.h"

#include <string.h>

/* Sub-blocks are joined this many bytes at a time, which stays in the first-level cache. */
enum { READER_JOINED_SIZE = 32 * GIF_MAX_SUB_BLOCK };

/* Returns LZGIF_OK to go on, LZGIF_NEED_INPUT to be called again with more, or an error. */
typedef lzgif_status lzg_read_state(lzgif_reader *reader);

typedef enum lzg_extension_role {
    ROLE_IGNORED,
    ROLE_CONTROL,
    ROLE_APPLICATION, /* until its identifier has been read */
    ROLE_LOOP,
    ROLE_FOR_CALLER
} lzg_extension_role;

typedef struct lzg_extension_state {
    lzg_extension_role role;
    lzgif_extension_kind kind;
    uint8_t label;
    uint8_t sub_block_size;
    lzg_buffer data;
} lzg_extension_state;

typedef struct lzg_image_state {
    bool is_open;              /* its descriptor has been read, and it has not been yielded */
    lzg_decode_result outcome; /* LZW_NEEDS_INPUT while codes are being decoded */
    bool is_decoding;
    uint8_t palette[GIF_MAX_PALETTE_SIZE];
    lzg_buffer window;
    lzg_buffer deinterlaced;
} lzg_image_state;

struct lzgif_reader {
    lzgif_resources resources;
    lzg_account account;
    lzgif_reader_options options;
    lzgif_status status;
    bool has_ended;
    bool has_sought;       /* since the last frame was yielded */
    lzg_read_state *state; /* null between blocks */
    lzg_input input;
    const uint8_t *whole_file; /* if it was fed as one piece, so that it can be read again */
    size_t whole_size;
    uint64_t sought;   /* frames before this one are not yielded */
    lzgif_block block; /* that is being read */
    bool is_cancelled; /* by the callback for blocks */
    lzgif_file_info info;
    uint8_t global_palette[GIF_MAX_PALETTE_SIZE];
    lzgif_image control; /* the fields of the control block that waits for an image */
    bool has_control;
    lzg_extension_state extension;
    lzg_image_state decoding;
    lzgif_image image;
    lzgif_frame frame;
    bool has_frame;         /* ready to be yielded */
    uint64_t unheld_pixels; /* that were filled in or wiped, though no frame held them */
    lzg_compositor compositor;
    lzg_decoder decoder;
    /* These two are most of the reader, and are not zeroed. */
    lzg_string strings[LZW_MAX_CODES + 1];
    uint8_t joined[READER_JOINED_SIZE];
};

lzg_read_state lzg_read_extension;
lzg_read_state lzg_read_image;

/* Reports the block that has been read, unless it is empty, and begins one of this kind. */
static inline void next_block(lzgif_reader *reader, lzgif_block_kind kind) {
    lzgif_block *block = &reader->block;
    block->size = reader->input.offset - block->offset;
    block->length_bytes = reader->input.length_bytes;
    block->image = reader->decoding.is_open ? &reader->image : NULL;
    if (reader->options.on_block != NULL && block->size > 0 && !reader->is_cancelled) {
        reader->is_cancelled = !reader->options.on_block(reader->options.context, block);
    }
    reader->input.length_bytes = 0;
    *block = (lzgif_block){.kind = kind, .offset = reader->input.offset};
}

static inline void end_block(lzgif_reader *reader) {
    next_block(reader, LZGIF_BLOCK_UNKNOWN);
    reader->state = NULL;
}

/* Readies the open image as a frame, with as much of it as has been read. */
lzgif_status lzg_close_image(lzgif_reader *reader);

/* Opens an image of no size, for a file that has none. */
lzgif_status lzg_open_empty_image(lzgif_reader *reader);

static inline void note_oddity_if(lzgif_reader *reader, bool condition, uint32_t oddity) {
    if (condition) {
        reader->info.oddities |= oddity;
        reader->frame.oddities |= oddity;
    }
}

/* The colours of the palette that a screen's or an image's flags announce. */
static inline uint32_t announced_colors(uint8_t flags) {
    return (flags & GIF_FLAG_PALETTE) != 0 ? 2U << (flags & GIF_MASK_PALETTE_SIZE) : 0;
}

/* Reads the palette whose count has been announced, if there is one. False if input is needed. */
static inline bool read_palette(lzg_input *input, lzgif_palette *palette, uint8_t *storage) {
    if (palette->count == 0) {
        return true;
    }
    const uint8_t *rgb = lzg_input_take(input, 3 * (size_t)palette->count);
    if (rgb != NULL) {
        memcpy(storage, rgb, 3 * (size_t)palette->count);
    }
    return rgb != NULL;
}

#endif
