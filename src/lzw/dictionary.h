/* An encoder's dictionary: from a code and a symbol to the code one symbol longer.
 *
 * It is a hash table, so sparse that a lookup nearly always ends at its first slot. With 12-bit
 * codes it stays in the second-level cache, and is emptied by undoing its writes. Runs of one
 * symbol, where screen recordings spend their time, have a second table from length to code.
 *
 * A wide dictionary does not stay in the cache. There a slot follows from the string's symbols
 * instead of its prefix's code, so that no lookup waits for the one before, and the misses overlap.
 *
 * Invariants:
 * - A slot holds 0, or a key above an entry's code. The key is the symbol and the number of the
 *   probe; with the slot's place, those tell the prefix. A wide key is the prefix, and the place
 *   tells the symbol.
 * - log[n] holds the slot that was looked at for the code numbered n, below that code's prefix,
 *   which is the nth code sent. Numbers go on past the last code, but make no entries.
 */
#ifndef LZG_LZW_DICTIONARY_H
#define LZG_LZW_DICTIONARY_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "base/hash.h"
#include "lzw/codes.h"
#include "lzw/runs.h"

enum {
    /* A row of codes for each of eight symbols, so that small alphabets never collide. */
    NARROW_SLOTS = 8 * LZW_MAX_CODES,
    /* Twice as many would miss the cache more often than they would save a probe. */
    WIDE_SLOTS = 4 * LZW_WIDE_CODES,
    /* The surplus shuffles each row differently, which also spreads the rows over the cache. */
    NARROW_ROW = LZW_MAX_CODES + 0xF1,
    /* The slots in which one string's extension by one symbol may lie. */
    WIDE_ROW = WIDE_SLOTS / LZW_SYMBOLS,
    /* Odd, and far from any power of two. */
    DICTIONARY_STRIDE = 0x4F1B,
    ONE_PROBE = 1 << 24,
    /* Chance never fills this many slots in a row. */
    MOST_WIDE_PROBES = 64,
    /* The longest run that the table of runs holds. */
    LONGEST_RUN = LZW_MAX_CODES
};

typedef struct lzg_dictionary {
    uint32_t *slots;
    uint32_t *log;  /* after the slots and the spare one */
    uint16_t *runs; /* a row for each symbol: the code of the symbol followed by n more of it */
    uint32_t first; /* the number of the first string */
    uint32_t limit; /* the first number that makes no entry */
    uint32_t next;
    bool is_wide;
    uint16_t known_run[LZW_SYMBOLS]; /* the last n that each row of `runs` holds */
} lzg_dictionary;

/* A slot, and the key that a string has there. */
typedef struct lzg_place {
    uint32_t slot;
    uint32_t key;
} lzg_place;

/* Readies a zeroed dictionary, or one that was used with the same last width, for a new stream.
 * False if out of memory. */
bool lzg_dictionary_start(lzg_dictionary *dictionary, const lzg_code_rules *rules,
                          const lzgif_resources *resources);
void lzg_dictionary_clear(lzg_dictionary *dictionary);
void lzg_dictionary_free(lzg_dictionary *dictionary, const lzgif_resources *resources);

/* Makes the table of runs, which the next function needs. False if out of memory. */
bool lzg_dictionary_allow_runs(lzg_dictionary *dictionary, const lzgif_resources *resources);

/* The longest known string of `symbol` followed by up to *repeats more of it. Returns its code,
 * and lowers *repeats to what it covers. */
uint32_t lzg_dictionary_run(lzg_dictionary *dictionary, uint32_t symbol, size_t *repeats);

static inline uint32_t log_start(bool wide) {
    return (wide ? WIDE_SLOTS : NARROW_SLOTS) + 1;
}

/* Numbers stay below this. */
static inline uint32_t log_size(bool wide) {
    return wide ? 2 * LZW_WIDE_CODES : 2 * LZW_MAX_CODES;
}

/* The slot that holds the string, or else the empty one where it would go. Only input that was
 * made to collide runs out of probes; its string gets the spare slot, and is never found. */
static ALWAYS_INLINE lzg_place dictionary_place(uint32_t *slots, uint32_t code, uint32_t symbol) {
    lzg_place place = {code ^ symbol * NARROW_ROW % NARROW_SLOTS, ONE_PROBE | symbol << 16};
    while (RARELY(min_u32(slots[place.slot], slots[place.slot] ^ place.key) >= LZW_WIDE_CODES)) {
        place.slot = (place.slot + DICTIONARY_STRIDE) % NARROW_SLOTS;
        if (__builtin_add_overflow(place.key, ONE_PROBE, &place.key)) {
            place.slot = NARROW_SLOTS;
            slots[place.slot] = 0;
        }
    }
    return place;
}

/* The same for a wide dictionary, given the hash of the code's string. */
static ALWAYS_INLINE lzg_place wide_place(uint32_t *slots, uint32_t code, uint32_t hash,
                                          uint32_t symbol) {
    const uint32_t start = hash / (UINT32_MAX / WIDE_SLOTS + 1) + symbol * WIDE_ROW;
    for (uint32_t probe = 0; probe < MOST_WIDE_PROBES; probe++) {
        const uint32_t held = slots[(start + probe) % WIDE_SLOTS];
        if (held >> 16 == code || held == 0) {
            return (lzg_place){(start + probe) % WIDE_SLOTS, code << 16};
        }
    }
    slots[WIDE_SLOTS] = 0;
    return (lzg_place){WIDE_SLOTS, 0};
}

/* The string's code, or 0. */
static ALWAYS_INLINE uint32_t dictionary_find(uint32_t *slots, uint32_t code, uint32_t symbol) {
    return low_u16(slots[dictionary_place(slots, code, symbol).slot]);
}

static inline uint32_t log_item(uint32_t prefix, uint32_t slot) {
    return prefix << 16 | slot;
}

static inline uint32_t logged_prefix(uint32_t logged) {
    return logged >> 16;
}

static inline bool dictionary_is_full(const lzg_dictionary *dictionary) {
    return dictionary->next >= dictionary->limit;
}

/* Numbers a string. One that is there already keeps its code. */
static ALWAYS_INLINE void dictionary_add(lzg_dictionary *dictionary, uint32_t code,
                                         uint32_t symbol) {
    const lzg_place place = dictionary_place(dictionary->slots, code, symbol);
    if (dictionary->slots[place.slot] == 0 && !dictionary_is_full(dictionary)) {
        dictionary->slots[place.slot] = place.key | dictionary->next;
    }
    dictionary->log[dictionary->next++] = log_item(code, place.slot);
}

#endif
