/* A text file with a path, and perhaps a delay in milliseconds, on each line. */
#include "input/file_list.h"
#include "input/source.h"
#include "support/paths.h"
#include "support/values.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char SPACE[] = " \t";
static const char SEPARATORS[] = " \t,;";
/* Less is likely a slip: seconds without their unit, or 1.500 for 1500. */
static const double SHORTEST_BARE_DELAY = 0.01;

typedef enum encoding { BYTES, LATIN_1, UTF_16_LITTLE, UTF_16_BIG } encoding;

/* Without a byte order mark, UTF-16 shows by the zeros of its first letters. */
static encoding encoding_of(const uint8_t *head, size_t size) {
    if (size < 4) {
        return BYTES;
    }
    if (load_be16(head) == 0xFFFE || (head[0] != 0 && head[1] == 0 && head[3] == 0)) {
        return UTF_16_LITTLE;
    }
    return load_be16(head) == 0xFEFF || (head[0] == 0 && head[1] != 0 && head[2] == 0) ? UTF_16_BIG
                                                                                       : BYTES;
}

static size_t unit_size(encoding form) {
    return form >= UTF_16_LITTLE ? 2 : 1;
}

static uint32_t unit_at(const uint8_t *bytes, encoding form) {
    return form == UTF_16_BIG      ? load_be16(bytes)
           : form == UTF_16_LITTLE ? bytes[0] + 256U * bytes[1]
                                   : bytes[0];
}

bool looks_like_list_file(const input_file *input) {
    const encoding form = encoding_of(input->head, input->head_size);
    for (size_t i = 0; i + unit_size(form) <= input->head_size; i += unit_size(form)) {
        const uint32_t unit = unit_at(input->head + i, form);
        if (unit < ' ' && unit != '\t' && unit != '\n' && unit != '\r') {
            return false;
        }
    }
    return foreign_format_name(input) == NULL;
}

static void append_utf8(byte_list *text, uint32_t character) {
    const uint32_t more = 0U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    uint8_t *bytes = list_extend(text, 1 + more);
    const uint32_t lead = more == 0 ? character : 0xFF80U >> more | character >> (6 * more);
    bytes[0] = lead & 0xFFU;
    for (uint32_t i = 1; i <= more; i++) {
        bytes[i] = (0x80U | ((character >> (6 * (more - i))) & 0x3FU)) & 0xFFU;
    }
}

/* The caller frees it. */
static char *to_utf8(const uint8_t *bytes, size_t size, encoding form) {
    byte_list text = {0};
    const size_t step = unit_size(form);
    for (size_t i = 0; i + step <= size; i += step) {
        uint32_t character = unit_at(bytes + i, form);
        if (character >> 10 == 0xD800 >> 10 && i + 2 * step <= size) {
            i += step;
            character =
                0x10000 + ((character & 0x3FFU) << 10 | (unit_at(bytes + i, form) & 0x3FFU));
        }
        if (form == BYTES) {
            list_append(&text, bytes + i, 1);
        } else {
            append_utf8(&text, character);
        }
    }
    append_utf8(&text, 0);
    return list_items(&text);
}

static char *trim(char *text, const char *unwanted) {
    text += strspn(text, SPACE);
    for (size_t length = strlen(text); length > 0 && strchr(unwanted, text[length - 1]) != NULL;) {
        text[--length] = '\0';
    }
    return text;
}

static char *if_it_exists(char *path) {
    if (access(path, F_OK) == 0) {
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
    const int folder_length = name[is_quoted] == '/' ? 0 : (int)(base_name(list_name) - list_name);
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

static size_t last_word_at(const char *line) {
    size_t start = strlen(line);
    while (start > 0 && strchr(SEPARATORS, line[start - 1]) == NULL) {
        start--;
    }
    return start;
}

/* In seconds, or -1 if the word is no delay. Spreadsheets may put it in quotes. */
static double read_delay(const char *word) {
    const char *unit = word + (word[0] == '"');
    double value = 0;
    if (!read_decimal(&unit, &value)) {
        return -1;
    }
    const size_t unit_length = strncmp(unit, "ms", 2) == 0 ? 2 : *unit == 's';
    if (strcmp(unit + unit_length, word[0] == '"' ? "\"" : "") != 0) {
        return -1;
    }
    return unit_length == 1 ? value : value / 1000;
}

/* Cuts a delay off the line's end, if it has one. */
static bool take_delay(char *line, double *seconds, const char *list_name, size_t number) {
    char *word = line + last_word_at(line);
    const double delay = word > line ? read_delay(word) : -1;
    if (delay == 0) {
        return FAIL(list_name, "line %zu: a delay must be more than 0", number);
    }
    if (delay > 0 && delay < SHORTEST_BARE_DELAY && strchr(word, 's') == NULL) {
        return FAIL(list_name, "line %zu: the delay %s needs a unit, ms or s", number, word);
    }
    if (delay > 0) {
        *seconds = delay;
        *word = '\0';
    }
    return true;
}

/* A name may end in a number, so the whole line is tried first. */
static bool add_line(file_list *list, char *line, const char *list_name, size_t number) {
    listed_file file = {locate(line, list_name), 0, true};
    if (file.path == NULL) {
        line = trim(line, SEPARATORS);
        if (line[0] == '\0' || line[0] == '#') {
            return true;
        }
        if (!take_delay(line, &file.seconds, list_name, number)) {
            return false;
        }
        file.path = locate(trim(line, SEPARATORS), list_name);
    }
    if (file.path == NULL) {
        return FAIL(list_name, "line %zu: read as a list of frames, but there is no file '%.200s'",
                    number, line);
    }
    add_file(list, file);
    return true;
}

bool read_list_file(file_list *list, input_file *input) {
    byte_list bytes = {0};
    bool is_read = input_read_all(input, &bytes);
    char *text = to_utf8(bytes.bytes, bytes.size, encoding_of(bytes.bytes, bytes.size));
    const size_t old_count = list->count;
    char *line = text + (strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    for (size_t number = 1; is_read && *line != '\0'; number++) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (*end != '\0') + (strncmp(end, "\r\n", 2) == 0);
        *end = '\0';
        is_read = add_line(list, trim(line, SPACE), input->name, number);
        line = next;
    }
    free(text);
    free(bytes.bytes);
    return is_read && (list->count > old_count || FAIL(input->name, "the list names no frames"));
}
