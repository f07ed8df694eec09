/* The LZW decoder. */
#ifndef LZG_LZW_DECODE_H
#define LZG_LZW_DECODE_H

#include "lzw/decoder.h"

/* Starts a stream in a decoder that is used, or zeroed but for its parts. Literals from `expected`
 * on are decoded as any other, but set `met_unexpected`. */
void lzg_decoder_start(lzg_decoder *decoder, const lzg_code_rules *rules, uint32_t expected,
                       uint8_t *window, uint32_t limit);

/* Decodes until the result's reason stops it. `used` is all of `size` for LZW_NEEDS_INPUT. */
lzg_decode_result lzg_decoder_run(lzg_decoder *decoder, const uint8_t *bytes, size_t size,
                                  size_t *used);

#endif
