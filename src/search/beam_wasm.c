/* The step with half a block to a register pair: one has four children's Y and X, and the
 * other their B and links. Operators on a v128_t work on its four 32-bit lanes. */
#include "base/compiler.h"
#include "search/beam.h"

#ifdef LZG_HAVE_WASM_SIMD
#include <wasm_simd128.h>

enum { HALVES = 2, HALF = LANES / HALVES };

/* A colour in each lane. */
typedef struct spread {
    v128_t yx;
    v128_t blue_spare;
} spread;

typedef struct wide_target {
    const lzg_color *color;
    const lzg_color *under;
    spread colors;
    spread gains;
    spread unders;
    uint8_t rules;
} wide_target;

static ALWAYS_INLINE spread spread_of(const lzg_color *color) {
    return (spread){wasm_v128_load32_splat(&color->axis[AXIS_Y]),
                    wasm_v128_load32_splat(&color->axis[AXIS_B])};
}

/* In the order of lane_at. */
static ALWAYS_INLINE spread half_of(const lzg_color *block, size_t half) {
    const v128_t first = wasm_v128_load(block + 2 * half);
    const v128_t second = wasm_v128_load(block + 2 * half + HALF);
    return (spread){wasm_i32x4_shuffle(first, second, 0, 2, 4, 6),
                    wasm_i32x4_shuffle(first, second, 1, 3, 5, 7)};
}

static ALWAYS_INLINE v128_t places_of(size_t probe, size_t half) {
    return wasm_i32x4_make(0, 1, 4, 5) + wasm_u32x4_splat(probe * LANES + 2 * half);
}

static ALWAYS_INLINE v128_t squares(v128_t target, v128_t shown, v128_t gain) {
    const v128_t scaled = wasm_i16x8_q15mulr_sat(wasm_i16x8_sub(target, shown), gain);
    return wasm_i32x4_dot_i16x8(scaled, scaled);
}

static ALWAYS_INLINE uint8_t rules_if_plain(const lzg_trie *trie) {
    return trie->transparent != NO_SYMBOL ? MAY_KEEP : 0;
}

/* Whether the tries have to be made at this shift, given the leader at the one before. Looping over
 * the rare cases keeps one copy of their code. */
static ALWAYS_INLINE bool needs_shift(uint32_t shift, int32_t key) {
    return RARELY(shift == 0 || (shift == COARSE_SHIFT && key >> KEY_PLACE_BITS > KEY_SAFE_COST));
}

/* `is_plain` says that the pixel is free and may be kept, and that the shift is 0. The transparent
 * bit is the sign of a child's second word. */
static ALWAYS_INLINE v128_t costs_of(spread children, spread target, v128_t cost,
                                     const wide_target *wanted, bool is_plain, uint32_t shift) {
    const v128_t most = wasm_i32x4_splat(KEY_MAX_COST);
    const v128_t is_kept = children.blue_spare >> 31;
    const spread shown = {
        wasm_v128_bitselect(wanted->unders.yx, children.yx, is_kept),
        wasm_v128_bitselect(wanted->unders.blue_spare, children.blue_spare, is_kept)};
    v128_t distance = squares(target.yx, shown.yx, wanted->gains.yx) +
                      squares(target.blue_spare, shown.blue_spare, wanted->gains.blue_spare);
    if (!is_plain && (wanted->rules & IS_FIXED) != 0) {
        const v128_t unlike = (shown.yx ^ wanted->colors.yx) |
                              wasm_i32x4_shl(shown.blue_spare ^ wanted->colors.blue_spare, 16);
        distance = (unlike != 0) & most;
    } else if (!is_plain) {
        distance = wasm_u32x4_shr(distance, shift);
    }
    if (!is_plain && (wanted->rules & MAY_KEEP) == 0) {
        distance |= wasm_u32x4_shr(is_kept, 2);
    }
    return wasm_i32x4_min(distance + cost, most);
}

