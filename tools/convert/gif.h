/* Makes a GIF of the inputs, through the edits. */
#ifndef TOOLS_CONVERT_GIF_H
#define TOOLS_CONVERT_GIF_H

#include "convert/conversion.h"
#include "system/output_file.h"

/* Writes to an open output, and leaves it open. False after a report, unless the fault is the
 * output's. */
bool write_gif(const making_options *asked, gif_input input, output_file *output,
               gif_summary *summary);

/* The library's options, but for the size and the callback. */
lzgif_encoder_options encoder_options_for(const making_options *asked);

#endif
