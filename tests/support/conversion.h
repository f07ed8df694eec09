/* Animations and GIFs as sources for lzgif_convert and the editor. */
#ifndef TESTS_SUPPORT_CONVERSION_H
#define TESTS_SUPPORT_CONVERSION_H

#include "support/animation.h"

/* Gives an animation's frames by callback. It starts zeroed but for the first three. */
typedef struct playback {
    const animation *frames;
    lzgif_origin origin;
    bool stalls; /* it asks for input before each frame */
    bool has_stalled;
    size_t next;
} playback;

lzgif_source frame_source(playback *player);
lzgif_source gif_source(const byte_array *gif);

/* Keeps the source's held frames in `held`. */
void attach_store(lzgif_source *source, byte_array *held);

/* The structs need no struct_size, and the options no pointers to the other two. */
typedef struct request {
    lzgif_edits edits;
    lzgif_encoder_options encoding;
    lzgif_convert_options options;
    lzgif_resources resources;
} request;

typedef struct converted {
    lzgif_status status;
    byte_array gif;
    lzgif_convert_result result;
    lzgif_failure failure;
} converted;

converted try_converting(lzgif_source source, request wanted);

/* It has to succeed, and its result has to describe the file. */
converted convert(lzgif_source source, request wanted);

/* All that an editor yields, with the default time as 0.1 s. */
animation pull_frames(lzgif_source source, lzgif_edits edits);

#endif
