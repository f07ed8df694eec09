/* LZ77, LZ78 and LZW behind one interface, with one kind of token for all. */
#ifndef TOOLS_FAMILY_METHOD_H
#define TOOLS_FAMILY_METHOD_H

#include "lzgif/lzgif.h"
#include "support/memory.h"

/* The options, as the library takes them. */
typedef struct coding {
    lzgif_lz77_options lz77;
    lzgif_lz78_options lz78;
    lzgif_lzw_options lzw;
} coding;

typedef struct token {
    uint32_t reference; /* an offset, a phrase or a code */
    uint32_t length;    /* of LZ77's match */
    uint8_t next;
    bool has_next;
    /* Only for LZW: where the code lies in its stream. */
    uint32_t width;
    uint64_t bit;
} token;

/* What a token turns out to be when it is decoded. */
typedef struct step {
    const uint8_t *bytes; /* valid during the callback */
    size_t size;
    uint32_t highest; /* the highest reference that could have stood there */
    uint32_t entry;   /* the one that it completes, or 0 */
    bool is_kwkwk;
} step;

typedef void token_fn(void *context, const token *found);
typedef void step_fn(void *context, const step *taken);

typedef struct method {
    const char *name;
    const char *ending;
    const char *magic;
    const char *example; /* of its tokens */
    uint32_t numbers;    /* in a token that may have a next byte; 0 for a bare code */
    lzgif_status (*open)(const coding *settings, bool decodes, lzgif_write_fn *write, void *context,
                         lzgif_stream **stream);
    lzgif_status (*tokenize)(const coding *settings, const byte_list *input, token_fn *on_token,
                             void *context);
    /* One step for each token, up to the first that is impossible. */
    lzgif_status (*expand)(const coding *settings, const byte_list *tokens, step_fn *on_step,
                           void *context);
} method;

extern const method LZ77_METHOD;
extern const method LZ78_METHOD;
extern const method LZW_METHOD;

/* Runs all of the input through a new stream. `output` may be null. */
lzgif_status run_method(const method *chosen, const coding *settings, bool decodes,
                        const byte_list *input, byte_list *output);

/* A token_fn that appends to a byte_list. */
void keep_token(void *tokens, const token *found);

static inline size_t token_count(const byte_list *tokens) {
    return tokens->size / sizeof(token);
}

/* For the methods: a caller's function, on its way through the library. */
typedef struct relay {
    token_fn *on_token;
    step_fn *on_step;
    void *context;
    const coding *settings;
    uint64_t count; /* of whatever the method has to follow */
} relay;

#endif
