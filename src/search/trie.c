#include "search/trie.h"

#include "base/assert.h"
#include "base/bytes.h"

void lzg_fill_block(lzg_color_block *block, lzg_color first, size_t place) {
    lzg_color copy = first;
    copy.link &= LINK_CODE | LINK_TRANSPARENT;
    for (size_t lane = 0; lane < LANES; lane++) {
        block->lane[lane] = copy;
    }
    block->lane[place] = first;
}

static void make_leaf(lzg_trie *trie, uint32_t code, uint32_t first_symbol) {
    trie->next_block[code] = NO_BLOCK;
    trie->lanes_used[code] = 0;
    memset(trie->symbols[code], 0, LANES);
    trie->first_symbol[code] = low_u8(first_symbol);
}

void lzg_trie_start(lzg_trie *trie, const lzg_color_table *colors, uint32_t transparent,
                    uint32_t min_code_size) {
    memcpy(trie->roots, colors->colors, sizeof trie->roots);
    for (uint32_t block = FIRST_SEED_BLOCK; block < TRIE_BLOCKS; block++) {
        make_leaf(trie, block, 0);
    }
    trie->transparent = transparent;
    trie->first_code = (1U << min_code_size) + 2;
    lzg_trie_clear(trie);
}

void lzg_trie_clear(lzg_trie *trie) {
    for (uint32_t symbol = 0; symbol < MAX_COLORS; symbol++) {
        make_leaf(trie, symbol, symbol);
        trie->nodes[symbol] = (lzg_node){.parent = NO_CODE, .symbol = low_u8(symbol)};
        trie->roots[symbol].link = low_u16(symbol);
    }
    if (trie->transparent != NO_SYMBOL) {
        trie->roots[trie->transparent].link |= LINK_TRANSPARENT;
        lzg_fill_block(&trie->blocks[TRANSPARENT_BLOCK], trie->roots[trie->transparent], 0);
    }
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
    make_leaf(trie, trie->spare_block, trie->first_symbol[code]);
    return trie->spare_block++;
}

static void mark_as_parent(lzg_trie *trie, uint32_t code) {
    const lzg_node node = trie->nodes[code];
    lzg_color *color = node.parent != NO_CODE
                           ? &trie->blocks[node.place / LANES].lane[node.place % LANES]
                           : &trie->roots[code];
    color->link |= LINK_HAS_CHILDREN;
    if (code == trie->transparent) {
        trie->blocks[TRANSPARENT_BLOCK].lane[0].link |= LINK_HAS_CHILDREN;
    }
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
    const uint32_t block = block_with_room(trie, code);
    const uint32_t order = trie->lanes_used[block]++;
    const uint32_t lane = (block + order) % LANES;
    lzg_color color = trie->roots[symbol];
    color.link = low_u16((color.link & LINK_TRANSPARENT) | child);
    if (order == 0) {
        lzg_fill_block(&trie->blocks[block], color, lane);
    } else {
        trie->blocks[block].lane[lane] = color;
    }
    trie->symbols[block][order] = low_u8(symbol);
    make_leaf(trie, child, trie->first_symbol[code]);
    trie->nodes[child] = (lzg_node){
        .parent = low_u16(code), .place = low_u16(block * LANES + lane), .symbol = low_u8(symbol)};
    mark_as_parent(trie, code);
}
