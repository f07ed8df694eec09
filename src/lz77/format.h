/* What the encoder and the decoder of LZ77 agree on.
 *
 * Tokens are packed in sequences: a count of the bytes that are given outright, then a match. Those
 * bytes are the `next` of the last match and of the tokens without a match after it. They stand
 * apart from the bits, so that a run of them is one copy. */
#ifndef LZG_LZ77_FORMAT_H
#define LZG_LZ77_FORMAT_H

#include "base/bits.h"
#include "base/resources.h"
#include "lzgif/lz77.h"

enum {
    /* The low bits of a length that are written as they are. Most are within 4 of the least. */
    LENGTH_LOW_BITS = 2,
    /* The second parameter of the container holds the shortest match above the longest. */
    MIN_MATCH_SHIFT = 16
};

static inline bool are_lz77_parameters(const lzgif_lz77_options *options) {
    return options->window >= 1 && options->window <= LZGIF_LZ77_MAX_WINDOW &&
           options->min_match >= 1 && options->min_match <= options->lookahead &&
           options->lookahead <= LZGIF_LZ77_MAX_LOOKAHEAD;
}

static inline bool resolve_lz77_options(lzgif_lz77_options *options,
                                        const lzgif_lz77_options *given) {
    const bool is_copied = lzg_copy_sized(options, sizeof *options, given);
    options->window = nonzero_or(options->window, LZGIF_LZ77_DEFAULT_WINDOW);
    options->lookahead = nonzero_or(options->lookahead, LZGIF_LZ77_MAX_LOOKAHEAD);
    options->min_match =
        nonzero_or(options->min_match, min_u32(LZGIF_LZ77_DEFAULT_MIN_MATCH, options->lookahead));
    options->depth = nonzero_or(options->depth, LZGIF_LZ77_DEFAULT_DEPTH);
    return is_copied && are_lz77_parameters(options);
}

/* The width of the field that says how many bits follow an offset's highest. */
static inline uint32_t offset_size_bits(uint32_t window) {
    return bit_length(bit_length(window) - 1);
}

#endif
