/* The encoder of lzw.h. It gathers the caller's pieces into blocks of one size, which is why
 * their cuts do not show in the output. */
#include "lzw/encode.h"
#include "lzw/options.h"

struct lzgif_lzw_encoder {
    lzgif_resources resources;
    lzgif_write_fn *write;
    void *write_context;
    lzgif_status status;
    uint32_t min_code_size;
    lzg_buffer block;
    lzg_buffer output;
    lzg_greedy_encoder core;
};

lzgif_status lzgif_lzw_encoder_create(const lzgif_lzw_options *options, lzgif_write_fn *write,
                                      void *write_context, lzgif_lzw_encoder **encoder) {
    lzgif_lzw_options settings;
    lzgif_resources resources;
    if (encoder == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *encoder = NULL;
    if (write == NULL || !resolve_lzw_options(&settings, &resources, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_lzw_encoder *made = lzg_allocate(&resources, 1, sizeof *made);
    if (made == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    *made = (lzgif_lzw_encoder){
        .resources = resources,
        .write = write,
        .write_context = write_context,
        .min_code_size = settings.min_code_size,
        .block = {.resources = &made->resources},
        .output = {.resources = &made->resources},
        .core = {.resources = &made->resources, .clear_when_full = settings.clear_when_full},
    };
    if (!lzg_greedy_start(&made->core, made->min_code_size)) {
        lzgif_lzw_encoder_destroy(made);
        return LZGIF_ERROR_MEMORY;
    }
    *encoder = made;
    return LZGIF_OK;
}

static lzgif_status encode_block(lzgif_lzw_encoder *encoder, bool is_last) {
    lzg_buffer *block = &encoder->block;
    lzg_buffer *output = &encoder->output;
    if (lzg_symbol_bits(block->bytes, block->size) >> encoder->min_code_size != 0) {
        return LZGIF_ERROR_BAD_SYMBOL;
    }
    output->size = 0;
    if (block->size > 0 &&
        !lzg_greedy_add_block(&encoder->core, block->bytes, block->size, output)) {
        return LZGIF_ERROR_MEMORY;
    }
    block->size = 0;
    if (is_last && !(lzg_greedy_finish(&encoder->core, output) &&
                     lzg_greedy_start(&encoder->core, encoder->min_code_size))) {
        return LZGIF_ERROR_MEMORY;
    }
    const bool written = encoder->write(encoder->write_context, output->bytes, output->size);
    return written ? LZGIF_OK : LZGIF_ERROR_WRITE;
}

lzgif_status lzgif_lzw_encode(lzgif_lzw_encoder *encoder, const uint8_t *symbols, size_t count) {
    if (encoder == NULL || (symbols == NULL && count > 0)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    while (encoder->status == LZGIF_OK && count > 0) {
        const size_t taken = min_size(count, LZW_BLOCK - encoder->block.size);
        if (!lzg_buffer_append(&encoder->block, symbols, taken)) {
            encoder->status = LZGIF_ERROR_MEMORY;
        } else if (encoder->block.size == LZW_BLOCK) {
            encoder->status = encode_block(encoder, false);
        }
        symbols += taken;
        count -= taken;
    }
    return encoder->status;
}

lzgif_status lzgif_lzw_encoder_finish(lzgif_lzw_encoder *encoder) {
    if (encoder == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (encoder->status == LZGIF_OK) {
        encoder->status = encode_block(encoder, true);
    }
    return encoder->status;
}

void lzgif_lzw_encoder_destroy(lzgif_lzw_encoder *encoder) {
    if (encoder != NULL) {
        lzg_greedy_free(&encoder->core);
        lzg_buffer_free(&encoder->block);
        lzg_buffer_free(&encoder->output);
        lzg_release(&encoder->resources, encoder);
    }
}
