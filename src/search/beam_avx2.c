/* The step with a block to a register pair. Its loops have no branches but their own ends, since
 * nothing about a beam can be predicted. */
#include "base/compiler.h"
#include "search/beam.h"

#ifdef LZG_HAVE_AVX2
#include "base/avx2.h"

typedef struct wide_target {
    __m256i color;
    __m256i gain;
    __m256i under;
    uint8_t rules;
} wide_target;

static ALWAYS_INLINE TARGET_AVX2 __m256i color_everywhere(const lzg_color *color) {
    return _mm256_broadcastq_epi64(_mm_loadu_si64(color));
}

/* The transparent bit is the sign of a colour's 64 bits. */
static ALWAYS_INLINE TARGET_AVX2 __m256i shown_colors(const wide_target *wanted, __m256i children) {
    const __m256d colors = _mm256_castsi256_pd(children);
    return _mm256_castpd_si256(
        _mm256_blendv_pd(colors, _mm256_castsi256_pd(wanted->under), colors));
}

/* Two sums of squares for each of four children. */
static ALWAYS_INLINE TARGET_AVX2 __m256i squares(const wide_target *wanted, __m256i target,
                                                 __m256i gain, __m256i children) {
    const __m256i difference = _mm256_sub_epi16(target, shown_colors(wanted, children));
    const __m256i scaled = _mm256_mulhrs_epi16(difference, gain);
    return _mm256_madd_epi16(scaled, scaled);
}

static inline uint8_t rules_if_plain(const lzg_trie *trie) {
    return trie->transparent != NO_SYMBOL ? MAY_KEEP : 0;
}

/* `is_plain` says that the pixel is free and may be kept, and that the shift is 0. */
static ALWAYS_INLINE TARGET_AVX2 __m256i costs_of(const lzg_color *children, __m256i carry,
                                                  __m256i cost, const wide_target *wanted,
                                                  bool is_plain, int shift, __m256i *links) {
    const bool is_fixed = !is_plain && (wanted->rules & IS_FIXED) != 0;
    const __m256i target = is_fixed ? wanted->color : _mm256_add_epi16(wanted->color, carry);
    const __m256i gain = is_fixed ? _mm256_set1_epi64x(INT64_C(0x7FFF7FFF7FFF)) : wanted->gain;
    const __m256i low = squares(wanted, target, gain, load_256(children));
    const __m256i high = squares(wanted, target, gain, load_256(children + LANES / 2));
    const __m256i most = _mm256_set1_epi32(KEY_MAX_COST);
    __m256i distance = _mm256_add_epi32(even_words(low, high), odd_words(low, high));
    *links = odd_words(load_256(children), load_256(children + LANES / 2));
    if (is_fixed) {
        distance = _mm256_sign_epi32(most, distance);
    } else if (!is_plain) {
        distance = _mm256_srli_epi32(distance, shift);
    }
    if (!is_plain && (wanted->rules & MAY_KEEP) == 0) {
        distance = _mm256_or_si256(distance, _mm256_srli_epi32(_mm256_srai_epi32(*links, 31), 2));
    }
    return _mm256_min_epi32(_mm256_add_epi32(distance, cost), most);
}

/* `ways` is a constant, so that the keys stay in registers. */
typedef struct shortlist {
    __m256i keys[MAX_WAYS];
    size_t ways;
} shortlist;

static ALWAYS_INLINE TARGET_AVX2 void offer(shortlist *best, __m256i key, __m256i links) {
    const __m256i is_parent = _mm256_srai_epi32(_mm256_slli_epi32(links, 1), 31);
    key = _mm256_or_si256(key, _mm256_andnot_si256(is_parent, _mm256_set1_epi32(INT32_MAX)));
#pragma GCC unroll 6
    for (size_t way = 0; way < best->ways; way++) {
        const __m256i held = best->keys[way];
        best->keys[way] = _mm256_min_epi32(held, key);
        key = _mm256_max_epi32(held, key);
    }
}

/* Returns the leader's key. */
static ALWAYS_INLINE TARGET_AVX2 int32_t try_children(const lzg_hypothesis *probes, uint32_t count,
                                                      const lzg_trie *trie,
                                                      const wide_target *wanted, bool is_plain,
                                                      int shift, shortlist *best) {
    __m256i leader = _mm256_set1_epi32(INT32_MAX);
    __m256i places = _mm256_setr_epi32(0, 1, 4, 5, 2, 3, 6, 7);
#pragma GCC unroll 6
    for (size_t way = 0; way < best->ways; way++) {
        best->keys[way] = leader;
    }
    for (size_t i = 0; i < count; i++) {
        __m256i links;
        const __m256i cost =
            costs_of(trie->blocks[probes[i].block].lane, color_everywhere(&probes[i].carry),
                     load_32_everywhere(&probes[i].cost), wanted, is_plain, shift, &links);
        const __m256i key = _mm256_or_si256(_mm256_slli_epi32(cost, KEY_PLACE_BITS), places);
        offer(best, key, links);
        leader = _mm256_min_epi32(leader, key);
        places = _mm256_add_epi32(places, _mm256_set1_epi32(LANES));
    }
    return _mm256_cvtsi256_si32(lowest_everywhere(leader));
}

