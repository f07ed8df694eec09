/* Turns codes into bits. Every encoder of the library ends here. */
#ifndef LZG_LZW_PACK_H
#define LZG_LZW_PACK_H

#include "base/bits.h"
#include "base/buffer.h"
#include "lzw/codes.h"

typedef struct lzg_packer {
    lzg_code_space space;
    lzg_bit_writer out;
    uint32_t codes_at_width; /* up to a multiple of LZW_GROUP */
} lzg_packer;

/* A packer that holds the first clear code, in the forms that have an end code too. */
lzg_packer lzg_packer_start(lzg_code_rules rules);

/* Appends codes, which may include clear codes, to `output`. False if out of memory. */
bool lzg_pack(lzg_packer *packer, const uint16_t *codes, size_t count, lzg_buffer *output);

/* The same for whole cycles of GIF's codes, and then a clear code if it is asked for. Where a clear
 * would be late, the cycle's last string is written in two codes. */
bool lzg_pack_cycles(lzg_packer *packer, const uint16_t *codes, size_t count, bool then_clears,
                     lzg_buffer *output);

/* Appends the end code, if the form has one, and pads the last byte. */
bool lzg_pack_end(lzg_packer *packer, lzg_buffer *output);

/* The bits taken by `count` codes after a clear, with the clear or end code that follows them. */
uint64_t lzg_bits_of_cycle(lzg_code_rules rules, uint64_t count);

/* The same for a list of GIF codes, in which `clear` stands for the clear code. */
uint64_t lzg_bits_of_codes(const uint16_t *codes, size_t count, uint32_t clear,
                           uint32_t min_code_size);

#endif
