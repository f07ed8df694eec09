/* A compressor or decompressor: bytes are fed in, and others go to a callback. lzw.h, lz77.h and
 * lz78.h make them. Ownership, threads and failure follow the conventions in common.h. */
#ifndef LZGIF_STREAM_H
#define LZGIF_STREAM_H

#include "common.h"

LZGIF_BEGIN_DECLARATIONS

typedef struct lzgif_stream lzgif_stream;

/* Takes the next piece, of any size; the output does not depend on how the input is cut. Returns
 * LZGIF_OK, or LZGIF_FINISHED once a decompressor has met the end mark, after which it ignores its
 * input. */
LZGIF_API lzgif_status lzgif_stream_feed(lzgif_stream *stream, const uint8_t *bytes, size_t size);

/* Ends the input. A compressor writes the rest, and a decompressor returns LZGIF_ERROR_TRUNCATED
 * if something is missing. Returns LZGIF_OK otherwise, and nothing more can be fed. */
LZGIF_API lzgif_status lzgif_stream_finish(lzgif_stream *stream);

/* Bytes of input that have been taken: up to the end mark, or after an error about where it is. */
LZGIF_API uint64_t lzgif_stream_offset(const lzgif_stream *stream);

LZGIF_API void lzgif_stream_destroy(lzgif_stream *stream);

LZGIF_END_DECLARATIONS

#endif
