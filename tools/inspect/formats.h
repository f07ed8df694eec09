#ifndef TOOLS_INSPECT_FORMATS_H
#define TOOLS_INSPECT_FORMATS_H

#include "inspect/walk.h"

/* Reads the whole input and finds its format. Null after a report. */
file_walk *open_walk(input_file *input, const inspect_options *options);

#endif
