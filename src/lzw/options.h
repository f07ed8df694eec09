#ifndef LZG_LZW_OPTIONS_H
#define LZG_LZW_OPTIONS_H

#include "base/resources.h"
#include "lzgif/lzw.h"
#include "lzw/codes.h"

/* Copies and checks the options that the streaming encoder and decoder share. */
static inline bool resolve_lzw_options(lzgif_lzw_options *options, lzgif_resources *resources,
                                       const lzgif_lzw_options *given) {
    if (!lzg_copy_sized(options, sizeof *options, given) ||
        !lzg_resolve_resources(resources, options->resources)) {
        return false;
    }
    if (options->min_code_size == 0) {
        options->min_code_size = 8;
    }
    return options->form == LZGIF_LZW_GIF && options->min_code_size <= LZW_MAX_MIN_CODE_SIZE;
}

#endif
