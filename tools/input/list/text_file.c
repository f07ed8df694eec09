#include "input/list/text_file.h"

#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* Without a byte order mark, UTF-16 shows by the zeros of its first letters. */
encoding encoding_of(const uint8_t *head, size_t size) {
    if (size < 4) {
        return BYTES;
    }
    if (load_be16(head) == 0xFFFE || (head[0] != 0 && head[1] == 0 && head[3] == 0)) {
        return UTF_16_LITTLE;
    }
    return load_be16(head) == 0xFEFF || (head[0] == 0 && head[1] != 0 && head[2] == 0) ? UTF_16_BIG
                                                                                       : BYTES;
}

static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t FROM_0X80[] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

static size_t unit_size(encoding form) {
    return form >= UTF_16_LITTLE ? 2 : 1;
}

static uint32_t unit_at(const uint8_t *bytes, encoding form) {
    return form == UTF_16_BIG      ? load_be16(bytes)
           : form == UTF_16_LITTLE ? bytes[0] + 256U * bytes[1]
                                   : from_windows_1252(bytes[0]);
}

bool looks_like_text(const input_file *input) {
    const encoding form = encoding_of(input->head, input->head_size);
    for (size_t i = 0; i + unit_size(form) <= input->head_size; i += unit_size(form)) {
        const uint32_t unit = unit_at(input->head + i, form);
        if (unit < ' ' && unit != '\t' && unit != '\n' && unit != '\r') {
            return false;
        }
    }
    return true;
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

char *to_utf8(const uint8_t *bytes, size_t size, encoding form) {
    byte_list text = {0};
    const size_t step = unit_size(form);
    for (size_t i = 0; i + step <= size; i += step) {
        uint32_t character = unit_at(bytes + i, form);
        if (character >> 10 == 0xD800 >> 10 && i + 2 * step <= size) {
            i += step;
            character =
                0x10000 + ((character & 0x3FFU) << 10 | (unit_at(bytes + i, form) & 0x3FFU));
        }
        if (character == 0) {
            continue; /* as padding, it would end the text early */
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

char *repair_text(const char *text) {
    const void *bytes = text;
    return to_utf8(bytes, strlen(text), is_utf8(text) ? BYTES : LATIN_1);
}

char *read_text(input_file *input) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    const size_t mark_size = strlen(BYTE_ORDER_MARK);
    byte_list bytes = {0};
    char *text = input_read_all(input, &bytes)
                     ? to_utf8(bytes.bytes, bytes.size, encoding_of(bytes.bytes, bytes.size))
                     : NULL;
    free(bytes.bytes);
    /* Files that were joined, or converted twice, have more than the first. */
    char *kept = text;
    for (const char *at = text; at != NULL; *kept++ = *at, at = *at != '\0' ? at + 1 : NULL) {
        while (starts_with(at, BYTE_ORDER_MARK)) {
            at += mark_size;
        }
    }
    return text;
}

char *take_line(char **text) {
    char *line = *text;
    char *end = line + strcspn(line, "\r\n");
    if (*line == '\0') {
        return NULL;
    }
    *text = end + (*end != '\0') + (strncmp(end, "\r\n", 2) == 0);
    *end = '\0';
    return line;
}
