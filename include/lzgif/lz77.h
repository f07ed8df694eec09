/* LZ77: the input as copies from a window of what came before, each followed by one new byte. */
#ifndef LZGIF_LZ77_H
#define LZGIF_LZ77_H

#include "stream.h"

LZGIF_BEGIN_DECLARATIONS

/* What the container begins with. */
#define LZGIF_LZ77_MAGIC "\x89L77"

#define LZGIF_LZ77_DEFAULT_WINDOW 65535U
#define LZGIF_LZ77_MAX_WINDOW 16777215U
#define LZGIF_LZ77_MAX_LOOKAHEAD 65535U
#define LZGIF_LZ77_DEFAULT_MIN_MATCH 5U
#define LZGIF_LZ77_DEFAULT_DEPTH 8U
#define LZGIF_LZ77_EXHAUSTIVE UINT32_MAX

/* Copy `length` bytes from `offset` back, which may overlap the copy, then add `next`. With no
 * match both numbers are 0. Callers hold arrays of it, so it will not grow. */
typedef struct lzgif_lz77_token {
    uint32_t offset;
    uint32_t length;
    uint8_t next;
    bool has_next; /* false only where a match ends the input */
} lzgif_lz77_token;

/* Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_lz77_token_fn(void *context, const lzgif_lz77_token *token);

/* A decoder needs only `resources`, since it follows the container's header. */
typedef struct lzgif_lz77_options {
    size_t struct_size;
    const lzgif_resources *resources;
    uint32_t window;    /* the largest offset */
    uint32_t lookahead; /* the longest match; by default the most that is allowed */
    uint32_t min_match; /* the shortest, at most `lookahead`; the default is lowered to that */
    /* Places tried for each token. With LZGIF_LZ77_EXHAUSTIVE the longest match in the window
     * wins, and the nearest on a tie, in time that grows with the window. */
    uint32_t depth;
} lzgif_lz77_options;

LZGIF_API lzgif_status lzgif_lz77_tokenize(const lzgif_lz77_options *options, const uint8_t *bytes,
                                           size_t size, lzgif_lz77_token_fn *on_token,
                                           void *context);

/* Calls `write` once for each token that yields bytes. A token that reaches past the window, the
 * lookahead or the start is LZGIF_ERROR_BAD_CODE. */
LZGIF_API lzgif_status lzgif_lz77_expand(const lzgif_lz77_options *options,
                                         const lzgif_lz77_token *tokens, size_t count,
                                         lzgif_write_fn *write, void *write_context);

/* Into and out of the container. A decoder holds its window and 128 KiB, or a quarter more for a
 * large window, and writes no block before its checksum has passed. */
LZGIF_API lzgif_status lzgif_lz77_encoder_create(const lzgif_lz77_options *options,
                                                 lzgif_write_fn *write, void *write_context,
                                                 lzgif_stream **encoder);
LZGIF_API lzgif_status lzgif_lz77_decoder_create(const lzgif_lz77_options *options,
                                                 lzgif_write_fn *write, void *write_context,
                                                 lzgif_stream **decoder);

LZGIF_END_DECLARATIONS

#endif