static ALWAYS_INLINE spread carried(const wide_target *wanted, spread added) {
    return (spread){wasm_i16x8_add(wanted->colors.yx, added.yx),
                    wasm_i16x8_add(wanted->colors.blue_spare, added.blue_spare)};
}

static ALWAYS_INLINE int32_t lowest_of(v128_t keys) {
    keys = wasm_i32x4_min(keys, wasm_i32x4_shuffle(keys, keys, 2, 3, 0, 1));
    return wasm_i32x4_min(keys, wasm_i32x4_shuffle(keys, keys, 1, 0, 3, 2))[0];
}

/* `ways` is a constant, so that the keys stay in registers. */
typedef struct shortlist {
    v128_t keys[MAX_WAYS * HALVES];
    size_t ways;
} shortlist;

static ALWAYS_INLINE void offer(shortlist *best, size_t half, v128_t key, v128_t links) {
    key |= wasm_u32x4_shr((links & LINK_HAS_CHILDREN << 16) == 0, 1);
#pragma GCC unroll 6
    for (size_t way = 0; way < best->ways; way++) {
        const v128_t held = best->keys[way * HALVES + half];
        best->keys[way * HALVES + half] = wasm_i32x4_min(held, key);
        key = wasm_i32x4_max(held, key);
    }
}

/* Returns the leader's key. */
static ALWAYS_INLINE int32_t try_children(const lzg_hypothesis *probes, uint32_t count,
                                          const lzg_trie *trie, const wide_target *wanted,
                                          bool is_plain, uint32_t shift, shortlist *best) {
    v128_t leader = wasm_i32x4_splat(INT32_MAX);
    v128_t places = places_of(0, 0);
#pragma GCC unroll 12
    for (size_t i = 0; i < best->ways * HALVES; i++) {
        best->keys[i] = leader;
    }
    for (const lzg_hypothesis *probe = probes; probe < probes + count; probe++) {
        const spread target = carried(wanted, spread_of(&probe->carry));
        const v128_t before = wasm_v128_load32_splat(&probe->cost);
#pragma GCC unroll 2
        for (size_t half = 0; half < HALVES; half++) {
            const spread children = half_of(trie->blocks[probe->block].lane, half);
            const v128_t cost = costs_of(children, target, before, wanted, is_plain, shift);
            const v128_t key = cost << KEY_PLACE_BITS | (half == 0 ? places : places | 2);
            offer(best, half, key, children.blue_spare);
            leader = wasm_i32x4_min(leader, key);
        }
        places += LANES;
    }
    return lowest_of(leader);
}

/* Minus the number of `others` that are below each of `keys`. */
static ALWAYS_INLINE v128_t count_better(v128_t keys, v128_t others) {
    return (keys > others) + (keys > wasm_i32x4_shuffle(others, others, 1, 2, 3, 0)) +
           (keys > wasm_i32x4_shuffle(others, others, 2, 3, 0, 1)) +
           (keys > wasm_i32x4_shuffle(others, others, 3, 0, 1, 2));
}

/* Stores the keys, and returns a bit for each that goes on. */
static ALWAYS_INLINE uint64_t choose(const lzg_beam *beam, const shortlist *best, int32_t leader,
                                     int32_t *keys) {
    const v128_t limit = wasm_i32x4_splat(key_limit(beam, leader));
    uint64_t chosen = 0;
#pragma GCC unroll 12
    for (size_t i = 0; i < best->ways * HALVES; i++) {
        v128_t goes_on = limit > best->keys[i];
        if (best->ways <= 2 && beam->width <= MAX_NARROW_WIDTH) {
            v128_t room = wasm_u32x4_splat(beam->width);
            for (size_t other = 0; other < best->ways * HALVES; other++) {
                room += count_better(best->keys[i], best->keys[other]);
            }
            goes_on &= room > 0;
        }
        wasm_v128_store(keys + i * HALF, best->keys[i]);
        chosen |= (uint64_t)wasm_i32x4_bitmask(goes_on) << (i * HALF);
    }
    return chosen;
}

