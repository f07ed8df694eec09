/* The stages that move an encoder's frames along. All run on the caller's thread. */
#ifndef LZG_ENCODE_PIPELINE_H
#define LZG_ENCODE_PIPELINE_H

#include "encode/state.h"

/* Takes over the reference, and does all that needs no more frames. */
lzgif_status lzg_add_picture(lzgif_encoder *encoder, lzg_picture *picture, uint64_t duration_us);

/* Closes the timeline, and writes up to the trailer. */
lzgif_status lzg_write_the_rest(lzgif_encoder *encoder);

#endif
