/* A phrase is spelt from its end, eight bytes at a step, so most take one.
 *
 * Invariant: a phrase holds its last 1 to 8 bytes, and names the phrase of all that come before
 * those, whose length is a multiple of eight. Spelling overruns the end by less than eight. */
#include "base/compiler.h"
#include "lz78/format.h"
#include "stream/container.h"

enum { TAIL_SIZE = sizeof(uint64_t) };

typedef struct phrase {
    uint64_t tail;
    uint32_t stem;
    uint32_t length;
} phrase;

typedef struct dictionary {
    lzgif_lz78_options options;
    phrase *phrases;
    uint32_t count;
} dictionary;

typedef struct lz78_decoder {
    lzg_container container;
    dictionary known;
} lz78_decoder;

static bool start_dictionary(dictionary *known, uint64_t most_tokens,
                             const lzgif_resources *resources) {
    known->phrases = lzg_allocate(
        resources, low_u32(min_u64(known->options.max_phrases, most_tokens)) + 1, sizeof(phrase));
    if (known->phrases != NULL) {
        known->phrases[0] = (phrase){0};
    }
    return known->phrases != NULL;
}

static ALWAYS_INLINE void spell(const dictionary *known, phrase part, uint8_t *target) {
    for (; part.length > TAIL_SIZE; part = known->phrases[part.stem]) {
        store_le64(target + (part.length - 1) / TAIL_SIZE * TAIL_SIZE, part.tail);
    }
    store_le64(target, part.tail);
}

static ALWAYS_INLINE void learn(dictionary *known, uint32_t number, uint8_t next) {
    const phrase parent = known->phrases[number];
    const uint32_t in_tail = parent.length % TAIL_SIZE;
    if (known->count < known->options.max_phrases) {
        known->phrases[++known->count] =
            in_tail == 0 ? (phrase){next, number, parent.length + 1}
                         : (phrase){parent.tail | (uint64_t)next << (8 * in_tail), parent.stem,
                                    parent.length + 1};
    } else if (!known->options.freeze) {
        known->count = 0;
    }
}

static lzgif_status expand_token(dictionary *known, lzgif_lz78_token token, lzg_buffer *text,
                                 lzg_outlet *outlet) {
    if (token.phrase > known->count) {
        return LZGIF_ERROR_BAD_CODE;
    }
    const phrase start = known->phrases[token.phrase];
    if (!lzg_buffer_reserve(text, start.length + TAIL_SIZE)) {
        return LZGIF_ERROR_MEMORY;
    }
    spell(known, start, text->bytes);
    if (token.has_next) {
        text->bytes[start.length] = token.next;
        learn(known, token.phrase, token.next);
    }
    return lzg_outlet_write(outlet, text->bytes, start.length + token.has_next);
}

lzgif_status lzgif_lz78_expand(const lzgif_lz78_options *options, const lzgif_lz78_token *tokens,
                               size_t count, lzgif_write_fn *write, void *write_context) {
    dictionary known = {0};
    lzgif_resources resources;
    lzg_account account;
    if (write == NULL || (tokens == NULL && count > 0) ||
        !resolve_lz78_options(&known.options, options) ||
        !lzg_resolve_resources(&resources, &account, known.options.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzg_buffer text = {.resources = &resources};
    lzg_outlet outlet = {write, write_context, resources.max_decompressed_bytes};
    lzgif_status status =
        start_dictionary(&known, count, &resources) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
    for (size_t i = 0; status == LZGIF_OK && i < count; i++) {
        status = expand_token(&known, tokens[i], &text, &outlet);
    }
    lzg_buffer_free(&text);
    lzg_release(&resources, known.phrases);
    return lzg_conclude(&resources, status);
}

static bool unpack(void *state, const uint8_t *payload, size_t size, lzg_block block) {
    lz78_decoder *decoder = state;
    dictionary known = decoder->known;
    uint64_t bit = 0;
    while (block.start < block.end && bit / 8 < size) {
        const uint64_t bits = bits_at(payload, bit);
        const uint32_t width = bit_length(known.count);
        const uint32_t number = low_bits(bits, width);
        if (RARELY(number > known.count ||
                   known.phrases[number].length > block.end - block.start)) {
            return false;
        }
        const phrase start = known.phrases[number];
        spell(&known, start, block.history + block.start);
        block.start += start.length;
        bit += width;
        if (block.start < block.end) {
            block.history[block.start++] = low_u8(bits >> width);
            learn(&known, number, low_u8(bits >> width));
            bit += 8;
        }
    }
    decoder->known = known;
    return block.start == block.end && (bit + 7) / 8 == size;
}

static lzgif_status start(void *state, const uint32_t parameters[CONTAINER_PARAMETERS]) {
    lz78_decoder *decoder = state;
    if (parameters[0] == 0 || parameters[0] > LZGIF_LZ78_MAX_PHRASES || parameters[1] > 1) {
        return LZGIF_ERROR_CORRUPT;
    }
    decoder->known.options.max_phrases = parameters[0];
    decoder->known.options.freeze = parameters[1] == 1;
    return start_dictionary(&decoder->known, UINT64_MAX, &decoder->container.stream.resources)
               ? LZGIF_OK
               : LZGIF_ERROR_MEMORY;
}

static void skip(void *state) {
    lz78_decoder *decoder = state;
    decoder->known.count = 0;
}

static void release(void *state) {
    lz78_decoder *decoder = state;
    lzg_release(&decoder->container.stream.resources, decoder->known.phrases);
    lzg_container_release(&decoder->container);
}

lzgif_status lzgif_lz78_decoder_create(const lzgif_lz78_options *options, lzgif_write_fn *write,
                                       void *write_context, lzgif_stream **decoder) {
    static const lzg_stream_kind KIND = {sizeof(lz78_decoder), lzg_container_read,
                                         lzg_container_read_end, release};
    static const lzg_method METHOD = {
        .magic = LZGIF_LZ78_MAGIC, .start = start, .unpack = unpack, .skip = skip};
    lzgif_lz78_options settings;
    lzgif_status status = LZGIF_OK;
    const bool is_valid = resolve_lz78_options(&settings, options);
    lzg_container *made = lzg_stream_create(
        &KIND,
        (lzg_stream_order){write, write_context, decoder, is_valid, settings.resources, true},
        &status);
    if (made != NULL) {
        lzg_container_start(made, &METHOD);
    }
    return status;
}
