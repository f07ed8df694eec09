/* --disposal and --transparent, which change how frames are stored and so what they show. */
#ifndef TOOLS_GIFSICLE_RESTAMPING_H
#define TOOLS_GIFSICLE_RESTAMPING_H

#include "gifsicle/sources.h"

/* If any of the source's picks has such an option, the source becomes a copy with those frames
 * changed. False after a report. */
bool restamp(gif_source *source, source_context *context);

#endif
