/* Any of the library's streams, run on memory. */
#ifndef TESTS_SUPPORT_STREAMS_H
#define TESTS_SUPPORT_STREAMS_H

#include "lzgif/lzgif.h"
#include "support/bytes.h"

typedef enum codec_kind { CODEC_LZW, CODEC_LZ77, CODEC_LZ78, CODEC_COUNT } codec_kind;

/* The options need no struct_size, and those of the other kinds do not matter. */
typedef struct codec {
    codec_kind kind;
    lzgif_lzw_options lzw;
    lzgif_lz77_options lz77;
    lzgif_lz78_options lz78;
    const lzgif_resources *resources;
} codec;

lzgif_status open_codec(codec settings, bool decodes, lzgif_write_fn *write, void *context,
                        lzgif_stream **stream);

/* Feeds the input in pieces, and finishes. */
lzgif_status run_codec(codec settings, bool decodes, const byte_array *input, size_t piece,
                       lzgif_write_fn *write, void *context);

/* Whether the input comes back, and pieces change nothing. Leaves what the encoder wrote. */
bool round_trips(codec settings, const byte_array *input, size_t piece, byte_array *packed);

#endif
