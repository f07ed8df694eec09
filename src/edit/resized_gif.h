/* What is special about resizing a GIF: its dither, and the quality and the size that suit it. */
#ifndef LZG_EDIT_RESIZED_GIF_H
#define LZG_EDIT_RESIZED_GIF_H

#include "edit/stream.h"

/* The result, if there is dither enough, is kept in `pixels`. False if out of memory. */
bool lzg_undither(lzg_edit_frame *frame, lzg_buffer *pixels);

/* It starts zeroed. */
typedef struct lzg_resized_gif {
    int32_t scale_level; /* the logarithm of the largest factor by which a side was resized */
    uint64_t frames;
    uint64_t squares; /* of the errors that the source's colours would make, over the samples */
    uint64_t misses;  /* samples that have a new colour */
    bool has_grown;   /* some frame has no fewer pixels than it had */
} lzg_resized_gif;

void lzg_measure_resized(lzg_resized_gif *resized, const lzg_edit_frame *from,
                         const lzg_edit_frame *to);

uint32_t lzg_resized_quality(const lzg_resized_gif *resized);

/* The most bytes that it should take, if it has not grown. */
uint64_t lzg_resized_size(const lzg_resized_gif *resized, uint64_t source_size);

#endif
