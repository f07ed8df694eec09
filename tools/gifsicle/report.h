/* --info, in gifsicle's words. */
#ifndef TOOLS_GIFSICLE_REPORT_H
#define TOOLS_GIFSICLE_REPORT_H

#include "gifsicle/sources.h"

/* Of the frames, it describes the picks. */
void print_report(FILE *stream, const gif_source *source, bool lists_colors);

#endif
