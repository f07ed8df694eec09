/* The decoder of lzw.h: the one decoder on a sliding window.
 *
 * The window holds the output that entries refer to, which is at most half the square of
 * LZW_MAX_CODES, and at least as much room again, so that sliding takes linear time. */
#include "base/buffer.h"
#include "base/numbers.h"
#include "lzw/decode.h"
#include "lzw/options.h"

/* Small enough to stay in the second-level cache. */
enum { FIRST_LIMIT = 128 * 1024 };

struct lzgif_lzw_decoder {
    lzgif_resources resources;
    lzgif_write_fn *write;
    void *write_context;
    lzgif_status status;
    lzg_buffer window;
    lzg_decoder core;
};

lzgif_status lzgif_lzw_decoder_create(const lzgif_lzw_options *options, lzgif_write_fn *write,
                                      void *write_context, lzgif_lzw_decoder **decoder) {
    lzgif_lzw_options settings;
    lzgif_resources resources;
    if (decoder == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *decoder = NULL;
    if (write == NULL || !resolve_lzw_options(&settings, &resources, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_lzw_decoder *made = lzg_allocate_zeroed(&resources, 1, sizeof *made);
    if (made == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    made->resources = resources;
    made->write = write;
    made->write_context = write_context;
    made->status = LZGIF_NEED_INPUT;
    made->window.resources = &made->resources;
    made->core.on_code = settings.on_code;
    made->core.context = settings.context;
    if (!lzg_buffer_reserve(&made->window, FIRST_LIMIT + LZW_WINDOW_MARGIN)) {
        lzgif_lzw_decoder_destroy(made);
        return LZGIF_ERROR_MEMORY;
    }
    lzg_decoder_start(&made->core, settings.min_code_size, made->window.bytes, FIRST_LIMIT);
    *decoder = made;
    return LZGIF_OK;
}

static bool make_room(lzgif_lzw_decoder *decoder) {
    lzg_decoder *core = &decoder->core;
    lzg_decoder_slide(core);
    decoder->window.size = core->position;
    if (!lzg_buffer_reserve(&decoder->window, core->position + LZW_WINDOW_MARGIN)) {
        return false;
    }
    core->window = decoder->window.bytes;
    core->limit = low_u32(decoder->window.capacity - LZW_WINDOW_MARGIN);
    return true;
}

static lzgif_status decode_piece(lzgif_lzw_decoder *decoder, const uint8_t *bytes, size_t size) {
    lzg_decoder *core = &decoder->core;
    for (;;) {
        const uint32_t start = core->position;
        size_t used = 0;
        const lzg_decode_result result = lzg_decoder_run(core, bytes, size, &used);
        if (core->position > start &&
            !decoder->write(decoder->write_context, core->window + start, core->position - start)) {
            return LZGIF_ERROR_WRITE;
        }
        switch (result) {
        case LZW_NEEDS_INPUT:
            return LZGIF_NEED_INPUT;
        case LZW_ENDED:
            return LZGIF_FINISHED;
        case LZW_BAD_CODE:
            return LZGIF_ERROR_BAD_CODE;
        case LZW_CANCELLED:
            return LZGIF_ERROR_CANCELLED;
        case LZW_OVER_LIMIT:
            break;
        }
        if (!make_room(decoder)) {
            return LZGIF_ERROR_MEMORY;
        }
        bytes += used;
        size -= used;
    }
}

lzgif_status lzgif_lzw_decode(lzgif_lzw_decoder *decoder, const uint8_t *bytes, size_t size) {
    if (decoder == NULL || (bytes == NULL && size > 0)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (decoder->status == LZGIF_NEED_INPUT && size > 0) {
        decoder->status = decode_piece(decoder, bytes, size);
    }
    return decoder->status;
}

uint64_t lzgif_lzw_decoder_bit(const lzgif_lzw_decoder *decoder) {
    return decoder->core.bit;
}

void lzgif_lzw_decoder_destroy(lzgif_lzw_decoder *decoder) {
    if (decoder != NULL) {
        lzg_buffer_free(&decoder->window);
        lzg_release(&decoder->resources, decoder);
    }
}
