/* The phrases are a trie, whose edges lie in a hash table. A token follows the input down from
 * the root until an edge is missing, and adds that edge. An edge is filed under the hash of its
 * phrase's bytes, which is known before the parent is, so that lookups overlap.
 *
 * Invariant: the table is at most half full. A slot holds 0, or a phrase below its parent and its
 * last byte. */
#include "base/hash.h"
#include "lz78/format.h"
#include "stream/container.h"

typedef struct trie {
    lzgif_lz78_options options;
    uint64_t *slots;
    uint32_t slot_bits;
    uint32_t count; /* of phrases */
} trie;

typedef struct lz78_encoder {
    lzg_container container;
    trie phrases;
} lz78_encoder;

static bool start_trie(trie *phrases, const lzgif_lz78_options *options, uint64_t most_input,
                       const lzgif_resources *resources) {
    const uint32_t slot_bits = bit_length(min_u64(options->max_phrases, most_input)) + 1;
    *phrases =
        (trie){*options, lzg_allocate_zeroed(resources, (size_t)1 << slot_bits, sizeof(uint64_t)),
               slot_bits, 0};
    return phrases->slots != NULL;
}

static void empty_trie(trie *phrases) {
    memset(phrases->slots, 0, sizeof(uint64_t) << phrases->slot_bits);
    phrases->count = 0;
}

/* The slot that holds the edge, or else the empty one where it would go. */
static inline uint64_t *slot_of(const trie *phrases, uint32_t edge, uint32_t hash) {
    uint32_t slot = hash >> (32 - phrases->slot_bits);
    while (phrases->slots[slot] != 0 && phrases->slots[slot] >> 32 != edge) {
        slot = low_bits(slot + 1, phrases->slot_bits);
    }
    return &phrases->slots[slot];
}

/* Takes the token at bytes[*position], which is before `end`. */
static inline lzgif_lz78_token take_token(trie *phrases, const uint8_t *bytes, size_t *position,
                                          size_t end) {
    uint32_t phrase = 0;
    uint32_t hash = 0;
    for (size_t at = *position; at < end; at++) {
        const uint32_t edge = phrase << 8 | bytes[at];
        hash = extend_hash(hash, bytes[at]);
        uint64_t *slot = slot_of(phrases, edge, hash);
        if (*slot != 0) {
            phrase = low_u32(*slot);
            continue;
        }
        if (phrases->count < phrases->options.max_phrases) {
            *slot = (uint64_t)edge << 32 | ++phrases->count;
        } else if (!phrases->options.freeze) {
            empty_trie(phrases);
        }
        *position = at + 1;
        return (lzgif_lz78_token){phrase, bytes[at], true};
    }
    *position = end;
    return (lzgif_lz78_token){.phrase = phrase};
}

lzgif_status lzgif_lz78_tokenize(const lzgif_lz78_options *options, const uint8_t *bytes,
                                 size_t size, lzgif_lz78_token_fn *on_token, void *context) {
    lzgif_lz78_options settings;
    lzgif_resources resources;
    lzg_account account;
    trie phrases;
    if (on_token == NULL || (bytes == NULL && size > 0) ||
        !resolve_lz78_options(&settings, options) ||
        !lzg_resolve_resources(&resources, &account, settings.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_status status =
        start_trie(&phrases, &settings, size, &resources) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
    for (size_t position = 0; status == LZGIF_OK && position < size;) {
        const lzgif_lz78_token token = take_token(&phrases, bytes, &position, size);
        status = on_token(context, &token) ? LZGIF_OK : LZGIF_ERROR_CANCELLED;
    }
    lzg_release(&resources, phrases.slots);
    return lzg_conclude(&resources, status);
}

/* It gives up once the block is better stored, which empties the dictionary anyway. */
static size_t pack(void *state, lzg_block block, uint8_t *payload) {
    lz78_encoder *encoder = state;
    lzg_bit_writer writer = {payload, 0, 0};
    const uint8_t *too_far = payload + (block.end - block.start);
    for (size_t position = block.start; position < block.end && writer.next < too_far;) {
        const uint32_t width = bit_length(encoder->phrases.count);
        const lzgif_lz78_token token =
            take_token(&encoder->phrases, block.history, &position, block.end);
        write_bits(&writer, (uint64_t)token.next << width | token.phrase,
                   width + (token.has_next ? 8 : 0));
    }
    return bytes_between(payload, end_of_bits(&writer));
}

static void skip(void *state) {
    lz78_encoder *encoder = state;
    empty_trie(&encoder->phrases);
}

static void release(void *state) {
    lz78_encoder *encoder = state;
    lzg_release(&encoder->container.stream.resources, encoder->phrases.slots);
    lzg_container_release(&encoder->container);
}

lzgif_status lzgif_lz78_encoder_create(const lzgif_lz78_options *options, lzgif_write_fn *write,
                                       void *write_context, lzgif_stream **encoder) {
    static const lzg_stream_kind KIND = {sizeof(lz78_encoder), lzg_container_write,
                                         lzg_container_write_end, release};
    static const lzg_method METHOD = {.magic = LZGIF_LZ78_MAGIC, .pack = pack, .skip = skip};
    lzgif_lz78_options settings;
    lzgif_status status = LZGIF_OK;
    const bool is_valid = resolve_lz78_options(&settings, options);
    lz78_encoder *made = lzg_stream_create(
        &KIND,
        (lzg_stream_order){write, write_context, encoder, is_valid, settings.resources, false},
        &status);
    if (made == NULL) {
        return status;
    }
    lzg_container *container = &made->container;
    lzg_container_start(container, &METHOD);
    container->parameters[0] = settings.max_phrases;
    container->parameters[1] = settings.freeze;
    return lzg_stream_confirm(
        encoder, start_trie(&made->phrases, &settings, UINT64_MAX, &container->stream.resources));
}
