#include "lzw/match.h"

bool lzg_follow_branches(const lzg_matcher *in, lzg_match *best, uint32_t second) {
    uint32_t *slots = in->slots;
    uint16_t lists[2][2 * MATCH_MAX_FRONTIER];
    size_t count = 2;
    lists[0][0] = low_u16(best->code);
    lists[0][1] = low_u16(second);
    for (size_t turn = 0; count > 1; turn ^= 1) {
        if (best->end == in->end) {
            return false;
        }
        const uint32_t preferred = in->preferred[best->end];
        const uint32_t other = in->other[best->end];
        uint16_t *longer = lists[turn ^ 1];
        size_t found = 0;
        for (size_t i = 0; i < count; i++) {
            longer[found] = low_u16(dictionary_find(slots, lists[turn][i], preferred));
            found += longer[found] != 0;
            longer[found] = low_u16(dictionary_find(slots, lists[turn][i], other));
            found += (longer[found] != 0) & (other != preferred);
        }
        if (found == 0) {
            return false;
        }
        best->code = longer[0];
        best->end++;
        count = min_size(found, in->frontier);
    }
    return true;
}
