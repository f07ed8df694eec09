/* GIFs in memory through the library, several at once if there are many. */
#ifndef TOOLS_CONVERT_RECODING_H
#define TOOLS_CONVERT_RECODING_H

#include "convert/report.h"
#include "system/output_file.h"

typedef struct recoding {
    conversion done;
    byte_list gif; /* for the caller to free */
} recoding;

recoding recode(const convert_options *options, const byte_list *source);

/* Reports what there is to say, and writes the GIF if there is one. Returns whether it has. */
bool hand_over(const convert_options *options, const char *name, const recoding *made,
               output_file *output, gif_summary *summary);

typedef struct recoder recoder;

/* It is for the inputs of the options, which have to outlive it. */
recoder *recoder_create(const convert_options *options) NEVER_NULL;

/* `source` is the input of that number. Numbers rise, and may leave some out. */
recoding recode_input(const recoder *files, size_t number, const byte_list *source);

void recoder_destroy(recoder *files);

#endif
