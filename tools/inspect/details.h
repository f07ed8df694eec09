/* What the page holds of single frames: a picture, a palette and the codes. */
#ifndef TOOLS_INSPECT_DETAILS_H
#define TOOLS_INSPECT_DETAILS_H

#include "inspect/walk.h"

/* Runs the walk, and prints the items of a JSON array, for as many frames as a page can hold of the
 * `count` that it lists. `first` gets the first of those. False after a report. */
bool print_details(FILE *json, file_walk *walk, size_t count, size_t *first);

#endif