/* Minus the number of `others` in the same half that are below each of `keys`. */
static ALWAYS_INLINE TARGET_AVX2 __m256i count_better(__m256i keys, __m256i others) {
    return _mm256_add_epi32(
        _mm256_add_epi32(_mm256_cmpgt_epi32(keys, others),
                         _mm256_cmpgt_epi32(keys, _mm256_shuffle_epi32(others, 0x39))),
        _mm256_add_epi32(_mm256_cmpgt_epi32(keys, _mm256_shuffle_epi32(others, 0x4E)),
                         _mm256_cmpgt_epi32(keys, _mm256_shuffle_epi32(others, 0x93))));
}

/* Stores the keys, and returns a bit for each that goes on. */
static ALWAYS_INLINE TARGET_AVX2 uint64_t choose(const lzg_beam *beam, const shortlist *best,
                                                 int32_t leader, int32_t *keys) {
    const __m256i limit = _mm256_set1_epi32(key_limit(beam, leader));
    uint64_t chosen = 0;
#pragma GCC unroll 6
    for (size_t way = 0; way < best->ways; way++) {
        const __m256i own = best->keys[way];
        __m256i goes_on = _mm256_cmpgt_epi32(limit, own);
        if (best->ways <= 2 && beam->width <= MAX_NARROW_WIDTH) {
            __m256i room = load_32_everywhere(&beam->width);
            for (size_t other = 0; other < best->ways; other++) {
                const __m256i others = best->keys[other];
                room = _mm256_add_epi32(
                    room, _mm256_add_epi32(
                              count_better(own, others),
                              count_better(own, _mm256_permute2x128_si256(others, others, 1))));
            }
            goes_on = _mm256_and_si256(goes_on, _mm256_cmpgt_epi32(room, _mm256_setzero_si256()));
        }
        store_256(keys + way * LANES, own);
        chosen |= (uint64_t)lane_mask(goes_on) << (way * LANES);
    }
    return chosen;
}

typedef struct extender {
    const lzg_hypothesis *probes;
    const lzg_trie *trie;
    __m256i error_gain;
    __m256i carry_gain;
    __m256i limit;
} extender;

static ALWAYS_INLINE TARGET_AVX2 __m256i carry_after(const extender *step,
                                                     const wide_target *wanted, __m256i child,
                                                     __m256i carry) {
    const __m256i error = _mm256_sub_epi16(wanted->color, shown_colors(wanted, child));
    carry = _mm256_add_epi16(_mm256_mulhrs_epi16(error, step->error_gain),
                             _mm256_mulhrs_epi16(carry, step->carry_gain));
    return _mm256_sign_epi16(_mm256_min_epi16(_mm256_abs_epi16(carry), step->limit), carry);
}

static ALWAYS_INLINE TARGET_AVX2 extender extender_for(const lzg_beam *beam, const lzg_trie *trie,
                                                       uint8_t rules) {
    return (extender){beam->probes, trie, color_everywhere(&beam->error_gain),
                      color_everywhere(&beam->carry_gain),
                      (rules & IS_FIXED) != 0 ? _mm256_setzero_si256()
                                              : color_everywhere(&beam->carry_limit)};
}

static ALWAYS_INLINE TARGET_AVX2 void extend(const extender *step, const wide_target *wanted,
                                             int32_t key, int32_t base, lzg_hypothesis *extended) {
    const size_t place = key & KEY_PLACE;
    const lzg_hypothesis *probe = &step->probes[place / LANES];
    const lzg_color *child = &step->trie->blocks[probe->block].lane[place % LANES];
    const uint16_t link = child->link;
    const __m256i carry =
        carry_after(step, wanted, color_everywhere(child), color_everywhere(&probe->carry));
    extended->start = probe->start;
    _mm_storeu_si64(&extended->carry, _mm256_castsi256_si128(carry));
    extended->cost = (key >> KEY_PLACE_BITS) - base;
    extended->block = link & LINK_CODE;
}

static ALWAYS_INLINE TARGET_AVX2 void step(lzg_beam *beam, const lzg_trie *trie,
                                           const wide_target *wanted, uint32_t probes,
                                           size_t ways) {
    shortlist best;
    best.ways = ways;
    int32_t key = wanted->rules == rules_if_plain(trie)
                      ? try_children(beam->probes, probes, trie, wanted, true, 0, &best)
                      : try_children(beam->probes, probes, trie, wanted, false, 0, &best);
    if (RARELY(key >> KEY_PLACE_BITS > KEY_SAFE_COST)) {
        key = try_children(beam->probes, probes, trie, wanted, false, COARSE_SHIFT, &best);
    }
    const extender extending = extender_for(beam, trie, wanted->rules);
    int32_t keys[MAX_BEAM_WIDTH];
    uint64_t chosen = choose(beam, &best, key, keys);
    lzg_hypothesis leader;
    extend(&extending, wanted, key, 0, &leader);
    record_leader(beam, &leader);
    lzg_hypothesis *next = spare_list(beam);
    uint32_t count = 0;
    for (; chosen != 0; chosen &= chosen - 1) {
        extend(&extending, wanted, keys[trailing_zeros(chosen)], leader.cost, &next[count]);
        count += can_grow(trie, next[count].block);
    }
    beam->probes = next;
    beam->count = count;
}

