/* The matcher's tokens, for the caller or packed into the container. */
#include "lz77/format.h"
#include "lz77/matcher.h"
#include "stream/container.h"

typedef struct lz77_encoder {
    lzg_container container;
    lzg_lz77_matcher matcher;
    uint8_t literals[CONTAINER_BLOCK];
} lz77_encoder;

lzgif_status lzgif_lz77_tokenize(const lzgif_lz77_options *options, const uint8_t *bytes,
                                 size_t size, lzgif_lz77_token_fn *on_token, void *context) {
    lzgif_lz77_options settings;
    lzgif_resources resources;
    lzg_account account;
    lzg_lz77_matcher matcher;
    if (on_token == NULL || (bytes == NULL && size > 0) ||
        !resolve_lz77_options(&settings, options) ||
        !lzg_resolve_resources(&resources, &account, settings.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_status status =
        lzg_matcher_start(&matcher, &settings, size, &resources) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
    for (size_t position = 0; status == LZGIF_OK && position < size;) {
        const lzgif_lz77_token token = lzg_matcher_next(&matcher, bytes, position, size);
        position += token.length + token.has_next;
        status = on_token(context, &token) ? LZGIF_OK : LZGIF_ERROR_CANCELLED;
    }
    lzg_matcher_free(&matcher, &resources);
    return lzg_conclude(&resources, status);
}

/* Exp-Golomb: a zero for each bit that the value has beyond the low ones, a one, then the bits. */
static inline void write_count(lzg_bit_writer *writer, uint32_t value, uint32_t low) {
    const uint32_t raised = value + (1U << low);
    const uint32_t size = bit_length(raised | 1) - 1;
    const uint64_t marked = 2 * (uint64_t)low_bits(raised, size) + 1;
    write_bits(writer, marked << (size - low), 2 * size - low + 1);
}

static inline void write_match(lzg_bit_writer *writer, const lzgif_lz77_options *options,
                               lzgif_lz77_token token) {
    const uint32_t size = bit_length(token.offset | 1) - 1;
    const uint32_t size_bits = offset_size_bits(options->window);
    write_count(writer, token.length - options->min_match, LENGTH_LOW_BITS);
    write_bits(writer, (uint64_t)low_bits(token.offset, size) << size_bits | size,
               size_bits + size);
}

static size_t pack(void *state, lzg_block block, uint8_t *payload) {
    lz77_encoder *encoder = state;
    lzg_bit_writer writer = {payload + CONTAINER_FIELD, 0, 0};
    uint32_t literal_count = 0;
    uint32_t counted = 0;
    for (size_t position = block.start; position < block.end;) {
        const lzgif_lz77_token token =
            lzg_matcher_next(&encoder->matcher, block.history, position, block.end);
        position += token.length + token.has_next;
        if (token.length > 0) {
            write_count(&writer, literal_count - counted, 0);
            write_match(&writer, &encoder->matcher.options, token);
            counted = literal_count + token.has_next;
        }
        encoder->literals[literal_count] = token.next;
        literal_count += token.has_next;
    }
    write_count(&writer, literal_count - counted, 0);
    store_le32(payload, literal_count);
    const size_t size = bytes_between(payload, end_of_bits(&writer)) + literal_count;
    if (size < block.end - block.start) {
        memcpy(end_of_bits(&writer), encoder->literals, literal_count);
    }
    return size;
}

static void release(void *state) {
    lz77_encoder *encoder = state;
    lzg_matcher_free(&encoder->matcher, &encoder->container.stream.resources);
    lzg_container_release(&encoder->container);
}

lzgif_status lzgif_lz77_encoder_create(const lzgif_lz77_options *options, lzgif_write_fn *write,
                                       void *write_context, lzgif_stream **encoder) {
    static const lzg_stream_kind KIND = {sizeof(lz77_encoder), lzg_container_write,
                                         lzg_container_write_end, release};
    static const lzg_method METHOD = {.magic = LZGIF_LZ77_MAGIC, .pack = pack};
    lzgif_lz77_options settings;
    lzgif_status status = LZGIF_OK;
    const bool is_valid = resolve_lz77_options(&settings, options);
    lz77_encoder *made = lzg_stream_create(
        &KIND,
        (lzg_stream_order){write, write_context, encoder, is_valid, settings.resources, false},
        &status);
    if (made == NULL) {
        return status;
    }
    lzg_container *container = &made->container;
    lzg_container_start(container, &METHOD);
    container->parameters[0] = settings.window;
    container->parameters[1] = settings.min_match << MIN_MATCH_SHIFT | settings.lookahead;
    container->history.reach = settings.window;
    return lzg_stream_confirm(encoder, lzg_matcher_start(&made->matcher, &settings, UINT64_MAX,
                                                         &container->stream.resources));
}
