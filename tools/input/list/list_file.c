/* A text file with a path, and perhaps a delay, on each line. The first may name the columns. */
#include "input/list/file_list.h"
#include "input/list/list_columns.h"
#include "input/list/text_file.h"
#include "input/signatures.h"
#include "support/text.h"
#include "support/values.h"
#include "system/paths.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char SPACE[] = " \t";
static const char SEPARATORS[] = " \t,;";
/* Less is likely a slip: seconds without their unit, or 1.500 for 1500. */
static const double SHORTEST_BARE_DELAY = 0.01;

/* Whoever converts uploads must not have one of them name other files. */
static bool poses_as_media(const input_file *input) {
    return has_media_ending(input->name) || (input_starts_with(input, "#EXTM3U", 7) &&
                                             strcasecmp(extension_of(input->name), "m3u") != 0);
}

bool looks_like_list_file(const input_file *input) {
    return looks_like_text(input) && foreign_format_name(input) == NULL && !poses_as_media(input);
}

static char *trim(char *text, const char *unwanted) {
    text += strspn(text, SPACE);
    for (size_t length = strlen(text); length > 0 && strchr(unwanted, text[length - 1]) != NULL;) {
        text[--length] = '\0';
    }
    return text;
}

static char *if_it_exists(char *path) {
    if (facts_of_path(path).exists) {
        return path;
    }
    free(path);
    return NULL;
}

/* Beside the list, or else from the working folder. Null if it is nowhere. */
static char *locate(const char *name, const char *list_name) {
    const size_t length = strlen(name);
    const bool is_quoted =
        length >= 2 && (name[0] == '"' || name[0] == '\'') && name[length - 1] == name[0];
    const int folder_length =
        strspn(name + is_quoted, PATH_SEPARATORS) > 0 ? 0 : (int)(base_name(list_name) - list_name);
    char *found = NULL;
    for (encoding form = BYTES; form <= LATIN_1 && found == NULL && length > 0; form++) {
        char *plain =
            to_utf8((const uint8_t *)name + is_quoted, length - 2 * (size_t)is_quoted, form);
        found = if_it_exists(format_text("%.*s%s", folder_length, list_name, plain));
        found = found != NULL
                    ? found
                    : if_it_exists(format_text("%s%s", is_dash(plain) ? "./" : "", plain));
        free(plain);
    }
    return found;
}

typedef struct list_reader {
    file_list *list;
    const char *name;
    size_t line_number;
    size_t old_count; /* of the list, before this file */
    list_columns columns;
} list_reader;

/* The start of the word that ends at `end`. */
static char *word_before(const char *line, char *end) {
    while (end > line && strchr(SEPARATORS, end[-1]) == NULL) {
        end--;
    }
    return end;
}

/* In seconds, or -1 if the text is no delay. Spreadsheets may put it in quotes. */
static double read_delay(const char *text, double bare_unit) {
    const char *rest = text + (text[0] == '"');
    double seconds = 0;
    const bool is_read = read_time(&rest, bare_unit, &seconds);
    return is_read && strcmp(rest, text[0] == '"' ? "\"" : "") == 0 ? seconds : -1;
}

/* Cuts a delay off the line's end, if it has one. Its unit may be a word of its own. */
static bool take_delay(const list_reader *reader, char *line, double *seconds) {
    const double bare_unit = reader->columns.unit > 0 ? reader->columns.unit : IN_MILLISECONDS;
    char *text = word_before(line, line + strlen(line));
    const bool has_unit = strpbrk(text, "sSnN") != NULL || reader->columns.unit > 0;
    if (text > line && isalpha((unsigned char)text[0])) {
        text = word_before(line, text - 1);
    }
    const double delay = text > line ? read_delay(text, bare_unit) : -1;
    if (delay == 0) {
        return FAIL(reader->name, "line %zu: a delay must be more than 0", reader->line_number);
    }
    if (delay > 0 && delay < SHORTEST_BARE_DELAY && !has_unit) {
        return FAIL(reader->name, "line %zu: the delay %s needs a unit, ms or s",
                    reader->line_number, text);
    }
    if (delay > 0) {
        *seconds = delay;
        *text = '\0';
    }
    return true;
}

/* What follows the name of a file on the line, or null if it starts with none. */
static const char *after_a_name(const list_reader *reader, const char *line) {
    for (size_t length = smaller(strlen(line), FILENAME_MAX); length-- > 1;) {
        char *name = format_text("%.*s", (int)length, line);
        char *path = strchr(SEPARATORS, line[length]) != NULL ? locate(name, reader->name) : NULL;
        const bool is_file = path != NULL && !is_folder(path);
        free(name);
        free(path);
        if (is_file) {
            return line + length + strspn(line + length, SEPARATORS);
        }
    }
    return NULL;
}

static bool refuse_line(const list_reader *reader, const char *line) {
    const char *rest = after_a_name(reader, line);
    return rest != NULL
               ? FAIL(reader->name, "line %zu: '%.200s' is no delay such as 100 (ms) or 2s",
                      reader->line_number, rest)
               : FAIL(reader->name,
                      "line %zu: read as a list of frames, but there is no file '%.200s'",
                      reader->line_number, line);
}

/* A name may end in a number, so the whole line is tried first. */
static bool add_line(list_reader *reader, char *line, excerpt part) {
    listed_file file = {locate(line, reader->name), 0, true, part};
    if (file.path == NULL) {
        line = trim(line, SEPARATORS);
        if (line[0] == '\0' || line[0] == '#') {
            return true;
        }
        if (!take_delay(reader, line, &file.seconds)) {
            return false;
        }
        file.path = locate(trim(line, SEPARATORS), reader->name);
    }
    if (file.path != NULL) {
        add_file(reader->list, file);
    } else if (reader->list->count == reader->old_count && file.seconds == 0 && is_header(line)) {
        reader->columns = read_header(line);
    } else {
        return refuse_line(reader, line);
    }
    return true;
}

static bool add_row(list_reader *reader, const char *line) {
    excerpt part = {0};
    const char *column = read_excerpt_columns(&reader->columns, line, &part);
    if (column != NULL) {
        return FAIL(reader->name, "line %zu: its %s has to be a time such as 2.5, 500ms or 1:30",
                    reader->line_number, column);
    }
    char *row = pick_columns(&reader->columns, line);
    const bool is_added = add_line(reader, trim(row, SPACE), part);
    free(row);
    return is_added;
}

bool read_list_file(file_list *list, input_file *input) {
    char *text = read_text(input);
    bool is_read = text != NULL;
    list_reader reader = {.list = list, .name = input->name, .old_count = list->count};
    char *rest = text;
    for (char *line = NULL; is_read && (line = take_line(&rest)) != NULL;) {
        reader.line_number++;
        is_read = add_row(&reader, line);
    }
    free(text);
    return is_read &&
           (list->count > reader.old_count || FAIL(input->name, "the list names no frames"));
}
