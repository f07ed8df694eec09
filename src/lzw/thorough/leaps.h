/* Where little changes, a match spends most of its steps on entries that only add one more of the
 * same symbol. Such a chain of entries is cut into leaps of eight, each of which is one step.
 *
 * Invariant: every entry that can be found lies in one leap, whose head is the entry itself or one
 * of its last seven prefixes, and all of those end in the same symbol. */
#ifndef LZG_LZW_THOROUGH_LEAPS_H
#define LZG_LZW_THOROUGH_LEAPS_H

#include "lzw/dictionary.h"

enum { LEAP = sizeof(uint64_t) };

/* There is one for each code. */
typedef struct lzg_leap {
    uint16_t landing; /* of a head, the code LEAP symbols on if there is one; else 0 */
    uint16_t head;
    uint8_t depth;  /* past the head */
    uint8_t symbol; /* the code's last */
} lzg_leap;

static inline void clear_with_leaps(lzg_dictionary *dictionary, lzg_leap *leaps) {
    lzg_dictionary_clear(dictionary);
    for (uint32_t code = 0, first = dictionary->first; code < first; code++) {
        leaps[code] = (lzg_leap){.head = low_u16(code), .symbol = low_u8(code)};
    }
}

/* For a dictionary that is not full. */
static inline void add_with_leaps(lzg_dictionary *dictionary, lzg_leap *leaps, uint32_t prefix,
                                  uint32_t symbol) {
    const uint32_t code = dictionary->next;
    const lzg_leap from = leaps[prefix];
    dictionary_add(dictionary, prefix, symbol);
    const bool repeats = symbol == from.symbol;
    const bool stays = repeats & (from.depth + 1 < LEAP);
    leaps[code] = (lzg_leap){0, stays ? from.head : low_u16(code),
                             stays ? low_u8(from.depth + 1U) : 0, low_u8(symbol)};
    if (repeats && !stays && leaps[from.head].landing == 0) {
        leaps[from.head].landing = low_u16(code);
    }
}

#endif
