/* The longest entry of a dictionary that fits an input in which a position may have two symbols.
 * Of several that are as long, the one that takes the preferred symbol earliest wins. */
#ifndef LZG_LZW_MATCH_H
#define LZG_LZW_MATCH_H

#include "lzw/dictionary.h"

enum { MATCH_MAX_FRONTIER = 32 };

typedef struct lzg_matcher {
    const uint8_t *preferred;
    const uint8_t *other;
    size_t end; /* which no match passes */
    uint32_t *slots;
    uint32_t frontier; /* strings of one length that are followed at once */
} lzg_matcher;

typedef struct lzg_match {
    uint32_t code;
    uint32_t first_symbol;
    size_t end;
} lzg_match;

/* Follows several strings until one is left. Returns false if none could go on. */
bool lzg_follow_branches(const lzg_matcher *in, lzg_match *best, uint32_t second);

/* `symbol` is one of the two at `position`. */
static ALWAYS_INLINE lzg_match longest_from(const lzg_matcher *in, size_t position,
                                            uint32_t symbol) {
    const uint8_t *preferred = in->preferred;
    const uint8_t *other = in->other;
    uint32_t *slots = in->slots;
    uint32_t code = symbol;
    size_t end = position + 1;
    while (end < in->end) {
        const uint32_t first = dictionary_find(slots, code, preferred[end]);
        const uint32_t second = dictionary_find(slots, code, other[end]);
        if ((first | second) == 0) {
            break;
        }
        code = first | second;
        end++;
        if (RARELY((first != code) & (first != 0)) || RARELY((second != code) & (second != 0))) {
            lzg_match branched = {first, symbol, end};
            if (!lzg_follow_branches(in, &branched, second)) {
                return branched;
            }
            code = branched.code;
            end = branched.end;
        }
    }
    return (lzg_match){code, symbol, end};
}

#endif
