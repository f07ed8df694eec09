/* LZ78: the input as phrases, each of which is an earlier phrase and one new byte. */
#ifndef LZGIF_LZ78_H
#define LZGIF_LZ78_H

#include "stream.h"

LZGIF_BEGIN_DECLARATIONS

/* What the container begins with. */
#define LZGIF_LZ78_MAGIC "\x89L78"

#define LZGIF_LZ78_DEFAULT_PHRASES 65535U
#define LZGIF_LZ78_MAX_PHRASES 1048575U

/* Phrase 0 is empty. Each token with a `next` byte adds the next phrase, if there is room. Callers
 * hold arrays of it, so it will not grow. */
typedef struct lzgif_lz78_token {
    uint32_t phrase;
    uint8_t next;
    bool has_next; /* false only where a known phrase ends the input */
} lzgif_lz78_token;

/* Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_lz78_token_fn(void *context, const lzgif_lz78_token *token);

/* A decoder needs only `resources`, since it follows the container's header. */
typedef struct lzgif_lz78_options {
    size_t struct_size;
    const lzgif_resources *resources;
    uint32_t max_phrases; /* beside the empty one */
    bool freeze;          /* otherwise a token that finds the dictionary full empties it */
} lzgif_lz78_options;

LZGIF_API lzgif_status lzgif_lz78_tokenize(const lzgif_lz78_options *options, const uint8_t *bytes,
                                           size_t size, lzgif_lz78_token_fn *on_token,
                                           void *context);

/* Calls `write` once for each token that yields bytes. A phrase that is not in the dictionary is
 * LZGIF_ERROR_BAD_CODE. */
LZGIF_API lzgif_status lzgif_lz78_expand(const lzgif_lz78_options *options,
                                         const lzgif_lz78_token *tokens, size_t count,
                                         lzgif_write_fn *write, void *write_context);

/* Into and out of the container. Each holds 16 to 32 bytes for a phrase, and a block of 128 KiB. A
 * decoder writes no block before its checksum has passed. */
LZGIF_API lzgif_status lzgif_lz78_encoder_create(const lzgif_lz78_options *options,
                                                 lzgif_write_fn *write, void *write_context,
                                                 lzgif_stream **encoder);
LZGIF_API lzgif_status lzgif_lz78_decoder_create(const lzgif_lz78_options *options,
                                                 lzgif_write_fn *write, void *write_context,
                                                 lzgif_stream **decoder);

LZGIF_END_DECLARATIONS

#endif
