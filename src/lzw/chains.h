/* A decoder of GIF's codes in 16 kB, for a device that cannot hold a frame's indexes. */
#ifndef LZG_LZW_CHAINS_H
#define LZG_LZW_CHAINS_H

#include "lzw/codes.h"

typedef struct lzg_chain_decoder {
    const uint8_t *input; /* the owner sets these two */
    const uint8_t *input_end;
    uint32_t bits;
    uint32_t bit_count;
    uint32_t min_code_size;
    uint32_t top;
    uint32_t width;
    uint32_t spelt; /* where in `string` the symbols start that are still to be given */
    uint8_t suffixes[LZW_MAX_CODES];
    uint16_t prefixes[LZW_MAX_CODES];
    uint8_t string[LZW_MAX_CODES];
} lzg_chain_decoder;

void lzg_chains_start(lzg_chain_decoder *decoder, uint32_t min_code_size);

/* Writes symbols at *output and moves it on, until the result's reason stops it. LZW_OVER_LIMIT
 * means that it has reached `end`. */
lzg_decode_result lzg_chains_run(lzg_chain_decoder *decoder, uint8_t **output, const uint8_t *end);

#endif
