/* Makes a GIF of the inputs, whatever their formats. */
#ifndef TOOLS_CONVERT_INPUTS_H
#define TOOLS_CONVERT_INPUTS_H

#include "convert/report.h"
#include "system/output_file.h"

/* Writes to an open output, and leaves it open. False after a report, unless the fault is the
 * output's. */
bool convert_inputs(const convert_options *options, output_file *output, gif_summary *summary);

#endif
