/* Chooses a frame's rectangle and disposal. */
#ifndef LZG_ENCODE_PLAN_H
#define LZG_ENCODE_PLAN_H

#include "encode/lossless/lossless.h"

/* What it takes to compare plans by their bits. */
typedef struct lzg_estimator {
    const lzg_lossless_settings *settings;
    const lzg_global_palette *global;
    lzg_lossless_scratch *scratch;
} lzg_estimator;

/* Covers what changes. `next` is the picture that will be shown after this one, or null. */
void lzg_plan_changes(lzg_frame *frame, const lzg_picture *next);

/* Does as the GIF that the picture came from. */
void lzg_plan_as_original(lzg_frame *frame);

/* For an exact frame whose changes are planned: restores it instead, if that takes fewer bits.
 * False if out of memory or stopped. */
bool lzg_consider_restoring(lzg_frame *frame, const lzg_estimator *estimator);

/* The source's canvas after the frame's disposal, with a reference. Null if out of memory. */
lzg_picture *lzg_canvas_after(const lzg_frame *frame);

#endif
