/* Gives each pixel that equals the canvas a preferred symbol, and another. */
#ifndef LZG_ENCODE_LOSSLESS_ODDS_H
#define LZG_ENCODE_LOSSLESS_ODDS_H

#include "base/buffer.h"
#include "encode/lossless/marks.h"

/* The preferred symbols take the place of the marks, and the others that of the colours. Pixels
 * in a long run are transparent in both. No symbol reaches `symbols`. False if out of memory. */
bool lzg_weigh_choices(const lzg_marked *list, size_t symbols, lzg_buffer *scratch);

#endif
