/* Tells formats by their first bytes, whether or not lzgif reads them: for messages, and for those
 * that are left to ffmpeg. */
#ifndef TOOLS_INPUT_SIGNATURES_H
#define TOOLS_INPUT_SIGNATURES_H

#include "system/input_file.h"

/* Such as "WebP". Null for a GIF, and for what it does not know. */
const char *foreign_format_name(const input_file *input);

bool has_picture_signature(const input_file *input);

#endif
