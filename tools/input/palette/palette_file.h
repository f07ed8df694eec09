/* Palettes from files. */
#ifndef TOOLS_INPUT_PALETTE_PALETTE_FILE_H
#define TOOLS_INPUT_PALETTE_PALETTE_FILE_H

#include "input/options.h"
#include "input/palette/color_list.h"
#include "support/common_options.h"

/* A text's colours, or all that a picture shows. False after a report. */
bool read_palette_file(const char *path, const common_options *common,
                       const source_options *reading, color_list *colors);

#endif
