/* A frame's rectangle and disposal, and the canvas that they leave. */
#ifndef LZG_ENCODE_PLAN_H
#define LZG_ENCODE_PLAN_H

#include "encode/frame.h"

/* The box around the pixels that differ. */
lzgif_rect lzg_changed_rect(const lzg_picture *before, const lzg_picture *picture);

/* The box around those that turn transparent. `next` may be null. */
lzgif_rect lzg_vanishing_rect(const lzg_picture *picture, const lzg_picture *next);

/* Covers what changes, and clears what vanishes. */
void lzg_plan_changes(lzg_frame *frame, lzgif_rect changed, lzgif_rect vanishing);

/* Covers what changes, and restores what was under it. */
void lzg_plan_restoring(lzg_frame *frame, lzgif_rect changed);

/* Covers the canvas, and clears it if the next picture, which may be null, has holes. */
void lzg_plan_whole(lzg_frame *frame, const lzg_picture *next);

/* Does as the GIF that the picture came from. */
void lzg_plan_as_original(lzg_frame *frame);

/* The source's canvas after the frame's disposal, with a reference. Null if out of memory. */
lzg_picture *lzg_canvas_after(const lzg_frame *frame);

#endif
