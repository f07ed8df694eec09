/* The reader: the block parser, with hooks that keep whole frames and extensions. */
#ifndef LZG_GIF_READER_STATE_H
#define LZG_GIF_READER_STATE_H

#include "base/resources.h"
#include "gif/blocks/parser.h"
#include "gif/compositor.h"
#include "lzw/decode.h"

/* Sub-blocks are joined this many bytes at a time, which stays in the first-level cache. */
enum { READER_JOINED_SIZE = 32 * GIF_MAX_SUB_BLOCK };

struct lzgif_reader {
    lzg_block_parser parser;
    lzgif_resources resources;
    lzg_account account;
    lzgif_reader_options options;
    lzgif_status status;
    const uint8_t *whole_file; /* if it was fed as one piece, so that it can be read again */
    size_t whole_size;
    uint64_t sought;        /* frames before this one are not yielded */
    bool has_sought;        /* since the last frame was yielded */
    uint64_t unheld_pixels; /* that were filled in or wiped, though no frame held them */
    lzg_buffer extension;
    lzg_buffer window;
    lzg_buffer deinterlaced;
    lzg_decode_result outcome; /* LZW_NEEDS_INPUT while codes are being decoded */
    lzg_decoder decoder;
    lzg_compositor compositor;
    lzg_string strings[LZW_MAX_CODES + 1];
    uint8_t joined[READER_JOINED_SIZE + sizeof(uint64_t)]; /* with the decoder's slack */
};

/* Its lzg_block_hooks. */
lzgif_status lzg_reader_open_image(void *owner);
void lzg_reader_start_codes(void *owner);
lzgif_status lzg_reader_decode(void *owner, size_t size);
lzgif_status lzg_reader_close_image(void *owner);
lzgif_status lzg_reader_keep_sub_block(void *owner, const uint8_t *bytes);
lzgif_status lzg_reader_close_extension(void *owner);

#endif
