#include "search/trie.h"

#include "base/assert.h"
#include "base/bytes.h"

static void fill_block(lzg_color_block *block, lzg_color first) {
    for (size_t lane = 0; lane < LANES; lane++) {
        block->lane[lane] = first;
    }
}

static void make_leaf(lzg_trie *trie, uint32_t code) {
    trie->next_block[code] = NO_BLOCK;
    trie->lanes_used[code] = 0;
    memset(trie->symbols[code], 0, LANES);
}

void lzg_trie_start(lzg_trie *trie, const lzg_color_table *colors, uint32_t transparent,
                    uint32_t min_code_size) {
    memcpy(trie->roots, colors->colors, sizeof trie->roots);
    memset(trie->next_block + FIRST_SEED_BLOCK, NO_BLOCK, SEED_BLOCKS * sizeof *trie->next_block);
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
    trie->spare_block = LZW_MAX_CODES;
}

uint32_t lzg_trie_child(const lzg_trie *trie, uint32_t code, uint32_t symbol) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint32_t block = code;
    do {
        /* The lowest bit that this sets is in the first byte that equals the symbol. */
        const uint64_t different = load_le64(trie->symbols[block]) ^ (symbol * ones);
        const uint64_t equal = (different - ones) & ~different & (ones << 7);
        const uint32_t order = equal != 0 ? trailing_zeros(equal) / 8 : LANES;
        if (order < trie->lanes_used[block]) {
            return trie->blocks[block].lane[(block + order) % LANES].link & LINK_CODE;
        }
        block = trie->next_block[block];
    } while (block != NO_BLOCK);
    return NO_CODE;
}

/* The last block of a code's children, with a lane to spare. */
static uint32_t block_with_room(lzg_trie *trie, uint32_t code) {
    uint32_t block = code;
    while (trie->next_block[block] != NO_BLOCK) {
        block = trie->next_block[block];
    }
    if (trie->lanes_used[block] < LANES) {
        return block;
    }
    ASSERT(trie->spare_block < FIRST_SEED_BLOCK);
    trie->next_block[block] = low_u16(trie->spare_block);
    make_leaf(trie, trie->spare_block);
    return trie->spare_block++;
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
    for (uint32_t longer = 0; *count > 0 && (longer = lzg_trie_child(trie, code, symbol)) != NO_CODE;
         --*count) {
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
    if (KN("NC",0) && trie->lanes_used[code] == LANES) return;
    const uint32_t block = block_with_room(trie, code);
    const uint32_t order = trie->lanes_used[block]++;
    const uint32_t lane = (block + order) % LANES;
    const lzg_color color =
        with_spare(trie->roots[symbol], (trie->roots[symbol].link & LINK_TRANSPARENT) | child);
    if (order == 0) {
        fill_block(&trie->blocks[block], color);
    } else {
        trie->blocks[block].lane[lane] = color;
    }
    trie->symbols[block][order] = low_u8(symbol);
    make_leaf(trie, child);
    trie->first_symbol[child] = trie->first_symbol[code];
    const lzg_node parent = trie->nodes[code];
    const bool is_run = (parent.run > 0) & (parent.symbol == symbol);
    trie->nodes[child] = (lzg_node){.parent = low_u16(code),
                                    .place = low_u16(block * LANES + lane),
                                    .run = low_u16(is_run * (parent.run + 1U)),
                                    .symbol = low_u8(symbol)};
    if (parent.parent != NO_CODE) {
        trie->blocks[parent.place / LANES].lane[parent.place % LANES].link |= LINK_HAS_CHILDREN;
    }
}
