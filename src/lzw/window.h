/* Keeps a decoder's window within bounds. */
#ifndef LZG_LZW_WINDOW_H
#define LZG_LZW_WINDOW_H

#include "lzw/decoder.h"

/* Drops the output that entries can do without, and moves the rest to the window's start. */
void lzg_decoder_compact(lzg_decoder *decoder);

/* Writes an entry that has left the window at the decoder's position, and points it there. */
void lzg_decoder_recall(lzg_decoder *decoder, uint32_t code);

#endif
