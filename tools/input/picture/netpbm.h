#ifndef TOOLS_INPUT_PICTURE_NETPBM_H
#define TOOLS_INPUT_PICTURE_NETPBM_H

#include "input/picture/samples.h"

typedef struct netpbm_header {
    uint32_t width;
    uint32_t height;
    sample_layout layout;
} netpbm_header;

/* Reads up to the pixels of a binary PGM, PPM or PAM. Reports nothing. */
bool read_netpbm_header(input_file *input, netpbm_header *header);

#endif
