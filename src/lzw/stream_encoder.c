/* The encoder of lzw.h. It gathers the caller's pieces into blocks of one size, which is why
 * their cuts do not show in the output. */
#include "lzw/encode.h"
#include "lzw/forms.h"
#include "stream/stream.h"

typedef struct stream_encoder {
    lzgif_stream stream;
    lzg_buffer block;
    lzg_buffer output;
    lzg_greedy_encoder core;
} stream_encoder;

static lzgif_status encode_block(stream_encoder *encoder, bool is_last) {
    lzg_buffer *block = &encoder->block;
    lzg_buffer *output = &encoder->output;
    const uint32_t literals = encoder->core.packer.space.rules.literals;
    if (literals < LZW_SYMBOLS && lzg_highest_symbol(block->bytes, block->size) >= literals) {
        return LZGIF_ERROR_BAD_SYMBOL;
    }
    if ((block->size > 0 &&
         !lzg_greedy_add_block(&encoder->core, block->bytes, block->size, output)) ||
        (is_last && !lzg_greedy_finish(&encoder->core, output))) {
        return LZGIF_ERROR_MEMORY;
    }
    const size_t size = output->size;
    block->size = 0;
    output->size = 0;
    return lzg_outlet_write(&encoder->stream.outlet, output->bytes, size);
}

static lzgif_status feed(void *state, const uint8_t *bytes, size_t size) {
    stream_encoder *encoder = state;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK) {
        status = lzg_stream_gather(&encoder->stream, &encoder->block, LZW_BLOCK, &bytes, &size);
        if (status == LZGIF_OK) {
            status = encode_block(encoder, false);
        }
    }
    return status;
}

static lzgif_status finish(void *state) {
    return encode_block(state, true);
}

static void release(void *state) {
    stream_encoder *encoder = state;
    lzg_greedy_free(&encoder->core);
    lzg_buffer_free(&encoder->block);
    lzg_buffer_free(&encoder->output);
}

lzgif_status lzgif_lzw_encoder_create(const lzgif_lzw_options *options, lzgif_write_fn *write,
                                      void *write_context, lzgif_stream **encoder) {
    static const lzg_stream_kind KIND = {sizeof(stream_encoder), feed, finish, release};
    lzgif_lzw_options settings;
    lzg_code_rules rules = {0};
    lzgif_status status = LZGIF_OK;
    const bool is_valid = lzg_resolve_form(&settings, &rules, options);
    stream_encoder *made = lzg_stream_create(
        &KIND,
        (lzg_stream_order){write, write_context, encoder, is_valid, settings.resources, false},
        &status);
    if (made == NULL) {
        return status;
    }
    made->block.resources = &made->stream.resources;
    made->output.resources = &made->stream.resources;
    made->core.resources = &made->stream.resources;
    made->core.clear_when_full = settings.clear_when_full;
    uint8_t header[UNIX_HEADER_SIZE];
    lzg_write_unix_header(&rules, header);
    const size_t header_size = settings.form == LZGIF_LZW_UNIX ? sizeof header : 0;
    return lzg_stream_confirm(encoder, lzg_buffer_append(&made->output, header, header_size) &&
                                           lzg_greedy_start(&made->core, rules));
}