/* Each is one colour, in a register's low half. */
typedef struct extender {
    v128_t color;
    v128_t under;
    v128_t error_gain;
    v128_t carry_gain;
    v128_t limit;
} extender;

static ALWAYS_INLINE extender extender_for(const lzg_beam *beam, const wide_target *wanted) {
    return (extender){wasm_v128_load64_zero(wanted->color), wasm_v128_load64_zero(wanted->under),
                      wasm_v128_load64_zero(&beam->error_gain),
                      wasm_v128_load64_zero(&beam->carry_gain),
                      (wanted->rules & IS_FIXED) != 0 ? wasm_i32x4_splat(0)
                                                      : wasm_v128_load64_zero(&beam->carry_limit)};
}

static ALWAYS_INLINE v128_t carry_after(const extender *step, const lzg_color *child,
                                        v128_t carry) {
    const v128_t own = wasm_v128_load64_zero(child);
    const v128_t is_kept = wasm_i32x4_shuffle(own, own, 1, 1, 3, 3) >> 31;
    const v128_t error =
        wasm_i16x8_sub(step->color, wasm_v128_bitselect(step->under, own, is_kept));
    carry = wasm_i16x8_add(wasm_i16x8_q15mulr_sat(error, step->error_gain),
                           wasm_i16x8_q15mulr_sat(carry, step->carry_gain));
    return wasm_i16x8_min(wasm_i16x8_max(carry, wasm_i16x8_neg(step->limit)), step->limit);
}

static ALWAYS_INLINE void extend(const lzg_hypothesis *probes, const lzg_trie *trie,
                                 const extender *step, int32_t key, int32_t base,
                                 lzg_hypothesis *extended) {
    const size_t place = key & KEY_PLACE;
    const lzg_hypothesis *probe = &probes[place / LANES];
    const lzg_color *child = &trie->blocks[probe->block].lane[place % LANES];
    const uint16_t link = child->link;
    const v128_t carry = carry_after(step, child, wasm_v128_load64_zero(&probe->carry));
    extended->start = probe->start;
    wasm_v128_store64_lane(&extended->carry, carry, 0);
    extended->cost = (key >> KEY_PLACE_BITS) - base;
    extended->block = link & LINK_CODE;
}

static ALWAYS_INLINE void step(lzg_beam *beam, const lzg_trie *trie, const wide_target *wanted,
                               uint32_t count, size_t ways) {
    const lzg_hypothesis *probes = beam->probes;
    shortlist best;
    best.ways = ways;
    const bool is_plain = wanted->rules == rules_if_plain(trie);
    int32_t key = is_plain ? try_children(probes, count, trie, wanted, true, 0, &best) : 0;
    for (uint32_t shift = is_plain ? COARSE_SHIFT : 0; needs_shift(shift, key);
         shift += COARSE_SHIFT) {
        key = try_children(probes, count, trie, wanted, false, shift, &best);
    }
    const extender extending = extender_for(beam, wanted);
    int32_t keys[MAX_BEAM_WIDTH];
    uint64_t chosen = choose(beam, &best, key, keys);
    lzg_hypothesis leader;
    extend(probes, trie, &extending, key, 0, &leader);
    lzg_hypothesis *next = spare_list(beam);
    for (count = 0; chosen != 0; chosen &= chosen - 1) {
        extend(probes, trie, &extending, keys[trailing_zeros(chosen)], leader.cost, &next[count]);
        count += can_grow(trie, next[count].block);
    }
    beam->count = count;
    record_leader(beam, &leader);
    beam->probes = next;
}

static ALWAYS_INLINE wide_target target_at(const lzg_targets *targets, size_t x) {
    return (wide_target){&targets->colors[x],
                         &targets->under[x],
                         spread_of(&targets->colors[x]),
                         spread_of(&targets->gains[x]),
                         spread_of(&targets->under[x]),
                         targets->rules[x]};
}

static ALWAYS_INLINE void run(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets,
                              size_t count, size_t ways) {
    for (size_t i = 0; i < count; i++) {
        const wide_target wanted = target_at(targets, beam->position - 1);
        step(beam, trie, &wanted, add_seeds(beam, wanted.rules, i), ways);
    }
}

