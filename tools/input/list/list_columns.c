#include "input/list/list_columns.h"

#include "lzgif/encoder.h"
#include "support/memory.h"
#include "support/values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The likeliest word comes first: a column called "frame" may only number the rows. */
static const char *const FILE_WORDS[] = {"file", "path", "image", "picture", "video",
                                         "clip", "name", "frame", NULL};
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

static time_column find_time(const char *header, char separator, const char *const *words) {
    time_column column = {0};
    column.is_there = find_column(header, separator, words, &column.number);
    if (column.is_there) {
        const cell name = cell_at(header, separator, column.number);
        char *text = format_text("%.*s", name.length, name.text);
        column.unit = unit_in(text);
        free(text);
    }
    return column;
}

list_columns read_header(const char *line) {
    list_columns columns = {.separator = line[strcspn(line, "\t,;")], .unit = unit_in(line)};
    const char separator = columns.separator;
    columns.start = find_time(line, separator, (const char *[]){"start", NULL});
    columns.length = find_time(line, separator, (const char *[]){"duration", "length", NULL});
    columns.end = find_time(line, separator, (const char *[]){"end", "stop", NULL});
    columns.delay = find_time(
        line, separator, columns.start.is_there ? (const char *[]){"delay", NULL} : DELAY_WORDS);
    columns.unit = columns.start.is_there ? columns.delay.unit : columns.unit;
    if (!find_column(line, separator, FILE_WORDS, &columns.file) ||
        !(columns.delay.is_there || columns.start.is_there)) {
        columns.separator = '\0';
    }
    return columns;
}

static bool has_cells(const list_columns *columns, const char *row) {
    return columns->separator != '\0' && row[strspn(row, " \t")] != '#' &&
           cell_at(row, columns->separator, columns->file).text != NULL;
}

/* Without its quotes, and "" if it is not there. A comma inside a cell is a decimal point, unless
 * commas also part the columns. */
static char *time_in(const list_columns *columns, const char *row, time_column column) {
    cell time = column.is_there ? cell_at(row, columns->separator, column.number) : (cell){0};
    while (time.length > 0 && strchr("\" \t", time.text[time.length - 1]) != NULL) {
        time.length--;
    }
    const bool is_quoted = time.length > 0 && time.text[0] == '"';
    char *text =
        format_text("%.*s", time.length - is_quoted, time.length > 0 ? time.text + is_quoted : "");
    char *comma = strchr(text, ',');
    if (comma != NULL && columns->separator != ',') {
        *comma = '.';
    }
    return text;
}

char *pick_columns(const list_columns *columns, const char *row) {
    if (!has_cells(columns, row) ||
        (!columns->start.is_there &&
         cell_at(row, columns->separator, columns->delay.number).text == NULL)) {
        return format_text("%s", row);
    }
    const cell file = cell_at(row, columns->separator, columns->file);
    char *delay = time_in(columns, row, columns->delay);
    char *picked = format_text("%.*s\t%s", file.length, file.text, delay);
    free(delay);
    return picked;
}

/* As for --start, a bare number is in seconds. An empty cell leaves the value as it is. */
static bool read_time_in(const list_columns *columns, const char *row, time_column column,
                         double least, double *seconds) {
    const value_form form = {.least = least, .most = LZGIF_MAX_DURATION_US / 1e6};
    char *text = time_in(columns, row, column);
    const char *rest = text;
    const bool is_read =
        text[0] == '\0' || (column.unit > 0 && strchr(text, ':') == NULL
                                ? read_time(&rest, column.unit, seconds) && *rest == '\0' &&
                                      *seconds >= form.least && *seconds <= form.most
                                : parse_time(&form, text, seconds));
    free(text);
    return is_read;
}

const char *read_excerpt_columns(const list_columns *columns, const char *row, excerpt *part) {
    const double shortest = 0.001;
    double end = 0;
    if (!columns->start.is_there || !has_cells(columns, row)) {
        return NULL;
    }
    part->is_given = true;
    if (!read_time_in(columns, row, columns->start, 0, &part->start)) {
        return "start";
    }
    if (!read_time_in(columns, row, columns->end, part->start + shortest, &end)) {
        return "end, after its start,";
    }
    part->length = fmax(end - part->start, 0);
    return read_time_in(columns, row, columns->length, shortest, &part->length) ? NULL : "duration";
}
