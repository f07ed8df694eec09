/* The order in which the frames of sources come, with --replace, --insert-before and --append. */
#ifndef TOOLS_GIFSICLE_SPLICING_H
#define TOOLS_GIFSICLE_SPLICING_H

#include "gifsicle/assembly.h"

/* Adds them all to the assembly, which borrows from them. False after a report. */
bool splice_sources(assembly *whole, gif_source *sources, size_t count);

#endif
