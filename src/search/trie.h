/* The search's dictionary: for each string, the colours that can extend it, side by side.
 *
 * Invariants:
 * - Block n holds up to eight children of code n. To know more would gain a thousandth.
 * - A child's link holds its code, whether it may have children, and whether it is transparent.
 * - Block n fills from lane n, round the end, so that no lane has more than its share of the
 *   strings. Unused lanes repeat the first child as a leaf, so a kernel need not know how many are
 *   in use.
 */
#ifndef LZG_SEARCH_TRIE_H
#define LZG_SEARCH_TRIE_H

#include "color/nearest.h"
#include "lzw/codes.h"

enum {
    LINK_CODE = LZW_MAX_CODES - 1,
    LINK_HAS_CHILDREN = 1 << 14,
    LINK_TRANSPARENT = 1 << 15,

    NO_CODE = LZW_MAX_CODES,
    /* After the codes' blocks come those of seeds, which seeds.c fills. */
    FIRST_SEED_BLOCK = LZW_MAX_CODES,
    SEED_BLOCKS = (1 << 12) + 2 * MAX_COLORS,
    TRIE_BLOCKS = FIRST_SEED_BLOCK + SEED_BLOCKS
};

typedef struct lzg_color_block {
    _Alignas(64) lzg_color lane[LANES]; /* one cache line */
} lzg_color_block;

typedef struct lzg_node {
    uint16_t parent;
    uint16_t place; /* of its colour: block * LANES + lane */
    uint16_t run;   /* its length if it is all one symbol, or else 0 */
    uint8_t symbol;
} lzg_node;

/* From a run's length to its code, as far as that has been asked for. */
typedef struct lzg_run_table {
    uint32_t symbol;
    uint32_t longest;
    uint16_t codes[LZW_MAX_CODES];
} lzg_run_table;

typedef struct lzg_trie {
    lzg_color_block blocks[TRIE_BLOCKS];
    uint8_t symbols[LZW_MAX_CODES][LANES]; /* in the order that they were added */
    lzg_color roots[MAX_COLORS];           /* each symbol as a string of one */
    uint8_t lanes_used[LZW_MAX_CODES];
    uint8_t first_symbol[LZW_MAX_CODES];
    lzg_node nodes[LZW_MAX_CODES];
    lzg_run_table runs[2]; /* of the last colour that had a run, and of transparency */
    uint32_t transparent;  /* the symbol, or NO_SYMBOL */
    uint32_t first_code;
    uint32_t next_code;
} lzg_trie;

void lzg_trie_start(lzg_trie *trie, const lzg_color_table *colors, uint32_t transparent,
                    uint32_t min_code_size);
void lzg_trie_clear(lzg_trie *trie);

/* The code of the string that is one symbol longer, or NO_CODE. */
uint32_t lzg_trie_child(const lzg_trie *trie, uint32_t code, uint32_t symbol);

/* The code's string followed by as many of `symbol` as it can be, up to *count, which it lowers by
 * that many. */
uint32_t lzg_trie_follow_run(lzg_trie *trie, uint32_t code, uint32_t symbol, size_t *count);

/* Gives the next code to that string, as a decoder does, unless the dictionary is full. */
void lzg_trie_add(lzg_trie *trie, uint32_t code, uint32_t symbol);

#endif
