/* Tokens back to bytes, from the caller or from the container.
 *
 * Invariant: copies go by whole steps, and so overrun their end by less than CONTAINER_MARGIN. What
 * follows overwrites the excess. */
#include "base/compiler.h"
#include "lz77/format.h"
#include "stream/container.h"

/* The counts of a block have fewer zeros than this before their one. */
enum { COPY_STEP = 16, MOST_ZEROS = 20 };

typedef struct lz77_decoder {
    lzg_container container;
    lzgif_lz77_options options;
} lz77_decoder;

/* The source ends a step before the target or more, or is elsewhere. */
static ALWAYS_INLINE void copy_by_steps(uint8_t *target, const uint8_t *source, size_t length) {
    size_t done = 0;
    do {
        memcpy(target + done, source + done, COPY_STEP);
        done += COPY_STEP;
    } while (done < length);
}

/* A match that overlaps itself repeats, so it can as well be copied from several periods back. */
static ALWAYS_INLINE void copy_match(uint8_t *target, size_t offset, size_t length) {
    const uint8_t *source = target - offset;
    if (RARELY(offset < COPY_STEP)) {
        const size_t periods = (COPY_STEP + offset - 1) / offset * offset;
        for (size_t i = 0; i < min_size(periods, length); i++) {
            target[i] = source[i];
        }
        if (length > periods) {
            copy_by_steps(target + periods, target, length - periods);
        }
    } else {
        copy_by_steps(target, source, length);
    }
}

static ALWAYS_INLINE bool is_possible(const lzgif_lz77_options *options, size_t offset,
                                      size_t length, size_t position) {
    return offset <= min_size(position, options->window) && length <= options->lookahead;
}

static lzgif_status expand_token(const lzgif_lz77_options *options, lzgif_lz77_token token,
                                 lzg_history *history, lzg_outlet *outlet) {
    if (!is_possible(options, token.offset, token.length, history->bytes.size) ||
        (token.offset == 0) != (token.length == 0)) {
        return LZGIF_ERROR_BAD_CODE;
    }
    if (!lzg_history_make_room(history, token.length + 1)) {
        return LZGIF_ERROR_MEMORY;
    }
    uint8_t *target = buffer_end(&history->bytes);
    if (token.length > 0) {
        copy_match(target, token.offset, token.length);
    }
    target[token.length] = token.next;
    history->bytes.size += token.length + token.has_next;
    return lzg_outlet_write(outlet, target, token.length + token.has_next);
}

lzgif_status lzgif_lz77_expand(const lzgif_lz77_options *options, const lzgif_lz77_token *tokens,
                               size_t count, lzgif_write_fn *write, void *write_context) {
    lzgif_lz77_options settings;
    lzgif_resources resources;
    lzg_account account;
    if (write == NULL || (tokens == NULL && count > 0) ||
        !resolve_lz77_options(&settings, options) ||
        !lzg_resolve_resources(&resources, &account, settings.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzg_history history = {{.resources = &resources}, settings.window};
    lzg_outlet outlet = {write, write_context, resources.max_decompressed_bytes};
    lzgif_status status = LZGIF_OK;
    for (size_t i = 0; status == LZGIF_OK && i < count; i++) {
        status = expand_token(&settings, tokens[i], &history, &outlet);
    }
    lzg_buffer_free(&history.bytes);
    return lzg_conclude(&resources, status);
}

/* A block's payload as it is being unpacked. */
typedef struct unpacking {
    const uint8_t *fields;
    uint64_t bit;
    const uint8_t *literals;
    size_t literals_left;
    lzg_block block; /* what is left of it */
} unpacking;

static ALWAYS_INLINE uint32_t read_count(unpacking *from, uint32_t low) {
    const uint64_t bits = bits_at(from->fields, from->bit);
    const uint32_t zeros = trailing_zeros(bits | 1U << MOST_ZEROS);
    from->bit += 2 * zeros + 1 + low;
    return (1U << (zeros + low)) + low_bits(bits >> (zeros + 1), zeros + low) - (1U << low);
}

static ALWAYS_INLINE bool unpack_literals(unpacking *from, uint32_t implied) {
    const size_t count = read_count(from, 0) + implied;
    if (RARELY(count > min_size(from->literals_left, from->block.end - from->block.start))) {
        return false;
    }
    copy_by_steps(from->block.history + from->block.start, from->literals, count);
    from->literals += count;
    from->literals_left -= count;
    from->block.start += count;
    return true;
}

static ALWAYS_INLINE bool unpack_match(unpacking *from, const lzgif_lz77_options *options,
                                       uint32_t size_bits) {
    const size_t length = read_count(from, LENGTH_LOW_BITS) + options->min_match;
    const uint64_t bits = bits_at(from->fields, from->bit);
    const uint32_t size = low_bits(bits, size_bits);
    const size_t offset = 1U << size | low_bits(bits >> size_bits, size);
    from->bit += size_bits + size;
    if (RARELY(!is_possible(options, offset, length, from->block.start) ||
               length > from->block.end - from->block.start)) {
        return false;
    }
    copy_match(from->block.history + from->block.start, offset, length);
    from->block.start += length;
    return true;
}

/* A sequence reads less than the margin, so the end of the bits is checked once for each. */
static bool unpack(void *state, const uint8_t *payload, size_t size, lzg_block block) {
    const lzgif_lz77_options options = ((const lz77_decoder *)state)->options;
    const uint32_t size_bits = offset_size_bits(options.window);
    const size_t literal_count = load_le32(payload);
    if (size < CONTAINER_FIELD || literal_count > size - CONTAINER_FIELD) {
        return false;
    }
    const uint64_t field_size = size - CONTAINER_FIELD - literal_count;
    unpacking from = {payload + CONTAINER_FIELD, 0, payload + size - literal_count, literal_count,
                      block};
    bool is_valid = unpack_literals(&from, 0);
    while (is_valid && from.block.start < block.end) {
        is_valid = from.bit <= 8 * field_size && unpack_match(&from, &options, size_bits) &&
                   unpack_literals(&from, from.block.start < block.end);
    }
    return is_valid && from.literals_left == 0 && (from.bit + 7) / 8 == field_size;
}

static lzgif_status start(void *state, const uint32_t parameters[CONTAINER_PARAMETERS]) {
    lz77_decoder *decoder = state;
    decoder->options.window = parameters[0];
    decoder->options.lookahead = low_bits(parameters[1], MIN_MATCH_SHIFT);
    decoder->options.min_match = parameters[1] >> MIN_MATCH_SHIFT;
    decoder->container.history.reach = decoder->options.window;
    return are_lz77_parameters(&decoder->options) ? LZGIF_OK : LZGIF_ERROR_CORRUPT;
}

static void release(void *state) {
    lzg_container_release(state);
}

lzgif_status lzgif_lz77_decoder_create(const lzgif_lz77_options *options, lzgif_write_fn *write,
                                       void *write_context, lzgif_stream **decoder) {
    static const lzg_stream_kind KIND = {sizeof(lz77_decoder), lzg_container_read,
                                         lzg_container_read_end, release};
    static const lzg_method METHOD = {.magic = LZGIF_LZ77_MAGIC, .start = start, .unpack = unpack};
    lzgif_lz77_options settings;
    lzgif_status status = LZGIF_OK;
    const bool is_valid = resolve_lz77_options(&settings, options);
    lzg_container *made = lzg_stream_create(
        &KIND,
        (lzg_stream_order){write, write_context, decoder, is_valid, settings.resources, true},
        &status);
    if (made != NULL) {
        lzg_container_start(made, &METHOD);
    }
    return status;
}
