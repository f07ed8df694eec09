/* What the streams of all methods share. Each method's state begins with a lzgif_stream. */
#ifndef LZG_STREAM_STREAM_H
#define LZG_STREAM_STREAM_H

#include "base/buffer.h"
#include "base/resources.h"
#include "lzgif/stream.h"

typedef struct lzg_stream_kind {
    size_t size; /* of the whole state, which starts zeroed */
    /* `size` is not 0. Each adds what it takes to the stream's offset. */
    lzgif_status (*feed)(void *state, const uint8_t *bytes, size_t size);
    lzgif_status (*finish)(void *state);
    void (*release)(void *state); /* what the state points to */
} lzg_stream_kind;

/* Where output goes, and how much of it is allowed. */
typedef struct lzg_outlet {
    lzgif_write_fn *write;
    void *context;
    uint64_t room;
} lzg_outlet;

struct lzgif_stream {
    const lzg_stream_kind *kind;
    lzgif_resources resources;
    lzg_account account;
    lzg_outlet outlet;
    lzgif_status status;
    bool is_closed;
    uint64_t offset;
};

/* What a constructor is given beside its options. */
typedef struct lzg_stream_order {
    lzgif_write_fn *write;
    void *write_context;
    lzgif_stream **stream;
    bool are_options_valid;
    const lzgif_resources *resources;
    bool expands; /* so the limit on decompressed bytes applies */
} lzg_stream_order;

/* Checks the order and sets *stream, to null if it fails. Returns the state or null. */
void *lzg_stream_create(const lzg_stream_kind *kind, lzg_stream_order order, lzgif_status *status);

/* Ends a constructor: if it has run out of memory, takes the stream back. */
lzgif_status lzg_stream_confirm(lzgif_stream **stream, bool has_memory);

lzgif_status lzg_outlet_write(lzg_outlet *outlet, const uint8_t *bytes, size_t size);

/* Moves input to the buffer until that has `wanted` bytes. Returns LZGIF_OK once it has, or
 * LZGIF_NEED_INPUT, or LZGIF_ERROR_MEMORY. */
lzgif_status lzg_stream_gather(lzgif_stream *stream, lzg_buffer *buffer, size_t wanted,
                               const uint8_t **bytes, size_t *size);

#endif
