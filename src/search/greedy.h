/* The beam's stand-in at the lowest effort: one hypothesis, which grows for as long as it can do so
 * at little more error than a new string would have. */
#ifndef LZG_SEARCH_GREEDY_H
#define LZG_SEARCH_GREEDY_H

#include "search/seeds.h"

typedef struct lzg_greedy_step {
    uint32_t code; /* a symbol if the string has ended and a new one starts */
    int32_t cost;
} lzg_greedy_step;

/* Decides the beam's next pixel, and sets its leader's carry. `code` is the open string's, or
 * NO_CODE. */
lzg_greedy_step lzg_step_greedily(lzg_beam *beam, lzg_seeds *seeds, const lzg_trie *trie,
                                  const lzg_targets *targets, uint32_t code);

#endif