static ALWAYS_INLINE TARGET_AVX2 wide_target target_at(const lzg_targets *targets, size_t x) {
    return (wide_target){color_everywhere(&targets->colors[x]),
                         color_everywhere(&targets->gains[x]), color_everywhere(&targets->under[x]),
                         targets->rules[x]};
}

static ALWAYS_INLINE TARGET_AVX2 void run(lzg_beam *beam, const lzg_trie *trie,
                                          const lzg_targets *targets, size_t count, size_t ways) {
    for (size_t i = 0; i < count; i++) {
        const wide_target wanted = target_at(targets, beam->position - 1);
        step(beam, trie, &wanted, add_seeds(beam, wanted.rules, i), ways);
    }
}

/* A beam of one, which fits in registers. */
typedef struct walker {
    __m256i carry;
    __m256i code_cost;
    uint32_t code;
    uint32_t start;
    bool can_grow;
} walker;

static ALWAYS_INLINE TARGET_AVX2 __m256i keys_of(const lzg_color *children, const walker *open,
                                                 __m256i cost, const wide_target *wanted,
                                                 bool is_plain, int shift, size_t probe) {
    const __m256i places = _mm256_add_epi32(_mm256_setr_epi32(0, 1, 4, 5, 2, 3, 6, 7),
                                            _mm256_set1_epi32(low_u16(probe * LANES)));
    __m256i links;
    cost = costs_of(children, open->carry, cost, wanted, is_plain, shift, &links);
    return _mm256_or_si256(_mm256_slli_epi32(cost, KEY_PLACE_BITS), places);
}

/* The blocks are of the open string's children, and of the seeds. */
static ALWAYS_INLINE TARGET_AVX2 int32_t try_both(const walker *open, const wide_target *wanted,
                                                  bool is_plain, int shift,
                                                  const lzg_color *const blocks[2]) {
    const __m256i longer =
        keys_of(blocks[0], open, _mm256_setzero_si256(), wanted, is_plain, shift, 0);
    const __m256i fresh = keys_of(blocks[1], open, open->code_cost, wanted, is_plain, shift, 1);
    const __m256i barrier = _mm256_set1_epi32(open->can_grow ? 0 : -1);
    return _mm256_cvtsi256_si32(
        lowest_everywhere(_mm256_min_epu32(_mm256_or_si256(longer, barrier), fresh)));
}

static TARGET_AVX2 void walk(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets,
                             size_t count) {
    const uint8_t plain_rules = rules_if_plain(trie);
    const lzg_hypothesis first = beam->probes[0];
    walker open = {color_everywhere(&beam->leader_carry), load_32_everywhere(&beam->code_cost),
                   beam->count > 0 ? first.block : FIRST_SEED_BLOCK, first.start, beam->count > 0};
    uint32_t position = beam->position;
    for (size_t i = 0; i < count; i++) {
        const wide_target wanted = target_at(targets, position - 1);
        const lzg_color *blocks[2] = {trie->blocks[open.code].lane,
                                      trie->blocks[beam->seeds[i]].lane};
        int32_t key = wanted.rules == plain_rules ? try_both(&open, &wanted, true, 0, blocks)
                                                  : try_both(&open, &wanted, false, 0, blocks);
        if (RARELY(key >> KEY_PLACE_BITS > KEY_SAFE_COST)) {
            key = try_both(&open, &wanted, false, COARSE_SHIFT, blocks);
        }
        const bool is_new = (key & LANES) != 0;
        const lzg_color *child = (is_new ? blocks[1] : blocks[0]) + (key & (LANES - 1));
        const extender extending = extender_for(beam, trie, wanted.rules);
        open.carry = carry_after(&extending, &wanted, color_everywhere(child), open.carry);
        open.code = child->link & LINK_CODE;
        if (is_new) {
            open.start = position;
            beam->on_new_string(beam->context, position, open.code);
        }
        open.can_grow = can_grow(trie, open.code);
        beam->cost += key >> KEY_PLACE_BITS;
        beam->endings[++position] = (lzg_ending){low_u16(open.code), low_u16(open.start)};
    }
    _mm_storeu_si64(&beam->leader_carry, _mm256_castsi256_si128(open.carry));
    set_hypothesis(beam->probes, beam->leader_carry, 0, open.code, open.start);
    beam->count = open.can_grow;
    beam->position = position;
}

TARGET_AVX2 void lzg_beam_avx2(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets,
                               size_t count) {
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
