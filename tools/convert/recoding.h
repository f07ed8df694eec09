/* GIFs through the library's optimizer, several at once. It reports nothing. */
#ifndef TOOLS_CONVERT_RECODING_H
#define TOOLS_CONVERT_RECODING_H

#include "convert/options.h"
#include "lzgif/optimize.h"
#include "support/memory.h"

typedef struct recoding {
    lzgif_status status;
    lzgif_optimize_result result;
    uint32_t quality;
    byte_list gif; /* for the caller to free */
} recoding;

typedef struct recoder recoder;

/* It is for the inputs of `asked`, which has to outlive it. */
recoder *recoder_create(const making_options *asked, bool strips) NEVER_NULL;

/* `source` is the input of that number. Numbers rise, and may leave some out. */
recoding recode_input(const recoder *files, size_t number, const byte_list *source);

void recoder_destroy(recoder *files);

#endif
