/* The tries with one axis of a block's eight children to a register. */
#include "base/compiler.h"
#include "search/beam.h"

#ifdef LZG_HAVE_NEON
#include <arm_neon.h>

/* Eight 32-bit lanes, in the order of the block. */
typedef struct wide {
    int32x4_t low;
    int32x4_t high;
} wide;

/* Raises the lanes of the mask to `value`, which has all the low bits set that they could have. */
static ALWAYS_INLINE wide raise_to(wide lanes, uint16x8_t mask, int32_t value) {
    const int16x8_t ones = vreinterpretq_s16_u16(mask);
    const int32x4_t bits = vdupq_n_s32(value);
    return (wide){vorrq_s32(lanes.low, vandq_s32(vmovl_s16(vget_low_s16(ones)), bits)),
                  vorrq_s32(lanes.high, vandq_s32(vmovl_high_s16(ones), bits))};
}

static ALWAYS_INLINE uint16x8_t has_flag(int16x8x4_t children, uint16_t bit) {
    return vtstq_u16(vreinterpretq_u16_s16(children.val[AXES]), vdupq_n_u16(bit));
}

static ALWAYS_INLINE wide costs_of(const lzg_hypothesis *probe, int16x8x4_t children,
                                   const lzg_pixel_target *wanted, int32x4_t shift) {
    const bool is_fixed = (wanted->rules & IS_FIXED) != 0;
    const uint16x8_t is_transparent = has_flag(children, LINK_TRANSPARENT);
    uint16x8_t is_forbidden = (wanted->rules & MAY_KEEP) != 0 ? vdupq_n_u16(0) : is_transparent;
    wide sums = {vdupq_n_s32(0), vdupq_n_s32(0)};
#pragma GCC unroll 3
    for (size_t k = 0; k < AXES; k++) {
        const int16x8_t shown =
            vbslq_s16(is_transparent, vdupq_n_s16(wanted->under.axis[k]), children.val[k]);
        const int16x8_t error = vsubq_s16(vdupq_n_s16(wanted->color.axis[k]), shown);
        if (is_fixed) {
            is_forbidden = vorrq_u16(is_forbidden, vtstq_s16(error, error));
            continue;
        }
        const int16x8_t scaled = vqrdmulhq_n_s16(
            vaddq_s16(error, vdupq_n_s16(probe->carry.axis[k])), wanted->gain.axis[k]);
        sums.low = vmlal_s16(sums.low, vget_low_s16(scaled), vget_low_s16(scaled));
        sums.high = vmlal_high_s16(sums.high, scaled, scaled);
    }
    const int32x4_t before = vdupq_n_s32(probe->cost);
    const int32x4_t most = vdupq_n_s32(KEY_MAX_COST);
    const wide costs = {vminq_s32(vaddq_s32(before, vshlq_s32(sums.low, shift)), most),
                        vminq_s32(vaddq_s32(before, vshlq_s32(sums.high, shift)), most)};
    return raise_to(costs, is_forbidden, KEY_MAX_COST);
}

static ALWAYS_INLINE void offer(wide *best, size_t ways, wide keys) {
#pragma GCC unroll 6
    for (size_t way = 0; way < ways; way++) {
        const wide held = best[way];
        best[way] = (wide){vminq_s32(held.low, keys.low), vminq_s32(held.high, keys.high)};
        keys = (wide){vmaxq_s32(held.low, keys.low), vmaxq_s32(held.high, keys.high)};
    }
}

/* In the order of lane_at. */
static ALWAYS_INLINE void store_keys(int32_t keys[LANES], wide lanes) {
    vst1q_s32(keys, vcombine_s32(vget_low_s32(lanes.low), vget_low_s32(lanes.high)));
    vst1q_s32(keys + LANES / 2, vcombine_s32(vget_high_s32(lanes.low), vget_high_s32(lanes.high)));
}

/* `ways` is a constant, so that the keys stay in registers. */
static ALWAYS_INLINE int32_t try_ways(const lzg_beam *beam, const lzg_trie *trie,
                                      lzg_pixel_target wanted, uint32_t shift,
                                      lzg_shortlist *shortlist, size_t ways) {
    const int32x4_t rightwards = vnegq_s32(vreinterpretq_s32_u32(vdupq_n_u32(shift)));
    const int32x4_t step = vdupq_n_s32(LANES);
    int32x4_t leader = vdupq_n_s32(INT32_MAX);
    wide places = {{0, 1, 2, 3}, {4, 5, 6, 7}};
    wide best[MAX_WAYS];
    for (size_t way = 0; way < ways; way++) {
        best[way] = (wide){leader, leader};
    }
    for (size_t i = 0; i < beam->count; i++) {
        const lzg_hypothesis *probe = &beam->probes[i];
        const int16x8x4_t children = vld4q_s16(trie->blocks[probe->block].lane[0].axis);
        const wide costs = costs_of(probe, children, &wanted, rightwards);
        const wide keys = {vsliq_n_s32(places.low, costs.low, KEY_PLACE_BITS),
                           vsliq_n_s32(places.high, costs.high, KEY_PLACE_BITS)};
        offer(best, ways,
              raise_to(keys, vmvnq_u16(has_flag(children, LINK_HAS_CHILDREN)), INT32_MAX));
        leader = vminq_s32(leader, vminq_s32(keys.low, keys.high));
        places = (wide){vaddq_s32(places.low, step), vaddq_s32(places.high, step)};
    }
    for (size_t way = 0; way < ways; way++) {
        store_keys(shortlist->keys[way], best[way]);
    }
    return vminvq_s32(leader);
}

static int32_t try_blocks(const lzg_beam *beam, const lzg_trie *trie,
                          const lzg_pixel_target *wanted, uint32_t shift, lzg_shortlist *best) {
    if (beam->ways == 0) {
        return try_ways(beam, trie, *wanted, shift, best, 0);
    }
    if (beam->ways == 1) {
        return try_ways(beam, trie, *wanted, shift, best, 1);
    }
    return beam->ways == 2 ? try_ways(beam, trie, *wanted, shift, best, 2)
                           : try_ways(beam, trie, *wanted, shift, best, MAX_WAYS);
}

void lzg_beam_neon(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets, size_t count) {
    lzg_beam_with(beam, trie, targets, count, try_blocks);
}
#endif
