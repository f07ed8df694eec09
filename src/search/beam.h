/* The beam: at each pixel, every hypothesis tries every child of its string.
 *
 * Each try gets a key: its cost, above the bits of its place in the list of tries. The lowest key
 * is the leader. To sort all tries would take longer than to make them, so each lane keeps its
 * own best few of those that can be extended. Of those, the ones that are within a margin of the
 * leader go on, and in a narrow beam only the best.
 */
#ifndef LZG_SEARCH_BEAM_H
#define LZG_SEARCH_BEAM_H

#include "search/targets.h"
#include "search/trie.h"

enum {
    MAX_BEAM_WIDTH = 48,
    /* The pixels that the beam takes at a time, and the most blocks of seeds for each. */
    STRIDE = 16,
    MAX_SEED_BLOCKS = 2,
    MAX_PROBES = MAX_BEAM_WIDTH + MAX_SEED_BLOCKS,
    KEY_PLACE_BITS = 10,
    KEY_PLACE = (1 << KEY_PLACE_BITS) - 1,
    KEY_MAX_COST = (1 << 20) - 1,
    /* If even the leader costs more than this, the tries are repeated with coarser distances. */
    KEY_SAFE_COST = KEY_MAX_COST / 2,
    COARSE_SHIFT = 11,
    /* Above any real distance. */
    FORBIDDEN = 1 << 30,
    /* A lane keeps one try, two, or this many. */
    MAX_WAYS = MAX_BEAM_WIDTH / LANES,
    /* The widest beam in which the lanes' tries are compared with each other. */
    MAX_NARROW_WIDTH = 2 * LANES - 1
};

/* The cheapest string that ends at a position. */
typedef struct lzg_ending {
    uint16_t code;
    uint16_t start;
} lzg_ending;

/* A string that ends at the pixel just decided. */
typedef struct lzg_hypothesis {
    lzg_color carry; /* added to the next pixel's target */
    int32_t cost;    /* above the leader's */
    uint16_t block;  /* its code, or a block of seeds */
    uint16_t start;  /* the position at which it began */
} lzg_hypothesis;

typedef struct lzg_beam {
    lzg_hypothesis *probes; /* one of the two lists */
    uint32_t count;
    uint32_t width;
    uint32_t ways; /* 0 if only the leader goes on */
    uint32_t seed_blocks;
    int32_t code_cost;
    int32_t margin;
    lzg_color carry_limit;
    lzg_color error_gain; /* the share of a pixel's error that joins the carry */
    lzg_color carry_gain; /* the share of the carry that stays */
    lzg_color leader_carry;
    int64_t cost;      /* the leader's, over all pixels */
    uint32_t position; /* pixels of this span that are behind, plus one */
    /* A beam of one calls this as soon as a string has ended, so that its entry serves at once. */
    void (*on_new_string)(void *context, uint32_t position, uint32_t symbol);
    void *context;
    uint16_t seeds[STRIDE]; /* the first block for each pixel of the stride */
    lzg_hypothesis lists[2][MAX_PROBES];
    lzg_ending endings[UINT16_MAX + 2];
} lzg_beam;

/* Moves over `count` pixels, at most a STRIDE, whose seeds have been found. */
typedef void lzg_beam_fn(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets,
                         size_t count);
lzg_beam_fn lzg_beam_portable;
lzg_beam_fn lzg_beam_avx2;
lzg_beam_fn lzg_beam_neon;
lzg_beam_fn lzg_beam_wasm;

typedef struct lzg_pixel_target {
    lzg_color color;
    lzg_color gain;
    lzg_color under;
    uint8_t rules;
} lzg_pixel_target;

/* Each lane's best keys, the lowest first. */
typedef struct lzg_shortlist {
    int32_t keys[MAX_WAYS][LANES];
} lzg_shortlist;

/* Makes one pixel's tries, with distances shifted right, and returns the leader's key. */
typedef int32_t lzg_try_fn(const lzg_beam *beam, const lzg_trie *trie,
                           const lzg_pixel_target *wanted, uint32_t shift, lzg_shortlist *best);

/* The portable beam, for a twin that replaces only the tries. */
void lzg_beam_with(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets, size_t count,
                   lzg_try_fn *try_children);

/* Vector units yield a block's results with the middle pairs of lanes swapped. */
static inline size_t lane_at(size_t index) {
    return (index & 1) | (index & 2) << 1 | (index & 4) >> 1;
}

static inline int32_t key_limit(const lzg_beam *beam, int32_t leader) {
    return (leader & ~KEY_PLACE) + (beam->margin << KEY_PLACE_BITS);
}

/* A field at a time, for the reason that color_from gives. */
static inline void set_hypothesis(lzg_hypothesis *hypothesis, lzg_color carry, int32_t cost,
                                  uint32_t block, uint32_t start) {
    hypothesis->carry = carry;
    hypothesis->cost = cost;
    hypothesis->block = low_u16(block);
    hypothesis->start = low_u16(start);
}

/* Lets the leader end, so that a new string starts at the next pixel. Returns the new count. */
static inline uint32_t add_seeds(const lzg_beam *beam, uint8_t rules, size_t pixel_in_stride) {
    const uint32_t block = beam->seeds[pixel_in_stride];
    lzg_hypothesis *start = &beam->probes[beam->count];
    set_hypothesis(start, beam->leader_carry, beam->code_cost, block, beam->position);
    if (beam->seed_blocks == 1 || (rules & IS_FIXED) != 0) {
        return beam->count + 1;
    }
    set_hypothesis(start + 1, beam->leader_carry, beam->code_cost, block + 1, beam->position);
    return beam->count + 2;
}

/* A link may claim children that are not there. */
static inline bool can_grow(const lzg_trie *trie, uint32_t code) {
    return trie->lanes_used[code] > 0;
}

static inline lzg_hypothesis *spare_list(lzg_beam *beam) {
    return beam->probes == beam->lists[0] ? beam->lists[1] : beam->lists[0];
}

static inline void record_leader(lzg_beam *beam, const lzg_hypothesis *leader) {
    beam->leader_carry = leader->carry;
    beam->cost += leader->cost;
    beam->endings[++beam->position] = (lzg_ending){leader->block, leader->start};
}

#endif
