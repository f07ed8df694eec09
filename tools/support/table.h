/* Rows for people or programs: aligned columns, JSON or CSV. Cells are given in order, and a row
 * ends with its last column. */
#ifndef TOOLS_SUPPORT_TABLE_H
#define TOOLS_SUPPORT_TABLE_H

#include "support/common_options.h"

#include <stdio.h>

enum { MAX_COLUMNS = 24 };

typedef enum table_style {
    TABLE_ALIGNED,
    TABLE_CSV,
    TABLE_JSON_LINES,
    TABLE_JSON_ITEMS, /* between commas, for an array */
    TABLE_MEASURING   /* prints nothing, but widens the columns */
} table_style;

typedef struct column {
    const char *key;
    const char *heading; /* for people, if it is not the key; "" hides the column from them */
    uint32_t width;
    bool is_text; /* so it is aligned on the left */
} column;

typedef struct table {
    FILE *stream;
    table_style style;
    column columns[MAX_COLUMNS];
    size_t count;
    size_t at;
    size_t owed_spaces; /* so that no line ends in them */
    uint64_t rows;
} table;

table_style style_asked(const common_options *options);

/* The columns end with a null key. */
table table_of(const column *columns, table_style style, FILE *stream);

/* For aligned columns and CSV. */
void print_headings(table *rows);

void cell_none(table *rows);
void cell_count(table *rows, uint64_t count);
void cell_count_if(table *rows, bool is_there, uint64_t count);
void cell_real(table *rows, double value, int digits);
void cell_bool(table *rows, bool value);

/* For what the program has spelt in the table's style itself. */
void cell_as_it_is(table *rows, const char *text);

/* Any bytes, which stay text. */
void cell_text(table *rows, const void *text, size_t size);
void cell_word(table *rows, const char *word);

/* People see only the first few. It belongs in the last column. */
void cell_list(table *rows, const uint8_t *numbers, size_t count);

#endif
