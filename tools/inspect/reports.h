/* What `inspect` can make of a walk. Each runs it, and returns false after a report. */
#ifndef TOOLS_INSPECT_REPORTS_H
#define TOOLS_INSPECT_REPORTS_H

#include "inspect/walks.h"

bool show_summary(file_walk *walk);
bool list_codes(file_walk *walk);
bool list_dictionary(file_walk *walk);
bool list_blocks(file_walk *walk);
bool draw_heatmap(file_walk *walk);
bool write_page(file_walk *walk);

/* Of a walk that has been run, with `count` streams at most, from `first`. */
void print_summary_json(FILE *stream, const file_walk *walk, size_t first, size_t count);

#endif
