/* Chooses a frame's rectangle and disposal. */
#ifndef LZG_ENCODE_PLAN_H
#define LZG_ENCODE_PLAN_H

#include "encode/job.h"

/* `next` is the picture that will be shown after this one, or null. It runs on the caller's thread,
 * and uses its workspace. False if out of memory. */
bool lzg_plan_frame(lzg_job *job, const lzg_picture *next);

/* The source's canvas after the job's disposal, with a reference. Null if out of memory. */
lzg_picture *lzg_canvas_after(const lzg_job *job);

size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect);

#endif
