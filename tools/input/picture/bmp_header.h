/* What stb_image leaves unread in a BMP's header. */
#ifndef TOOLS_INPUT_PICTURE_BMP_HEADER_H
#define TOOLS_INPUT_PICTURE_BMP_HEADER_H

#include "system/input_file.h"

bool is_bmp(const input_file *input);
bool has_run_lengths(const input_file *bmp);

/* Appends the ICC profile, if the file holds one. One that it only names is never opened. */
void read_bmp_profile(const byte_list *file, byte_list *profile);

#endif
