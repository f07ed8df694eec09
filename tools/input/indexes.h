/* A picture's palette indexes, frame after frame. */
#ifndef TOOLS_INPUT_INDEXES_H
#define TOOLS_INPUT_INDEXES_H

#include "input/source.h"

/* A GIF's own, or for another picture of 256 colours at most, their numbers in the order of first
 * appearance. Leaves the list empty for anything else. False after a report. */
bool read_indexes(input_file *input, const lzgif_resources *resources, byte_list *indexes);

#endif
