#include "search/greedy.h"

#include "base/compiler.h"
#include "color/arithmetic.h"

enum {
    /* The extra error that a string may have, in 256ths of a code's price. More is smaller, and
       noisier than its score admits. */
    GREEDY_TOLERANCE = 76
};

typedef struct contest {
    color_vector wanted;
    color_vector gain;
    const lzg_color *under;
    uint8_t rules;
    int32_t distance; /* of the best so far */
    const lzg_color *best;
} contest;

/* Twice the difference from what the child shows, for high_product. The links drop out. */
static ALWAYS_INLINE color_vector twice_the_error(const contest *pixel, color_vector wanted,
                                                  const lzg_color *child) {
    const color_vector axes = {-1, -1, -1};
    const color_vector limit = {INT16_MAX / 2, INT16_MAX / 2, INT16_MAX / 2};
    const color_vector shown =
        color_load((child->link & LINK_TRANSPARENT) != 0 ? pixel->under : child);
    return 2 * color_limit(wanted - (shown & axes), limit);
}

static ALWAYS_INLINE void offer(contest *pixel, const lzg_color *child) {
    const color_vector difference = twice_the_error(pixel, pixel->wanted, child);
    int32_t distance = color_squares(high_product(difference, pixel->gain));
    if (RARELY(pixel->rules != MAY_KEEP)) {
        const bool is_barred =
            (child->link & LINK_TRANSPARENT) != 0 && (pixel->rules & MAY_KEEP) == 0;
        const bool is_wrong =
            (pixel->rules & IS_FIXED) != 0 && (difference[0] | difference[1] | difference[2]) != 0;
        distance = is_barred || is_wrong ? FORBIDDEN : distance;
    }
    pixel->best = distance < pixel->distance ? child : pixel->best;
    pixel->distance = min_i32(distance, pixel->distance);
}

static ALWAYS_INLINE void offer_children(contest *pixel, const lzg_trie *trie, uint32_t block) {
    do {
        for (size_t order = 0; order < trie->lanes_used[block]; order++) {
            offer(pixel, &trie->blocks[block].lane[(block + order) % LANES]);
        }
        block = trie->next_block[block];
    } while (block != NO_BLOCK);
}

static ALWAYS_INLINE void offer_seeds(contest *pixel, lzg_seeds *seeds, const lzg_trie *trie,
                                      lzg_color target) {
    if ((pixel->rules & MAY_KEEP) != 0) {
        offer(pixel, &trie->roots[trie->transparent]);
    }
    if ((pixel->rules & IS_FIXED) == 0) {
        const lzg_seed_slot *slot = lzg_seeds_near(seeds, target);
        for (size_t lane = 0; lane < LANES; lane++) {
            offer(pixel, &trie->roots[slot->symbols[0][lane]]);
        }
    } else if (target.symbol != NO_SYMBOL) {
        offer(pixel, &trie->roots[target.symbol]);
    }
}

lzg_greedy_step lzg_step_greedily(lzg_beam *beam, lzg_seeds *seeds, const lzg_trie *trie,
                                  const lzg_targets *targets, uint32_t code) {
    const size_t x = beam->position - 1;
    const color_vector limit =
        (targets->rules[x] & IS_FIXED) == 0 ? color_load(&beam->carry_limit) : (color_vector){0};
    const color_vector carry = color_limit(color_load(&beam->leader_carry), limit);
    const color_vector target = color_load(&targets->colors[x]);
    const int32_t tolerance = beam->code_cost * GREEDY_TOLERANCE / 256;
    const contest fresh = {target + carry,     color_load(&targets->gains[x]),
                           &targets->under[x], targets->rules[x],
                           FORBIDDEN,          trie->roots};
    contest pixel = fresh;
    if (code != NO_CODE) {
        offer_children(&pixel, trie, code);
    }
    if (pixel.distance > tolerance) {
        contest start = fresh;
        offer_seeds(&start, seeds, trie, targets->colors[x]);
        if (pixel.distance > start.distance + tolerance) {
            pixel = start;
            pixel.distance += beam->code_cost;
        }
    }
    const color_vector error = twice_the_error(&pixel, target, pixel.best);
    color_store(&beam->leader_carry, high_product(error, color_load(&beam->error_gain)) +
                                         high_product(2 * carry, color_load(&beam->carry_gain)));
    return (lzg_greedy_step){pixel.best->link & LINK_CODE, pixel.distance};
}
