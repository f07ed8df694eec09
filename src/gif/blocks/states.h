/* What the block parser's states share. */
#ifndef LZG_GIF_BLOCKS_STATES_H
#define LZG_GIF_BLOCKS_STATES_H

#include "gif/blocks/parser_state.h"

#include <string.h>

lzg_parse_state lzg_read_extension;
lzg_parse_state lzg_read_image;

/* Readies the open image as a frame. A file that has none gets one of no size. */
lzgif_status lzg_close_last_image(lzg_block_parser *parser);

/* Reports the block that has been read, unless it is empty, and begins one of this kind. */
static inline void next_block(lzg_block_parser *parser, lzgif_block_kind kind) {
    lzgif_block *block = &parser->block;
    block->size = parser->input.offset - block->offset;
    block->length_bytes = parser->input.length_bytes;
    block->image = parser->is_image_open ? &parser->image : NULL;
    if (parser->on_block != NULL && block->size > 0 && !parser->is_cancelled) {
        parser->is_cancelled = !parser->on_block(parser->context, block);
    }
    parser->input.length_bytes = 0;
    *block = (lzgif_block){.kind = kind, .offset = parser->input.offset};
}

static inline void end_block(lzg_block_parser *parser) {
    next_block(parser, LZGIF_BLOCK_UNKNOWN);
    parser->state = NULL;
}

/* The colours of the palette that a screen's or an image's flags announce. */
static inline uint32_t announced_colors(uint8_t flags) {
    return (flags & GIF_FLAG_PALETTE) != 0 ? 2U << (flags & GIF_MASK_PALETTE_SIZE) : 0;
}

lzgif_palette lzg_announce_palette(uint8_t *storage, uint32_t count);

/* For a count that is not 0. False if input is needed. */
bool lzg_read_palette(lzg_input *input, uint8_t *storage, uint32_t count);

#endif
