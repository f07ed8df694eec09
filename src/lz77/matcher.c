/* Hash chains. All places whose first bytes have one hash are linked from the newest to the
 * oldest, so a match that is worth taking can start only at a place in the chain, and the first
 * to reach a length is the nearest. Following the whole chain is an exhaustive search.
 *
 * Invariants:
 * - Places count modulo 2^32, and only their distances are used. A link is believed while it leads
 *   further back and stays in the window. Bytes are always compared, so a stale one does no harm.
 * - No byte at or after `end` is read. */
#include "lz77/matcher.h"

#include "base/bytes.h"
#include "base/compiler.h"
#include "base/hash.h"
#include "base/resources.h"

/* With more heads than this, missing the cache costs more than sharing a chain. */
enum { MOST_HASH_BITS = 20, LEAST_HASH_BITS = 8 };

bool lzg_matcher_start(lzg_lz77_matcher *matcher, const lzgif_lz77_options *options,
                       uint64_t most_input, const lzgif_resources *resources) {
    const uint32_t window_bits = bit_length(min_u64(options->window, most_input));
    const uint32_t hash_bits = min_u32(max_u32(window_bits, LEAST_HASH_BITS), MOST_HASH_BITS);
    *matcher = (lzg_lz77_matcher){
        .options = *options,
        .heads = lzg_allocate_zeroed(resources, (size_t)1 << hash_bits, sizeof(uint32_t)),
        .links = lzg_allocate_zeroed(resources, (size_t)1 << window_bits, sizeof(uint32_t)),
        .link_mask = (1U << window_bits) - 1,
        .hash_shift = 64 - hash_bits,
        /* So that an empty head is further back than the start. */
        .place = 1,
    };
    return matcher->heads != NULL && matcher->links != NULL;
}

static uint32_t hashed_bytes(const lzg_lz77_matcher *matcher) {
    return min_u32(matcher->options.min_match, sizeof(uint64_t));
}

static ALWAYS_INLINE uint64_t load_up_to_8(const uint8_t *bytes, size_t size) {
    if (RARELY(size < sizeof(uint64_t))) {
        uint8_t padded[sizeof(uint64_t)] = {0};
        return load_le64(memcpy(padded, bytes, size));
    }
    return load_le64(bytes);
}

/* Links the places up to the next token's own, and returns the one that it is linked to. */
static uint32_t link_places(lzg_lz77_matcher *matcher, const uint8_t *bytes, size_t position,
                            size_t end) {
    const uint32_t unhashed_bits = 64 - 8 * hashed_bytes(matcher);
    const uint32_t count =
        low_u32(min_size(min_u32(matcher->unlinked, matcher->options.window), position));
    const uint32_t hash_shift = matcher->hash_shift;
    const uint32_t link_mask = matcher->link_mask;
    uint32_t *heads = matcher->heads;
    uint32_t *links = matcher->links;
    uint32_t place = matcher->place - count;
    uint32_t earlier = 0;
    for (size_t at = position - count; at <= position; at++, place++) {
        const uint64_t hash =
            (load_up_to_8(bytes + at, end - at) << unhashed_bits) * GOLDEN_RATIO_64;
        earlier = heads[hash >> hash_shift];
        links[place & link_mask] = earlier;
        heads[hash >> hash_shift] = place;
    }
    return earlier;
}

static ALWAYS_INLINE uint32_t common_length(const uint8_t *a, const uint8_t *b, uint32_t most) {
    uint32_t length = 0;
    for (; length + sizeof(uint64_t) <= most; length += sizeof(uint64_t)) {
        const uint64_t different = load_le64(a + length) ^ load_le64(b + length);
        if (different != 0) {
            return length + trailing_zeros(different) / 8;
        }
    }
    while (length < most && a[length] == b[length]) {
        length++;
    }
    return length;
}

static lzgif_lz77_token find_match(lzg_lz77_matcher *matcher, const uint8_t *bytes, size_t position,
                                   size_t end) {
    const lzgif_lz77_options *options = &matcher->options;
    const uint32_t reach = low_u32(min_size(position, options->window));
    const uint32_t most = low_u32(min_size(end - position, options->lookahead));
    const uint8_t *here = bytes + position;
    lzgif_lz77_token best = {0};
    uint32_t to_beat = options->min_match - 1;
    uint32_t earlier = link_places(matcher, bytes, position, end);
    for (uint32_t tries = options->depth, nearer = 0; tries > 0 && to_beat < most; tries--) {
        const uint32_t offset = matcher->place - earlier;
        if (offset <= nearer || offset > reach) {
            break;
        }
        const uint8_t *there = here - offset;
        const uint32_t length =
            there[to_beat] == here[to_beat] ? common_length(there, here, most) : 0;
        if (length > to_beat) {
            best = (lzgif_lz77_token){.offset = offset, .length = length};
            to_beat = length;
        }
        nearer = offset;
        earlier = matcher->links[earlier & matcher->link_mask];
    }
    return best;
}

lzgif_lz77_token lzg_matcher_next(lzg_lz77_matcher *matcher, const uint8_t *bytes, size_t position,
                                  size_t end) {
    /* Places too near the end to be hashed are linked once more input has come. */
    const bool searches = end - position >= hashed_bytes(matcher);
    lzgif_lz77_token token =
        searches ? find_match(matcher, bytes, position, end) : (lzgif_lz77_token){0};
    token.has_next = position + token.length < end;
    token.next = token.has_next ? bytes[position + token.length] : 0;
    const uint32_t covered = token.length + token.has_next;
    matcher->place += covered;
    matcher->unlinked = searches ? covered - 1 : matcher->unlinked + covered;
    return token;
}

void lzg_matcher_free(lzg_lz77_matcher *matcher, const lzgif_resources *resources) {
    lzg_release(resources, matcher->heads);
    lzg_release(resources, matcher->links);
}
