/* The portable beam, which also defines what its twins must do. */
#include "search/beam.h"

static lzg_color shown_color(const lzg_pixel_target *wanted, lzg_color child) {
    return (child.link & LINK_TRANSPARENT) != 0 ? wanted->under : child;
}

static int32_t distance_of(const lzg_pixel_target *wanted, lzg_color carry, lzg_color child) {
    if ((child.link & LINK_TRANSPARENT) != 0 && (wanted->rules & MAY_KEEP) == 0) {
        return FORBIDDEN;
    }
    if ((wanted->rules & IS_FIXED) != 0) {
        return is_same_color(wanted->color, shown_color(wanted, child)) ? 0 : FORBIDDEN;
    }
    for (size_t k = 0; k < AXES; k++) {
        carry.axis[k] = low_i16(carry.axis[k] + wanted->color.axis[k]);
    }
    return color_distance(carry, shown_color(wanted, child), wanted->gain);
}

static void offer(lzg_shortlist *best, size_t ways, size_t index, int32_t key) {
    for (size_t way = 0; way < ways; way++) {
        const int32_t held = best->keys[way][index];
        best->keys[way][index] = min_i32(held, key);
        key = max_i32(held, key);
    }
}

static int32_t try_each_child(const lzg_beam *beam, const lzg_trie *trie,
                              const lzg_pixel_target *wanted, uint32_t shift, lzg_shortlist *best) {
    int32_t leader = INT32_MAX;
    for (size_t way = 0; way < MAX_WAYS; way++) {
        for (size_t n = 0; n < LANES; n++) {
            best->keys[way][n] = INT32_MAX;
        }
    }
    for (size_t i = 0; i < beam->count; i++) {
        const lzg_hypothesis *probe = &beam->probes[i];
        for (size_t n = 0; n < LANES; n++) {
            const lzg_color child = trie->blocks[probe->block].lane[lane_at(n)];
            const int32_t distance = distance_of(wanted, probe->carry, child);
            const int32_t cost = distance == FORBIDDEN
                                     ? KEY_MAX_COST
                                     : min_i32(probe->cost + (distance >> shift), KEY_MAX_COST);
            const int32_t key = cost << KEY_PLACE_BITS | low_u16(i * LANES + lane_at(n));
            if ((child.link & LINK_HAS_CHILDREN) != 0) {
                offer(best, beam->ways, n, key);
            }
            leader = min_i32(leader, key);
        }
    }
    return leader;
}

static bool goes_on(const lzg_beam *beam, const lzg_shortlist *best, int32_t key, int32_t leader) {
    if (key >= key_limit(beam, leader)) {
        return false;
    }
    uint32_t better = 0;
    for (size_t i = 0; beam->width <= MAX_NARROW_WIDTH && i < (size_t)beam->ways * LANES; i++) {
        better += best->keys[i / LANES][i % LANES] < key;
    }
    return better < beam->width;
}

static lzg_hypothesis extend(const lzg_beam *beam, const lzg_trie *trie,
                             const lzg_pixel_target *wanted, int32_t key) {
    const lzg_hypothesis *probe = &beam->probes[(key & KEY_PLACE) / LANES];
    const lzg_color child = trie->blocks[probe->block].lane[key & (LANES - 1)];
    const lzg_color shown = shown_color(wanted, child);
    lzg_hypothesis extended = {
        .cost = key >> KEY_PLACE_BITS,
        .block = child.link & LINK_CODE,
        .start = probe->start,
    };
    for (size_t k = 0; k < AXES && (wanted->rules & IS_FIXED) == 0; k++) {
        const int32_t carry =
            apply_gain(wanted->color.axis[k] - shown.axis[k], beam->error_gain.axis[k]) +
            apply_gain(probe->carry.axis[k], beam->carry_gain.axis[k]);
        extended.carry.axis[k] = limit_to(low_i16(carry), beam->carry_limit.axis[k]);
    }
    return extended;
}

static void step(lzg_beam *beam, const lzg_trie *trie, const lzg_pixel_target *wanted,
                 lzg_try_fn *try_children) {
    lzg_shortlist best = {0};
    int32_t key = try_children(beam, trie, wanted, 0, &best);
    if (key >> KEY_PLACE_BITS > KEY_SAFE_COST) {
        key = try_children(beam, trie, wanted, COARSE_SHIFT, &best);
    }
    const lzg_hypothesis leader = extend(beam, trie, wanted, key);
    lzg_hypothesis *next = spare_list(beam);
    uint32_t count = 0;
    for (size_t i = 0; i < (size_t)beam->ways * LANES; i++) {
        const int32_t other = best.keys[i / LANES][i % LANES];
        if (goes_on(beam, &best, other, key)) {
            next[count] = extend(beam, trie, wanted, other);
            next[count].cost -= leader.cost;
            count += can_grow(trie, next[count].block);
        }
    }
    if (beam->ways == 0) {
        if (leader.start == beam->position) {
            beam->on_new_string(beam->context, beam->position, leader.block);
        }
        next[0] = leader;
        next[0].cost = 0;
        count = can_grow(trie, leader.block);
    }
    record_leader(beam, &leader);
    beam->probes = next;
    beam->count = count;
}

void lzg_beam_with(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets, size_t count,
                   lzg_try_fn *try_children) {
    for (size_t i = 0; i < count; i++) {
        const size_t x = beam->position - 1;
        const lzg_pixel_target wanted = {targets->colors[x], targets->gains[x], targets->under[x],
                                         targets->rules[x]};
        beam->count = add_seeds(beam, wanted.rules, i);
        step(beam, trie, &wanted, try_children);
    }
}

void lzg_beam_portable(lzg_beam *beam, const lzg_trie *trie, const lzg_targets *targets,
                       size_t count) {
    lzg_beam_with(beam, trie, targets, count, try_each_child);
}
