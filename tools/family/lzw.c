/* The library takes and gives LZW codes in packed form only. So tokens are the decoder's events on
 * what the encoder wrote, and to be expanded they are put back where they stood. */
#include "family/method.h"

#include <stdlib.h>

/* A code of 16 bits touches three bytes at most. */
enum { SPAN_BYTES = 3, SPAN_BITS = 8 * SPAN_BYTES };

static lzgif_status open_stream(const coding *settings, bool decodes, lzgif_write_fn *write,
                                void *context, lzgif_stream **stream) {
    return (decodes ? lzgif_lzw_decoder_create : lzgif_lzw_encoder_create)(&settings->lzw, write,
                                                                           context, stream);
}

static bool relay_event(void *context, const lzgif_code_event *event) {
    const relay *to = context;
    if (to->on_token != NULL) {
        to->on_token(to->context,
                     &(token){.reference = event->code, .width = event->width, .bit = event->bit});
    } else if (event->kind != LZGIF_CODE_INVALID) {
        to->on_step(to->context, &(step){event->symbols, event->length, event->highest,
                                         event->entry, event->kind == LZGIF_CODE_KWKWK});
    }
    return true;
}

/* Frees the packed codes. */
static lzgif_status relay_events(coding settings, lzgif_status so_far, byte_list *packed,
                                 relay to) {
    settings.lzw.on_code = relay_event;
    settings.lzw.context = &to;
    const lzgif_status status =
        so_far == LZGIF_OK ? run_method(&LZW_METHOD, &settings, true, packed, NULL) : so_far;
    free(packed->bytes);
    return status;
}

static lzgif_status tokenize(const coding *settings, const byte_list *input, token_fn *on_token,
                             void *context) {
    byte_list packed = {0};
    const lzgif_status status = run_method(&LZW_METHOD, settings, false, input, &packed);
    return relay_events(*settings, status, &packed,
                        (relay){.on_token = on_token, .context = context});
}

static void put_back(byte_list *packed, const token *code, bool is_high_first) {
    const uint32_t skipped = code->bit % 8;
    const uint32_t span = code->reference
                          << (is_high_first ? SPAN_BITS - code->width - skipped : skipped);
    while (packed->size < (code->bit + code->width + 7) / 8) {
        list_append(packed, "", 1);
    }
    for (size_t i = 0; i < SPAN_BYTES && code->bit / 8 + i < packed->size; i++) {
        packed->bytes[code->bit / 8 + i] |=
            (span >> 8 * (is_high_first ? SPAN_BYTES - 1 - i : i)) & UINT8_MAX;
    }
}

/* The stream of no input is the header, if the form has one. */
static lzgif_status expand(const coding *settings, const byte_list *tokens, step_fn *on_step,
                           void *context) {
    const token *codes = list_items(tokens);
    byte_list packed = {0};
    const lzgif_status status = run_method(&LZW_METHOD, settings, false, &(byte_list){0}, &packed);
    size_t count = 0;
    for (; count < token_count(tokens) && codes[count].reference >> codes[count].width == 0;
         count++) {
        put_back(&packed, &codes[count], settings->lzw.form == LZGIF_LZW_TEXTBOOK);
    }
    const lzgif_status decoded =
        relay_events(*settings, status, &packed, (relay){.on_step = on_step, .context = context});
    return decoded == LZGIF_OK && count < token_count(tokens) ? LZGIF_ERROR_BAD_CODE : decoded;
}

const method LZW_METHOD = {"lzw",    ".Z",  LZGIF_LZW_UNIX_MAGIC, "65 66 256", 0, open_stream,
                           tokenize, expand};
