/* The library's failures, in the program's words. */
#ifndef TOOLS_EDIT_REFUSALS_H
#define TOOLS_EDIT_REFUSALS_H

#include "lzgif/common.h"

/* Says nothing of a cancellation or a failed write, which have their own reports. Returns false. */
bool fail_with_failure(const char *name, lzgif_status status, const lzgif_failure *failure);

#endif
