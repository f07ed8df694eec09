/* The blocks of a GIF, for the reader and for the small decoder. It allocates nothing and decodes
 * no code: its owner's hooks do. It is a state machine, so that input may end anywhere. */
#ifndef LZG_GIF_BLOCKS_PARSER_H
#define LZG_GIF_BLOCKS_PARSER_H

#include "gif/blocks/parser_state.h"

/* Goes to the file's start, with no input. What has been learnt of the file stays true. */
void lzg_blocks_rewind(lzg_block_parser *parser);

/* As lzgif_reader_feed. */
lzgif_status lzg_blocks_feed(lzg_block_parser *parser, const uint8_t *bytes, size_t size,
                             bool is_last);

/* As lzgif_reader_next. The frame is the parser's own. */
lzgif_status lzg_blocks_next(lzg_block_parser *parser);

#endif
