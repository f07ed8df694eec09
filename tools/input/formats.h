/* The table of the formats that frames can come from. */
#ifndef TOOLS_INPUT_FORMATS_H
#define TOOLS_INPUT_FORMATS_H

#include "input/signatures.h"
#include "input/source.h"

/* By content. Null for what is left to ffmpeg. */
const source_format *find_format(const input_file *input);
source_opener open_source;
bool is_picture(const input_file *input);

/* A line for each optional library, on standard output. */
void print_libraries(void);

#endif
