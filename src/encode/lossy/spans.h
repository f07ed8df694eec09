/* A span is a part of a row that is worth searching. The pixels between spans are kept. */
#ifndef LZG_ENCODE_LOSSY_SPANS_H
#define LZG_ENCODE_LOSSY_SPANS_H

#include "encode/frame.h"

typedef struct lzg_span {
    uint32_t x;
    uint32_t width;
} lzg_span;

/* Finds the spans of the frame's row, which are those of its whole row of tiles, and returns how
 * many there are. That is at most one for each tile. */
size_t lzg_find_spans(const lzg_frame *frame, uint32_t y, lzg_span *spans);

#endif
