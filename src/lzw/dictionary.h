/* An encoder's dictionary: from a code and a symbol to the code one symbol longer.
 *
 * It is a hash table, so sparse that a lookup nearly always ends at its first slot, yet small
 * enough to stay in the second-level cache. It is emptied by undoing its writes. Runs of one
 * symbol, where screen recordings spend their time, have a second table from length to code.
 *
 * Invariants:
 * - A slot holds 0, or an entry's key above its code.
 * - log[n] holds the slot that was looked at for the code numbered n, below that code's prefix,
 *   which is the nth code sent. Numbers go on past LZW_MAX_CODES, but make no entries.
 */
#ifndef LZG_LZW_DICTIONARY_H
#define LZG_LZW_DICTIONARY_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "lzw/codes.h"

enum {
    /* A row of codes for each of eight symbols, so that small alphabets never collide. */
    DICTIONARY_SLOTS = 8 * LZW_MAX_CODES,
    /* The surplus shuffles each row differently, which also spreads the rows over the cache. */
    DICTIONARY_ROW = LZW_MAX_CODES + 0xF1,
    /* Odd, and far from any power of two. */
    DICTIONARY_STRIDE = 0x4F1B
};

typedef struct lzg_dictionary {
    uint32_t *slots;
    uint32_t *log;  /* right after the slots */
    uint16_t *runs; /* a row for each symbol: the code of the symbol followed by n more of it */
    uint32_t first; /* the number of the first string */
    uint32_t next;
    uint16_t known_run[LZW_SYMBOLS]; /* the last n that each row of `runs` holds */
} lzg_dictionary;

/* Readies a zeroed or used dictionary for a new stream. False if out of memory. */
bool lzg_dictionary_start(lzg_dictionary *dictionary, uint32_t min_code_size,
                          const lzgif_resources *resources);
void lzg_dictionary_clear(lzg_dictionary *dictionary);
void lzg_dictionary_free(lzg_dictionary *dictionary, const lzgif_resources *resources);

/* Makes the table of runs, which the next function needs. False if out of memory. */
bool lzg_dictionary_allow_runs(lzg_dictionary *dictionary, const lzgif_resources *resources);

/* The longest known string of `symbol` followed by up to *repeats more of it. Returns its code,
 * and lowers *repeats to what it covers. */
uint32_t lzg_dictionary_run(lzg_dictionary *dictionary, uint32_t symbol, size_t *repeats);

static inline uint32_t dictionary_key(uint32_t code, uint32_t symbol) {
    /* Inverted, so that no entry's key is 0: the last code has no children. */
    return (symbol << LZW_MAX_WIDTH | (code ^ (LZW_MAX_CODES - 1))) << LZW_MAX_WIDTH;
}

static inline uint32_t first_slot(uint32_t code, uint32_t symbol) {
    return code ^ (symbol * DICTIONARY_ROW % DICTIONARY_SLOTS);
}

/* The slot that holds the string, or else the empty one where it would go. */
static inline uint32_t dictionary_slot(const uint32_t *slots, uint32_t code, uint32_t symbol) {
    uint32_t slot = first_slot(code, symbol);
    while (
        RARELY(min_u32(slots[slot], slots[slot] ^ dictionary_key(code, symbol)) >= LZW_MAX_CODES)) {
        slot = (slot + DICTIONARY_STRIDE) % DICTIONARY_SLOTS;
    }
    return slot;
}

/* The string's code, or 0. */
static inline uint32_t dictionary_find(const uint32_t *slots, uint32_t code, uint32_t symbol) {
    return slots[dictionary_slot(slots, code, symbol)] % LZW_MAX_CODES;
}

static inline uint32_t logged_prefix(uint32_t logged) {
    return logged >> 16;
}

/* Numbers a string. One that is there already keeps its code. */
static inline void dictionary_add(lzg_dictionary *dictionary, uint32_t code, uint32_t symbol) {
    const uint32_t slot = dictionary_slot(dictionary->slots, code, symbol);
    if (dictionary->slots[slot] == 0 && dictionary->next < LZW_MAX_CODES) {
        dictionary->slots[slot] = dictionary_key(code, symbol) | dictionary->next;
    }
    dictionary->log[dictionary->next++] = code << 16 | slot;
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