/* A beam of one, which fits in registers. */
typedef struct walker {
    v128_t carry;
    v128_t code_cost;
    uint32_t code;
    uint32_t start;
    bool can_grow;
} walker;

static ALWAYS_INLINE v128_t keys_of(const lzg_color *block, size_t probe, spread target,
                                    v128_t cost, const wide_target *wanted, bool is_plain,
                                    uint32_t shift) {
    const v128_t first = costs_of(half_of(block, 0), target, cost, wanted, is_plain, shift);
    const v128_t second = costs_of(half_of(block, 1), target, cost, wanted, is_plain, shift);
    return wasm_i32x4_min(first << KEY_PLACE_BITS | places_of(probe, 0),
                          second << KEY_PLACE_BITS | places_of(probe, 1));
}

/* The blocks are of the open string's children, and of the seeds. */
static ALWAYS_INLINE int32_t try_both(const walker *open, const wide_target *wanted, bool is_plain,
                                      uint32_t shift, const lzg_color *const blocks[2]) {
    const spread target =
        carried(wanted, (spread){wasm_i32x4_shuffle(open->carry, open->carry, 0, 0, 0, 0),
                                 wasm_i32x4_shuffle(open->carry, open->carry, 1, 1, 1, 1)});
    const v128_t longer =
        keys_of(blocks[0], 0, target, wasm_i32x4_splat(0), wanted, is_plain, shift);
    const v128_t fresh = keys_of(blocks[1], 1, target, open->code_cost, wanted, is_plain, shift);
    return lowest_of(wasm_u32x4_min(longer | wasm_i32x4_splat(open->can_grow - 1), fresh));
}

static void walk(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets, size_t count) {
    const lzg_hypothesis first = beam->probes[0];
    walker open = {wasm_v128_load64_zero(&beam->leader_carry), wasm_i32x4_splat(beam->code_cost),
                   beam->count > 0 ? first.block : FIRST_SEED_BLOCK, first.start, beam->count > 0};
    uint32_t position = beam->position;
    for (size_t i = 0; i < count; i++) {
        const wide_target wanted = target_at(targets, position - 1);
        const lzg_color *blocks[2] = {trie->blocks[open.code].lane,
                                      trie->blocks[beam->seeds[i]].lane};
        const bool is_plain = wanted.rules == rules_if_plain(trie);
        int32_t key = is_plain ? try_both(&open, &wanted, true, 0, blocks) : 0;
        for (uint32_t shift = is_plain ? COARSE_SHIFT : 0; needs_shift(shift, key);
             shift += COARSE_SHIFT) {
            key = try_both(&open, &wanted, false, shift, blocks);
        }
        const bool is_new = (key & LANES) != 0;
        const lzg_color *child = (is_new ? blocks[1] : blocks[0]) + (key & (LANES - 1));
        const extender extending = extender_for(beam, &wanted);
        open.carry = carry_after(&extending, child, open.carry);
        open.code = child->link & LINK_CODE;
        if (is_new) {
            open.start = position;
            beam->on_new_string(beam->context, position, open.code);
        }
        open.can_grow = can_grow(trie, open.code);
        beam->cost += key >> KEY_PLACE_BITS;
        beam->endings[++position] = (lzg_ending){low_u16(open.code), low_u16(open.start)};
    }
    wasm_v128_store64_lane(&beam->leader_carry, open.carry, 0);
    set_hypothesis(beam->probes, beam->leader_carry, 0, open.code, open.start);
    beam->count = open.can_grow;
    beam->position = position;
}

void lzg_beam_wasm(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets, size_t count) {
    if (beam->ways == 0) {
        walk(beam, trie, targets, count);
    } else if (beam->ways == 1) {
        run(beam, trie, targets, count, 1);
    } else if (beam->ways == 2) {
        run(beam, trie, targets, count, 2);
    } else {
        run(beam, trie, targets, count, MAX_WAYS);
    }
}
#endif
