/* The greedy LZW encoder, a block of symbols at a time. */
#ifndef LZG_LZW_ENCODE_H
#define LZG_LZW_ENCODE_H

#include "lzw/dictionary.h"
#include "lzw/pack.h"

enum {
    /* The most symbols in a block. Its codes are held until it ends. */
    LZW_BLOCK = 1 << 20,
    /* A third would not fit the registers. */
    LZW_LANES = 2
};

/* One stretch of the input, parsed with a dictionary of its own. */
typedef struct lzg_lane {
    lzg_dictionary dictionary;
    lzg_buffer codes; /* of uint16_t */
    const uint8_t *input;
    size_t left;
    uint32_t code;      /* of the string matched so far */
    uint32_t hash;      /* of that string, for a wide dictionary */
    bool has_code;      /* false before the first symbol */
    uint32_t drained;   /* the log is in `codes` up to this number */
    uint64_t symbols;   /* since the last clear */
    uint64_t forgotten; /* codes since then that the numbers have been set back by */
    uint64_t symbols_at_checkpoint;
    uint32_t next_checkpoint; /* the number at which a clear is next considered */
} lzg_lane;

typedef struct lzg_greedy_encoder {
    const lzgif_resources *resources;
    bool clear_when_full;
    lzg_packer packer;
    lzg_lane lanes[LZW_LANES];
} lzg_greedy_encoder;

/* All return false if out of memory. The encoder starts zeroed but for its first two fields. */
bool lzg_greedy_start(lzg_greedy_encoder *encoder, lzg_code_rules rules);
bool lzg_greedy_add_block(lzg_greedy_encoder *encoder, const uint8_t *symbols, size_t count,
                          lzg_buffer *output);
bool lzg_greedy_finish(lzg_greedy_encoder *encoder, lzg_buffer *output);
void lzg_greedy_free(lzg_greedy_encoder *encoder);

/* 0 for no symbols. */
uint32_t lzg_highest_symbol(const uint8_t *symbols, size_t count);

#endif
