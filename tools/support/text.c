#include "support/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdbool.h>
#include <string.h>

/* The length of the valid UTF-8 sequence at the start, or 0. */
static size_t read_character(const uint8_t *bytes, size_t size, uint32_t *character) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = bytes[0];
    *character = lead;
    if (lead < 0x80) {
        return 1;
    }
    const size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC0 || lead > 0xF4 || length > size) {
        return 0;
    }
    uint32_t value = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < LEAST[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *character = value;
    return length;
}

bool is_utf8(const char *text) {
    const void *bytes = text;
    const uint8_t *at = bytes;
    uint32_t character = 0;
    for (size_t left = strlen(text), length = 1; left > 0 && length > 0; left -= length) {
        length = read_character(at, left, &character);
        at += length;
    }
    return *at == 0;
}

/* Controls, line separators, and the marks that reorder the text around them. */
static bool is_disruptive(uint32_t character) {
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

/* The length of the first character, or 0 if its first byte has to be escaped. */
static size_t harmless_length(const uint8_t *bytes, size_t size) {
    uint32_t character = 0;
    const size_t length = read_character(bytes, size, &character);
    return is_disruptive(character) ? 0 : length;
}

static void print_escaped(FILE *stream, const uint8_t *bytes, size_t size, bool doubles_quotes) {
    for (size_t i = 0; i < size;) {
        const size_t end = i + harmless_length(bytes + i, size - i);
        if (end == i) {
            fprintf(stream, "\\x%02x", bytes[i++]);
        } else if (doubles_quotes && bytes[i] == '"') {
            fputc('"', stream);
        }
        for (; i < end; i++) {
            fputc(bytes[i], stream);
        }
    }
}

void print_for_terminal(FILE *stream, const void *text, size_t size) {
    print_escaped(stream, text, size, false);
}

size_t terminal_width(const void *text, size_t size) {
    const uint8_t *bytes = text;
    size_t width = 0;
    for (size_t i = 0; i < size;) {
        const size_t length = harmless_length(bytes + i, size - i);
        width += length > 0 ? 1 : sizeof "\\x00" - 1;
        i += length > 0 ? length : 1;
    }
    return width;
}

void print_csv_field(FILE *stream, const void *text, size_t size) {
    const uint8_t *bytes = text;
    bool is_word = true;
    for (size_t i = 0; i < size; i++) {
        is_word &= isalnum(bytes[i]) || (i > 0 && bytes[i] == '-');
    }
    fputs(is_word ? "" : strchr("=+-@ ", bytes[0]) != NULL ? "\"'" : "\"", stream);
    print_escaped(stream, bytes, size, true);
    fputs(is_word ? "" : "\"", stream);
}

void print_json_string(FILE *stream, const void *text, size_t size) {
    const uint8_t *bytes = text;
    fputc('"', stream);
    for (size_t i = 0; i < size;) {
        uint32_t character = 0;
        const size_t length = read_character(bytes + i, size - i, &character);
        if (length == 0 || is_disruptive(character) || character == '<') {
            fprintf(stream, "\\u%04" PRIx32, character);
        } else {
            fputs(character == '"' || character == '\\' ? "\\" : "", stream);
            fwrite(bytes + i, 1, length, stream);
        }
        i += length > 0 ? length : 1;
    }
    fputc('"', stream);
}

size_text describe_size(uint64_t bytes) {
    static const char *const UNITS[] = {"kB", "MB", "GB", "TB"};
    size_text size;
    if (bytes < 1000) {
        snprintf(size.text, sizeof size.text, "%" PRIu64 " byte%s", bytes, plural(bytes));
        return size;
    }
    double value = (double)bytes / 1000;
    size_t unit = 0;
    for (; value >= 999.5 && unit + 1 < COUNT_OF(UNITS); unit++) {
        value /= 1000;
    }
    snprintf(size.text, sizeof size.text, "%.3g %s", value, UNITS[unit]);
    return size;
}

void print_file_names_json(const char *input, const char *output) {
    fputs("{\"input\":", stdout);
    print_json_string(stdout, input, strlen(input));
    fputs(",\"output\":", stdout);
    print_json_string(stdout, output, strlen(output));
}

char *take_word(char **text) {
    char *word = *text + strspn(*text, " ");
    char *end = word + strcspn(word, " ");
    *text = end + (*end != '\0');
    *end = '\0';
    return end > word ? word : NULL;
}
