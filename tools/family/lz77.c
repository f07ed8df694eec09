#include "family/method.h"

#include <stdlib.h>

static lzgif_status open_stream(const coding *settings, bool decodes, lzgif_write_fn *write,
                                void *context, lzgif_stream **stream) {
    return (decodes ? lzgif_lz77_decoder_create : lzgif_lz77_encoder_create)(&settings->lz77, write,
                                                                             context, stream);
}

static bool relay_token(void *context, const lzgif_lz77_token *found) {
    const relay *to = context;
    to->on_token(to->context, &(token){.reference = found->offset,
                                       .length = found->length,
                                       .next = found->next,
                                       .has_next = found->has_next});
    return true;
}

static lzgif_status tokenize(const coding *settings, const byte_list *input, token_fn *on_token,
                             void *context) {
    return lzgif_lz77_tokenize(&settings->lz77, input->bytes, input->size, relay_token,
                               &(relay){.on_token = on_token, .context = context});
}

/* It counts bytes. */
static bool relay_step(void *context, const uint8_t *bytes, size_t size) {
    relay *to = context;
    const uint32_t window = to->settings->lz77.window;
    to->on_step(to->context,
                &(step){.bytes = bytes,
                        .size = size,
                        .highest = to->count < window ? to->count & UINT32_MAX : window});
    to->count += size;
    return true;
}

static lzgif_status expand(const coding *settings, const byte_list *tokens, step_fn *on_step,
                           void *context) {
    const token *given = list_items(tokens);
    lzgif_lz77_token *own = allocate_zeroed(token_count(tokens), sizeof *own);
    for (size_t i = 0; i < token_count(tokens); i++) {
        own[i] = (lzgif_lz77_token){given[i].reference, given[i].length, given[i].next,
                                    given[i].has_next};
    }
    relay to = {.on_step = on_step, .context = context, .settings = settings};
    const lzgif_status status =
        lzgif_lz77_expand(&settings->lz77, own, token_count(tokens), relay_step, &to);
    free(own);
    return status;
}

const method LZ77_METHOD = {"lz77", ".lz77",     LZGIF_LZ77_MAGIC, "(0,0,A) (1,3,B) (2,2,)",
                            2,      open_stream, tokenize,         expand};
