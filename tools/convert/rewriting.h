/* Makes a GIF from GIFs: with the library's optimizer, or through the edits if there are any. */
#ifndef TOOLS_CONVERT_REWRITING_H
#define TOOLS_CONVERT_REWRITING_H

#include "convert/recoding.h"
#include "system/output_file.h"

typedef struct rewriting {
    const making_options *asked; /* with one input */
    bool strips;
    bool may_replace_damaged;
    const char *remedy; /* if it may not */
    const recoder *recoder;
    size_t number; /* of the input, to the recoder */
    /* The results. */
    output_file output;
    uint64_t old_size; /* or 0 if it cannot be known */
} rewriting;

/* An input that would be replaced by the same bytes is not touched. False after a report. */
bool rewrite_gif(rewriting *file, const char *path);

#endif
