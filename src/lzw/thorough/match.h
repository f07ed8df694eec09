/* The longest entry of a dictionary that fits an input in which a position may have two symbols.
 * Of several that are as long, the one that takes the preferred symbol earliest wins. A lone
 * string that can leap does so, and the branches that it passes are not tried. */
#ifndef LZG_LZW_THOROUGH_MATCH_H
#define LZG_LZW_THOROUGH_MATCH_H

#include "lzw/thorough/leaps.h"

enum { MATCH_MAX_FRONTIER = 32 };

typedef struct lzg_matcher {
    const uint8_t *preferred;
    const uint8_t *other;
    size_t end; /* which no match passes */
    const lzg_leap *leaps;
    uint32_t *slots;
    uint32_t frontier; /* strings of one length that are followed at once */
} lzg_matcher;

typedef struct lzg_match {
    uint32_t code;
    uint32_t first_symbol;
    size_t end;
} lzg_match;

/* Without its last symbol. The match has two or more. */
static inline lzg_match shortened(const lzg_dictionary *dictionary, lzg_match match) {
    return (lzg_match){logged_prefix(dictionary->log[match.code]), match.first_symbol,
                       match.end - 1};
}

/* Follows two strings of one length, and their branches, until one is left. False if none is. */
bool lzg_follow_branches(const lzg_matcher *in, lzg_match *best, lzg_match second);

/* Whether a match that ends at `position` can go on with the leap. */
static ALWAYS_INLINE bool can_leap(const lzg_matcher *in, const lzg_leap *leap, size_t position,
                                   bool has_choice) {
    if (leap->landing == 0 || position + LEAP > in->end) {
        return false;
    }
    const uint64_t run = leap->symbol * UINT64_C(0x0101010101010101);
    return load_le64(in->preferred + position) == run ||
           (has_choice && load_le64(in->other + position) == run);
}

static ALWAYS_INLINE lzg_match extend_through(const lzg_matcher *given, lzg_match match,
                                              bool has_choice) {
    const lzg_matcher in = *given;
    uint32_t code = match.code;
    const uint32_t symbol = match.first_symbol;
    size_t end = match.end;
    while (end < in.end) {
        if (can_leap(&in, &in.leaps[code], end, has_choice)) {
            code = in.leaps[code].landing;
            end += LEAP;
            continue;
        }
        const uint32_t first = dictionary_find(in.slots, code, in.preferred[end]);
        const uint32_t second = has_choice ? dictionary_find(in.slots, code, in.other[end]) : first;
        if ((first | second) == 0) {
            break;
        }
        code = first | second;
        end++;
        if (RARELY((first != code) & (first != 0)) || RARELY((second != code) & (second != 0))) {
            lzg_match branched = {first, symbol, end};
            if (!lzg_follow_branches(given, &branched, (lzg_match){second, symbol, end})) {
                return branched;
            }
            code = branched.code;
            end = branched.end;
        }
    }
    return (lzg_match){code, symbol, end};
}

/* Most frames have no choice at all, and get a loop half as long. */
static ALWAYS_INLINE lzg_match extend_match(const lzg_matcher *in, lzg_match match) {
    return in->other == in->preferred ? extend_through(in, match, false)
                                      : extend_through(in, match, true);
}

/* `symbol` is one of the two at `position`. */
static ALWAYS_INLINE lzg_match longest_from(const lzg_matcher *in, size_t position,
                                            uint32_t symbol) {
    return extend_match(in, (lzg_match){symbol, symbol, position + 1});
}

static ALWAYS_INLINE lzg_match longest_at(const lzg_matcher *in, size_t position) {
    const uint32_t preferred = in->preferred[position];
    const uint32_t other = in->other[position];
    lzg_match match = {preferred, preferred, position + 1};
    if (other != preferred &&
        !lzg_follow_branches(in, &match, (lzg_match){other, other, position + 1})) {
        return match;
    }
    return extend_match(in, match);
}

#endif
