/* A reader for a GIF that is all in memory. */
#ifndef LZG_GIF_WHOLE_FILE_H
#define LZG_GIF_WHOLE_FILE_H

#include "lzgif/reader.h"

/* The caller destroys `*reader`, after a failure too. */
static inline lzgif_status open_whole_file(const lzgif_reader_options *options, const uint8_t *gif,
                                           size_t size, lzgif_reader **reader) {
    const lzgif_status status = lzgif_reader_create(options, reader);
    return status == LZGIF_OK ? lzgif_reader_feed(*reader, gif, size, true) : status;
}

#endif
