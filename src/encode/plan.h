/* Chooses a frame's rectangle and disposal. */
#ifndef LZG_ENCODE_PLAN_H
#define LZG_ENCODE_PLAN_H

#include "encode/job.h"

/* `next` is the picture that will be shown after this one, or null. */
void lzg_plan_frame(lzg_job *job, const lzg_picture *next);

/* Once the job is known to be exact: puts back what it covered, if the next frame is closer to
 * that. */
void lzg_consider_restoring(lzg_job *job);

/* The source's canvas after the job's disposal, with a reference. Null if out of memory. */
lzg_picture *lzg_canvas_after(const lzg_job *job);

size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect);

#endif
