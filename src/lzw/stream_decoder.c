/* The decoder of lzw.h: the one decoder on a sliding window. The window has at least as much room
 * as it keeps, so that sliding takes linear time. */
#include "base/resources.h"
#include "lzw/decode.h"
#include "lzw/forms.h"
#include "lzw/window.h"
#include "stream/stream.h"

/* The window's first size, for each code. With 12 bits it stays in the second-level cache. */
enum { BYTES_PER_CODE = 32 };

typedef struct stream_decoder {
    lzgif_stream stream;
    lzg_buffer header;
    lzg_buffer window; /* it has no bytes until the rules are known */
    lzg_decoder core;
} stream_decoder;

static bool start_core(stream_decoder *decoder, lzg_code_rules rules) {
    const lzgif_resources *resources = &decoder->stream.resources;
    const uint32_t codes = code_limit(&rules);
    lzg_decoder_parts *parts = &decoder->core.parts;
    const bool is_like_gif = !is_wide(&rules) && !rules.is_high_first;
    parts->strings = lzg_allocate_zeroed(resources, codes + 1, sizeof *parts->strings);
    parts->prefixes =
        is_like_gif ? NULL : lzg_allocate(resources, codes + 1, sizeof *parts->prefixes);
    if (parts->strings == NULL || (parts->prefixes == NULL && !is_like_gif) ||
        !lzg_buffer_reserve(&decoder->window, BYTES_PER_CODE * codes + window_margin(codes))) {
        return false;
    }
    lzg_decoder_start(&decoder->core, &rules, rules.literals, decoder->window.bytes,
                      BYTES_PER_CODE * codes);
    return true;
}

static lzgif_status read_header(stream_decoder *decoder, const uint8_t **bytes, size_t *size) {
    lzg_code_rules rules;
    lzgif_status status =
        lzg_stream_gather(&decoder->stream, &decoder->header, UNIX_HEADER_SIZE, bytes, size);
    if (status == LZGIF_OK) {
        status = lzg_read_unix_header(decoder->header.bytes, &rules);
    }
    if (status == LZGIF_OK && !start_core(decoder, rules)) {
        return LZGIF_ERROR_MEMORY;
    }
    decoder->core.bit = 8 * decoder->stream.offset;
    decoder->core.group_start = decoder->core.bit;
    return status;
}

static bool make_room(stream_decoder *decoder) {
    lzg_decoder *core = &decoder->core;
    const size_t margin = window_margin(code_limit(&core->space.rules));
    lzg_decoder_compact(core);
    decoder->window.size = core->position;
    if (!lzg_buffer_reserve(&decoder->window, core->position + margin)) {
        return false;
    }
    core->window = decoder->window.bytes;
    core->limit = low_u32(decoder->window.capacity - margin);
    return true;
}

static lzgif_status status_after(stream_decoder *decoder, lzg_decode_result result) {
    switch (result) {
    case LZW_NEEDS_INPUT:
        return LZGIF_NEED_INPUT;
    case LZW_ENDED:
        return LZGIF_FINISHED;
    case LZW_BAD_CODE:
        decoder->stream.offset = decoder->core.bit / 8;
        return LZGIF_ERROR_BAD_CODE;
    case LZW_CANCELLED:
        return LZGIF_ERROR_CANCELLED;
    default:
        return make_room(decoder) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
    }
}

static lzgif_status feed(void *state, const uint8_t *bytes, size_t size) {
    stream_decoder *decoder = state;
    lzg_decoder *core = &decoder->core;
    lzgif_status status =
        decoder->window.bytes == NULL ? read_header(decoder, &bytes, &size) : LZGIF_OK;
    while (status == LZGIF_OK) {
        const uint32_t start = core->position;
        size_t used = 0;
        const lzg_decode_result result = lzg_decoder_run(core, bytes, size, &used);
        bytes += used;
        size -= used;
        decoder->stream.offset += used;
        status =
            lzg_outlet_write(&decoder->stream.outlet, core->window + start, core->position - start);
        if (status == LZGIF_OK) {
            status = status_after(decoder, result);
        }
    }
    return status;
}

/* Without an end code, only a whole byte that belongs to no code shows that more was to come. */
static lzgif_status finish(void *state) {
    const stream_decoder *decoder = state;
    const bool is_whole = decoder->window.bytes != NULL &&
                          decoder->core.space.rules.end == LZW_NO_CODE &&
                          decoder->core.carry.count < 8;
    return is_whole ? LZGIF_OK : LZGIF_ERROR_TRUNCATED;
}

static void release(void *state) {
    stream_decoder *decoder = state;
    lzg_buffer_free(&decoder->header);
    lzg_buffer_free(&decoder->window);
    lzg_release(&decoder->stream.resources, decoder->core.parts.strings);
    lzg_release(&decoder->stream.resources, decoder->core.parts.prefixes);
}

lzgif_status lzgif_lzw_decoder_create(const lzgif_lzw_options *options, lzgif_write_fn *write,
                                      void *write_context, lzgif_stream **decoder) {
    static const lzg_stream_kind KIND = {sizeof(stream_decoder), feed, finish, release};
    lzgif_lzw_options settings;
    lzg_code_rules rules = {0};
    lzgif_status status = LZGIF_OK;
    const bool is_valid = lzg_resolve_form(&settings, &rules, options);
    stream_decoder *made = lzg_stream_create(
        &KIND,
        (lzg_stream_order){write, write_context, decoder, is_valid, settings.resources, true},
        &status);
    if (made == NULL) {
        return status;
    }
    made->header.resources = &made->stream.resources;
    made->window.resources = &made->stream.resources;
    made->core.parts.on_code = settings.on_code;
    made->core.parts.context = settings.context;
    return lzg_stream_confirm(decoder, settings.form == LZGIF_LZW_UNIX || start_core(made, rules));
}
