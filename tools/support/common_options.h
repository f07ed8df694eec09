/* The options that every command's own begin with. In all options, what a command line leaves out
 * is zero. */
#ifndef TOOLS_SUPPORT_COMMON_OPTIONS_H
#define TOOLS_SUPPORT_COMMON_OPTIONS_H

#include "lzgif/common.h"

typedef struct common_options {
    char **inputs;
    size_t input_count;
    const char *output;
    uint32_t threads;
    bool json;
    bool csv;
    bool quiet;
    bool help;
    lzgif_resources resources;
} common_options;

#endif
