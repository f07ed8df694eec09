/* The walk of each format. */
#ifndef TOOLS_INSPECT_WALKS_H
#define TOOLS_INSPECT_WALKS_H

#include "inspect/walk.h"

extern const walk_format GIF_WALK;
extern const walk_format TIFF_WALK;
extern const walk_format UNIX_WALK;

/* Of a GIF, before it is walked. False after a report, also if it is over the limit. */
bool measure_canvas(const file_walk *walk, uint32_t *width, uint32_t *height);

#endif
