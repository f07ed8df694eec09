#include "lzw/thorough/match.h"

/* A branch is a string's code, below its first symbol. */
static uint32_t branch_of(lzg_match match) {
    return match.first_symbol << 16 | match.code;
}

/* Returns 1 if the branch goes on. It writes *longer either way, to spare a jump. */
static ALWAYS_INLINE size_t grow(uint32_t *slots, uint32_t branch, uint32_t symbol,
                                 uint32_t *longer) {
    const uint32_t code = dictionary_find(slots, low_u16(branch), symbol);
    *longer = branch - low_u16(branch) + code;
    return code != 0;
}

static size_t grow_all(const lzg_matcher *in, size_t position, const uint32_t *branches,
                       size_t count, uint32_t *longer) {
    uint32_t *slots = in->slots;
    const uint32_t preferred = in->preferred[position];
    const uint32_t other = in->other[position];
    size_t found = 0;
    if (other == preferred) {
        for (size_t i = 0; i < count; i++) {
            found += grow(slots, branches[i], preferred, &longer[found]);
        }
        return found;
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t branch = branches[i];
        found += grow(slots, branch, preferred, &longer[found]);
        found += grow(slots, branch, other, &longer[found]);
    }
    return found;
}

bool lzg_follow_branches(const lzg_matcher *in, lzg_match *best, lzg_match second) {
    uint32_t lists[2][2 * MATCH_MAX_FRONTIER];
    lists[0][0] = branch_of(*best);
    lists[0][1] = branch_of(second);
    size_t count = 2;
    size_t end = best->end;
    size_t turn = 0;
    for (; count > 1 && end < in->end; turn ^= 1, end++) {
        const size_t found = grow_all(in, end, lists[turn], count, lists[turn ^ 1]);
        if (found == 0) {
            break;
        }
        count = min_size(found, in->frontier);
    }
    *best = (lzg_match){low_u16(lists[turn][0]), lists[turn][0] >> 16, end};
    return count == 1;
}
