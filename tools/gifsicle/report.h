/* --info, in gifsicle's words. */
#ifndef TOOLS_GIFSICLE_REPORT_H
#define TOOLS_GIFSICLE_REPORT_H

#include "gifsicle/outline.h"

/* Of the frames, it describes the picks. */
void print_report(FILE *stream, const char *path, const outline *gif, const byte_list *picks);

#endif
