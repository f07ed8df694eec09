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
    static const char *const ENDINGS[] = {"mp4",  "m4v",  "mov",  "mkv",  "webm", "avi", "flv",
                                          "ts",   "mts",  "mpg",  "mpeg", "wmv",  "ogv", "3gp",
                                          "gif",  "png",  "jpg",  "jpeg", "webp", "bmp", "tif",
                                          "tiff", "heic", "avif", "m3u8"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        if (strcasecmp(extension_of(input->name), ENDINGS[i]) == 0) {
            return true;
        }
    }
    return input_starts_with(input, "#EXTM3U", 7) &&
           strcasecmp(extension_of(input->name), "m3u") != 0;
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

/* A name may end in a number, so the whole line is tried first. */
static bool add_line(list_reader *reader, char *line) {
    listed_file file = {locate(line, reader->name), 0, true};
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
        return FAIL(reader->name,
                    "line %zu: read as a list of frames, but there is no file '%.200s'",
                    reader->line_number, line);
    }
    return true;
}

bool read_list_file(file_list *list, input_file *input) {
    char *text = read_text(input);
    bool is_read = text != NULL;
    list_reader reader = {.list = list, .name = input->name, .old_count = list->count};
    char *rest = text;
    for (char *line = NULL; is_read && (line = take_line(&rest)) != NULL;) {
        reader.line_number++;
        char *row = pick_columns(&reader.columns, line);
        is_read = add_line(&reader, trim(row, SPACE));
        free(row);
    }
    free(text);
    return is_read &&
           (list->count > reader.old_count || FAIL(input->name, "the list names no frames"));
}
