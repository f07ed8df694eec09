/* The two ways to turn a strip into codes. Each is a lzg_task's `run`, with the strip as subject.
 */
#ifndef LZG_ENCODE_DRAW_H
#define LZG_ENCODE_DRAW_H

#include "encode/job.h"

void lzg_draw_lossy(void *strip, uint32_t worker);
void lzg_draw_exact(void *strip, uint32_t worker);

#endif
