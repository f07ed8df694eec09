/* The header of a list that was saved from a spreadsheet, and the columns that it names. */
#ifndef TOOLS_INPUT_LIST_LIST_COLUMNS_H
#define TOOLS_INPUT_LIST_LIST_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed, it leaves each row as it is. */
typedef struct list_columns {
    char separator; /* or 0, unless both columns were recognised */
    size_t file;
    size_t delay;
    double unit; /* of bare delays, as for read_time; or 0 */
} list_columns;

bool is_header(const char *line);
list_columns read_header(const char *line);

/* The row as a path and then a delay. The caller frees it. */
char *pick_columns(const list_columns *columns, const char *row);

#endif
