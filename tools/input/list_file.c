/* A text file with a path, and perhaps a delay, on each line. The first may name the columns. */
#include "input/file_list.h"
#include "input/source.h"
#include "support/paths.h"
#include "support/text.h"
#include "support/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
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
    const encoding form = encoding_of(input->head, input->head_size);
    for (size_t i = 0; i + unit_size(form) <= input->head_size; i += unit_size(form)) {
        const uint32_t unit = unit_at(input->head + i, form);
        if (unit < ' ' && unit != '\t' && unit != '\n' && unit != '\r') {
            return false;
        }
    }
    return foreign_format_name(input) == NULL && !poses_as_media(input);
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

typedef struct list_reader {
    file_list *list;
    const char *name;
    size_t line_number;
    size_t old_count;   /* of the list, before this file */
    double header_unit; /* of bare delays, or 0 */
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
    const double bare_unit = reader->header_unit > 0 ? reader->header_unit : IN_MILLISECONDS;
    char *text = word_before(line, line + strlen(line));
    const bool has_unit = strpbrk(text, "sSnN") != NULL || reader->header_unit > 0;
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

/* A missing frame must not pass for a header. So a header has nothing of a path or a number in it,
 * and has either two columns or a usual word for the first. */
static bool is_header(const char *line) {
    static const char *const WORDS[] = {"file", "name", "path", "image", "picture", "frame"};
    bool has_columns = strpbrk(line, "\t,;") != NULL || strncmp(line, "sep=", 4) == 0;
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        has_columns |= strncasecmp(line + (line[0] == '"'), WORDS[i], strlen(WORDS[i])) == 0;
    }
    return has_columns && strpbrk(line, "0123456789./\\") == NULL;
}

/* As in "delay_ms" or "Duration (s)". 0 if it names none. */
static double unit_in_header(const char *line) {
    double unit = 0;
    for (const char *at = line + 1; at[-1] != '\0' && unit == 0; at++) {
        const char *word = at;
        unit = strchr(" \t,;\"_-([", at[-1]) != NULL ? read_time_unit(&word) : 0;
    }
    return unit;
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
        reader->header_unit = unit_in_header(line);
    } else {
        return FAIL(reader->name,
                    "line %zu: read as a list of frames, but there is no file '%.200s'",
                    reader->line_number, line);
    }
    return true;
}

bool read_list_file(file_list *list, input_file *input) {
    byte_list bytes = {0};
    bool is_read = input_read_all(input, &bytes);
    char *text = to_utf8(bytes.bytes, bytes.size, encoding_of(bytes.bytes, bytes.size));
    list_reader reader = {.list = list, .name = input->name, .old_count = list->count};
    char *line = text + (strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    while (is_read && *line != '\0') {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (*end != '\0') + (strncmp(end, "\r\n", 2) == 0);
        *end = '\0';
        reader.line_number++;
        is_read = add_line(&reader, trim(line, SPACE));
        line = next;
    }
    free(text);
    free(bytes.bytes);
    return is_read &&
           (list->count > reader.old_count || FAIL(input->name, "the list names no frames"));
}
