#include "family/method.h"

#include <stdlib.h>

static lzgif_status open_stream(const coding *settings, bool decodes, lzgif_write_fn *write,
                                void *context, lzgif_stream **stream) {
    return (decodes ? lzgif_lz78_decoder_create : lzgif_lz78_encoder_create)(&settings->lz78, write,
                                                                             context, stream);
}

static bool relay_token(void *context, const lzgif_lz78_token *found) {
    const relay *to = context;
    to->on_token(
        to->context,
        &(token){.reference = found->phrase, .next = found->next, .has_next = found->has_next});
    return true;
}

static lzgif_status tokenize(const coding *settings, const byte_list *input, token_fn *on_token,
                             void *context) {
    return lzgif_lz78_tokenize(&settings->lz78, input->bytes, input->size, relay_token,
                               &(relay){.on_token = on_token, .context = context});
}

typedef struct phrase_relay {
    relay to; /* it counts phrases */
    const token *next;
} phrase_relay;

static bool relay_step(void *context, const uint8_t *bytes, size_t size) {
    phrase_relay *state = context;
    relay *to = &state->to;
    const lzgif_lz78_options *options = &to->settings->lz78;
    const bool has_next = state->next++->has_next;
    step taken = {.bytes = bytes, .size = size, .highest = to->count & UINT32_MAX};
    if (has_next && to->count < options->max_phrases) {
        taken.entry = ++to->count & UINT32_MAX;
    } else if (has_next && !options->freeze) {
        to->count = 0;
    }
    to->on_step(to->context, &taken);
    return true;
}

static lzgif_status expand(const coding *settings, const byte_list *tokens, step_fn *on_step,
                           void *context) {
    const token *given = list_items(tokens);
    lzgif_lz78_token *own = allocate_zeroed(token_count(tokens), sizeof *own);
    for (size_t i = 0; i < token_count(tokens); i++) {
        own[i] = (lzgif_lz78_token){given[i].reference, given[i].next, given[i].has_next};
    }
    phrase_relay state = {{.on_step = on_step, .context = context, .settings = settings}, given};
    const lzgif_status status =
        lzgif_lz78_expand(&settings->lz78, own, token_count(tokens), relay_step, &state);
    free(own);
    return status;
}

const method LZ78_METHOD = {"lz78", ".lz78",     LZGIF_LZ78_MAGIC, "(0,A) (1,B) (2,)",
                            1,      open_stream, tokenize,         expand};
