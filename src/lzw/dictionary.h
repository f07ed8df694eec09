/* An encoder's dictionary: a direct table from a symbol and a code to the code one symbol longer.
 *
 * It needs no hashing, and is emptied by undoing its writes. Runs of one symbol, where screen
 * recordings spend their time, have a second table from length to code, filled as it is needed.
 *
 * Invariants:
 * - log[n] is the slot that was written for the code numbered n. Its prefix is the nth code sent.
 * - Numbers go on past LZW_MAX_CODES, so that no loop has to test for a full dictionary. A slot
 *   that holds 0 or such a number is no entry.
 */
#ifndef LZG_LZW_DICTIONARY_H
#define LZG_LZW_DICTIONARY_H

#include "base/bytes.h"
#include "lzgif/common.h"
#include "lzw/codes.h"

enum {
    /* A cache line more than a power of two, so that the rows fall into different cache sets. */
    DICTIONARY_ROW = LZW_MAX_CODES + 32
};

typedef struct lzg_dictionary {
    uint16_t *slots;
    uint32_t *log;
    uint16_t *runs; /* a row for each symbol: the code of the symbol followed by n more of it */
    uint32_t rows;  /* symbols that the tables have room for */
    uint32_t first; /* the number of the first string */
    uint32_t next;
    uint16_t known_run[LZW_SYMBOLS]; /* the last n that each row of `runs` holds */
} lzg_dictionary;

/* Readies a zeroed or used dictionary for a new stream. False if out of memory. */
bool lzg_dictionary_start(lzg_dictionary *dictionary, uint32_t min_code_size,
                          const lzgif_resources *resources);
void lzg_dictionary_clear(lzg_dictionary *dictionary);
void lzg_dictionary_free(lzg_dictionary *dictionary, const lzgif_resources *resources);

/* The longest known string of `symbol` followed by up to *repeats more of it. Returns its code,
 * and lowers *repeats to what it covers. */
uint32_t lzg_dictionary_run(lzg_dictionary *dictionary, uint32_t symbol, size_t *repeats);

static inline uint32_t dictionary_slot(uint32_t code, uint32_t symbol) {
    return symbol * DICTIONARY_ROW + code;
}

static inline bool is_entry(uint32_t slot_value) {
    return slot_value - 1 < LZW_MAX_CODES - 1;
}

/* Numbers the string that `slot` stands for. A string that is there already keeps its code. */
static inline void dictionary_add(lzg_dictionary *dictionary, uint32_t slot) {
    if (dictionary->slots[slot] == 0) {
        dictionary->slots[slot] = low_u16(dictionary->next);
    }
    dictionary->log[dictionary->next++] = slot;
}

/* How many of the first `limit` bytes equal `symbol`. */
static inline size_t run_length(const uint8_t *bytes, size_t limit, uint32_t symbol) {
    const uint64_t pattern = symbol * UINT64_C(0x0101010101010101);
    size_t length = 0;
    for (; length + sizeof pattern <= limit; length += sizeof pattern) {
        const uint64_t different = load_le64(bytes + length) ^ pattern;
        if (different != 0) {
            return length + trailing_zeros(different) / 8;
        }
    }
    while (length < limit && bytes[length] == symbol) {
        length++;
    }
    return length;
}

#endif
