/* Reads a GIF in memory, and says how each frame was stored. */
#ifndef LZG_OPTIMIZE_ORIGINALS_H
#define LZG_OPTIMIZE_ORIGINALS_H

#include "base/buffer.h"
#include "encode/lossless/original.h"
#include "lzgif/reader.h"

/* It starts zeroed but for the first five, and must not move once it is open. */
typedef struct lzg_originals {
    const uint8_t *bytes;
    size_t size;
    const lzgif_resources *resources;
    lzgif_extension_fn *on_extension; /* or null */
    void *context;
    lzgif_reader *reader;
    const lzgif_frame *frame; /* the latest */
    lzg_buffer codes;
    bool lacks_memory;
    bool follows_disposal; /* the latest frame does */
} lzg_originals;

lzgif_status lzg_originals_open(lzg_originals *file, bool keeps_codes);

/* As lzgif_reader_next. */
lzgif_status lzg_originals_next(lzg_originals *file);

/* Of the latest frame, for the caller to release. Null if out of memory. */
lzg_original *lzg_describe_original(const lzg_originals *file);

void lzg_originals_close(lzg_originals *file);

#endif
