/* gifsicle's options for an output, as ours. */
#ifndef TOOLS_GIFSICLE_TRANSLATION_H
#define TOOLS_GIFSICLE_TRANSLATION_H

#include "convert/options.h"
#include "gifsicle/assembly.h"

/* The options have their common part already, and borrow from the assembly. False after a report.
 */
bool translate(const output_options *output, const assembly *whole, convert_options *ours);

#endif
