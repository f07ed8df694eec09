/* A temporary file in which the library holds frames, in place of memory. */
#ifndef TOOLS_EDIT_SPOOL_H
#define TOOLS_EDIT_SPOOL_H

#include "lzgif/edit.h"

#include <stdio.h>

/* It starts zeroed, and makes its file when the first frame comes. */
typedef struct spool {
    FILE *file;
} spool;

/* Makes it the source's store. Its failures are reported, and cancel the library's call. */
void attach_spool(spool *frames, lzgif_source *source);

void close_spool(spool *frames);

#endif
