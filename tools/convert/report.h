/* What is said about a conversion once it has ended. */
#ifndef TOOLS_CONVERT_REPORT_H
#define TOOLS_CONVERT_REPORT_H

#include "convert/call.h"

typedef struct gif_summary {
    lzgif_convert_result result;
    damage_note damage;
} gif_summary;

/* Gives its error, or its warnings. Returns whether it has succeeded. */
bool report_conversion(const convert_options *options, const char *name, const conversion *done);

/* The keys that all commands which make a GIF have, each after a comma. */
void print_result_json(const gif_summary *summary);

#endif
