/* Encodes an edited GIF that should stay exact. */
#ifndef TOOLS_CONVERT_EXACT_H
#define TOOLS_CONVERT_EXACT_H

#include "convert/conversion.h"
#include "system/output_file.h"

lzgif_status encode_exactly(conversion *job, lzgif_encoder_options options, output_file *output);

#endif
