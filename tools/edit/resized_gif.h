/* What suits a GIF once it is resized. */
#ifndef TOOLS_EDIT_RESIZED_GIF_H
#define TOOLS_EDIT_RESIZED_GIF_H

#include "input/frames.h"

/* It starts zeroed. */
typedef struct resized_gif {
    double scale;    /* of a side; 0 if no frame was resized */
    double squares;  /* of the errors that the source's colours would make, over the samples */
    uint64_t misses; /* samples that have a new colour */
    bool has_others; /* frames that came from elsewhere */
} resized_gif;

void measure_resized(resized_gif *resized, const frame *from, const frame *to);

uint32_t quality_that_suits(const resized_gif *resized);

/* The share of the source's bytes that it should take at most. */
double share_that_suits(const resized_gif *resized);

#endif
