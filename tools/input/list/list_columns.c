#include "input/list/list_columns.h"

#include "support/memory.h"
#include "support/values.h"

#include <string.h>
#include <strings.h>

/* The likeliest word comes first: a column called "frame" may only number the rows. */
static const char *const FILE_WORDS[] = {"file", "path", "image", "picture", "name", "frame", NULL};
static const char *const DELAY_WORDS[] = {"delay", "duration", "sec", "ms", "milli", NULL};

typedef struct cell {
    const char *text; /* null past the last */
    int length;
} cell;

static cell cell_at(const char *row, char separator, size_t column) {
    const char *start = row + strspn(row, " ");
    bool is_quoted = false;
    for (const char *at = start;; at++) {
        is_quoted ^= *at == '"';
        if (*at != '\0' && (*at != separator || is_quoted)) {
            continue;
        }
        if (column-- == 0) {
            return (cell){start, (int)(at - start)};
        }
        if (*at == '\0') {
            return (cell){0};
        }
        start = at + 1 + strspn(at + 1, " ");
    }
}

static bool find_column(const char *header, char separator, const char *const *words,
                        size_t *column) {
    for (; *words != NULL; words++) {
        cell name;
        for (*column = 0; (name = cell_at(header, separator, *column)).text != NULL; ++*column) {
            if (strncasecmp(name.text + (name.text[0] == '"'), *words, strlen(*words)) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* A missing frame must not pass for a header. So a header has nothing of a path or a number in it,
 * and has either two columns or a usual word for the first. */
bool is_header(const char *line) {
    size_t column = 0;
    return strpbrk(line, "0123456789./\\") == NULL &&
           (strpbrk(line, "\t,;") != NULL || strncmp(line, "sep=", 4) == 0 ||
            find_column(line, ',', FILE_WORDS, &column));
}

/* As in "delay_ms" or "Duration (s)". 0 if it names none. */
static double unit_in(const char *header) {
    double unit = 0;
    for (const char *at = header; *at != '\0' && unit == 0; at++) {
        const char *word = at;
        unit = at == header || strchr(" \t,;\"_-([", at[-1]) != NULL ? read_time_unit(&word) : 0;
    }
    return unit;
}

list_columns read_header(const char *line) {
    list_columns columns = {.separator = line[strcspn(line, "\t,;")], .unit = unit_in(line)};
    if (!find_column(line, columns.separator, FILE_WORDS, &columns.file) ||
        !find_column(line, columns.separator, DELAY_WORDS, &columns.delay)) {
        columns.separator = '\0';
    }
    return columns;
}

/* Where commas do not part the columns, one in a delay is a decimal point. */
char *pick_columns(const list_columns *columns, const char *row) {
    const cell file = cell_at(row, columns->separator, columns->file);
    const cell delay = cell_at(row, columns->separator, columns->delay);
    if (columns->separator == '\0' || row[strspn(row, " \t")] == '#' || file.text == NULL ||
        delay.text == NULL) {
        return format_text("%s", row);
    }
    char *picked = format_text("%.*s\t%.*s", file.length, file.text, delay.length, delay.text);
    char *comma = strchr(picked + file.length, ',');
    if (comma != NULL && columns->separator != ',') {
        *comma = '.';
    }
    return picked;
}
