/* The header of a list that was saved from a spreadsheet, and the columns that it names. */
#ifndef TOOLS_INPUT_LIST_LIST_COLUMNS_H
#define TOOLS_INPUT_LIST_LIST_COLUMNS_H

#include "input/list/excerpt.h"

typedef struct time_column {
    bool is_there;
    size_t number;
    double unit; /* of bare values, as for read_time; or 0 */
} time_column;

/* Zeroed, it leaves each row as it is. */
typedef struct list_columns {
    char separator; /* or 0, unless the file's column and a time's were recognised */
    size_t file;
    time_column delay;
    double unit; /* of bare delays: any that the header names, or 0 */
    /* Of an excerpt. Without a start, a duration is a delay. */
    time_column start;
    time_column length;
    time_column end;
} list_columns;

bool is_header(const char *line);
list_columns read_header(const char *line);

/* The row as a path and then a delay. The caller frees it. */
char *pick_columns(const list_columns *columns, const char *row);

/* Returns null, or the name of a column whose value is wrong. */
const char *read_excerpt_columns(const list_columns *columns, const char *row, excerpt *part);

#endif
