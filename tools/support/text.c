#include "support/text.h"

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

/* Controls, line separators, and the marks that reorder the text around them. */
static bool is_disruptive(uint32_t character) {
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

void print_for_terminal(FILE *stream, const void *text, size_t size) {
    const uint8_t *bytes = text;
    for (size_t i = 0; i < size;) {
        uint32_t character = 0;
        const size_t length = read_character(bytes + i, size - i, &character);
        if (length == 0 || is_disruptive(character)) {
            fprintf(stream, "\\x%02x", bytes[i++]);
        } else {
            fwrite(bytes + i, 1, length, stream);
            i += length;
        }
    }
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
