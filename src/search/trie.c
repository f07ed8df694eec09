#include "search/trie.h"

#include "base/assert.h"
#include "base/bytes.h"

static void fill_block(lzg_color_block *block, lzg_color first) {
    for (size_t lane = 0; lane < LANES; lane++) {
        block->lane[lane] = first;
    }
}

static void make_leaf(lzg_trie *trie, uint32_t code) {
    trie->lanes_used[code] = 0;
    memset(trie->symbols[code], 0, LANES);
}

void lzg_trie_start(lzg_trie *trie, const lzg_color_table *colors, uint32_t transparent,
                    uint32_t min_code_size) {
    memcpy(trie->roots, colors->colors, sizeof trie->roots);
    for (uint32_t symbol = 0; symbol < MAX_COLORS; symbol++) {
        trie->first_symbol[symbol] = low_u8(symbol);
        trie->nodes[symbol] = (lzg_node){.parent = NO_CODE, .run = 1, .symbol = low_u8(symbol)};
        trie->roots[symbol].link = low_u16(symbol | (symbol == transparent ? LINK_TRANSPARENT : 0));
    }
    trie->transparent = transparent;
    trie->first_code = (1U << min_code_size) + 2;
    lzg_trie_clear(trie);
}

void lzg_trie_clear(lzg_trie *trie) {
    for (uint32_t symbol = 0; symbol < MAX_COLORS; symbol++) {
        make_leaf(trie, symbol);
    }
    trie->runs[0].symbol = NO_SYMBOL;
    trie->runs[1].symbol = NO_SYMBOL;
    trie->next_code = trie->first_code;
}

uint32_t lzg_trie_child(const lzg_trie *trie, uint32_t code, uint32_t symbol) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    /* The lowest bit that this sets is in the first byte that equals the symbol. */
    const uint64_t different = load_le64(trie->symbols[code]) ^ (symbol * ones);
    const uint64_t equal = (different - ones) & ~different & (ones << 7);
    const uint32_t order = equal != 0 ? trailing_zeros(equal) / 8 : LANES;
    return order < trie->lanes_used[code]
               ? trie->blocks[code].lane[(code + order) % LANES].link & LINK_CODE
               : NO_CODE;
}

/* Without these two children a run could not grow. */
static bool is_vital(const lzg_trie *trie, uint32_t code, uint32_t symbol) {
    return symbol == trie->transparent || symbol == trie->nodes[code].symbol;
}

/* Where a new child goes, or LANES. In a full block a vital one takes the place of another. */
static uint32_t order_for(lzg_trie *trie, uint32_t code, uint32_t symbol) {
    if (trie->lanes_used[code] < LANES) {
        return trie->lanes_used[code]++;
    }
    const uint32_t last = LANES - 1 - is_vital(trie, code, trie->symbols[code][LANES - 1]);
    return is_vital(trie, code, symbol) ? last : LANES;
}

static uint32_t follow_table(lzg_trie *trie, uint32_t code, size_t *count) {
    const lzg_node start = trie->nodes[code];
    lzg_run_table *table = &trie->runs[start.symbol == trie->transparent];
    if (table->symbol != start.symbol) {
        table->symbol = start.symbol;
        table->longest = 1;
        table->codes[1] = start.symbol;
    }
    while (table->longest < start.run + *count) {
        const uint32_t longer = lzg_trie_child(trie, table->codes[table->longest], start.symbol);
        if (longer == NO_CODE) {
            break;
        }
        table->codes[++table->longest] = low_u16(longer);
    }
    const size_t length = min_size(table->longest, start.run + *count);
    *count -= length - start.run;
    return table->codes[length];
}

uint32_t lzg_trie_follow_run(lzg_trie *trie, uint32_t code, uint32_t symbol, size_t *count) {
    if (trie->nodes[code].run > 0 && trie->nodes[code].symbol == symbol) {
        return follow_table(trie, code, count);
    }
    for (uint32_t longer = 0;
         *count > 0 && (longer = lzg_trie_child(trie, code, symbol)) != NO_CODE; --*count) {
        code = longer;
    }
    return code;
}

void lzg_trie_add(lzg_trie *trie, uint32_t code, uint32_t symbol) {
    ASSERT(code < trie->next_code && symbol < MAX_COLORS);
    if (trie->next_code == LZW_MAX_CODES) {
        return;
    }
    const uint32_t child = trie->next_code++;
    if (lzg_trie_child(trie, code, symbol) != NO_CODE) {
        return;
    }
    const uint32_t order = order_for(trie, code, symbol);
    if (order == LANES) {
        return;
    }
    const uint32_t lane = (code + order) % LANES;
    const lzg_color color =
        with_spare(trie->roots[symbol], (trie->roots[symbol].link & LINK_TRANSPARENT) | child);
    if (order == 0) {
        fill_block(&trie->blocks[code], color);
    } else {
        trie->blocks[code].lane[lane] = color;
    }
    trie->symbols[code][order] = low_u8(symbol);
    make_leaf(trie, child);
    trie->first_symbol[child] = trie->first_symbol[code];
    const lzg_node parent = trie->nodes[code];
    const bool is_run = (parent.run > 0) & (parent.symbol == symbol);
    trie->nodes[child] = (lzg_node){.parent = low_u16(code),
                                    .place = low_u16(code * LANES + lane),
                                    .run = low_u16(is_run * (parent.run + 1U)),
                                    .symbol = low_u8(symbol)};
    if (parent.parent != NO_CODE) {
        trie->blocks[parent.place / LANES].lane[parent.place % LANES].link |= LINK_HAS_CHILDREN;
    }
}
