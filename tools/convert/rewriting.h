/* Makes a GIF from GIFs, perhaps in place. */
#ifndef TOOLS_CONVERT_REWRITING_H
#define TOOLS_CONVERT_REWRITING_H

#include "convert/recoding.h"
#include "system/output_file.h"

typedef struct rewriting {
    const convert_options *options; /* with one input */
    bool was_damaged;               /* before a copy was made of it, which is what the parts name */
    bool may_replace_damaged;
    const char *remedy; /* if it may not */
    const recoder *recoder;
    size_t number; /* of the input, to the recoder */
    /* The results. */
    output_file output;
    gif_summary summary;
    uint64_t old_size; /* or 0 for several parts */
} rewriting;

/* An input that would be replaced by the same bytes is not touched. False after a report. */
bool rewrite_gif(rewriting *file, const char *path);

#endif
