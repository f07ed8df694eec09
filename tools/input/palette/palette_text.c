/* A line holds three decimal levels, or hexadecimal colours, and then perhaps a name. Any other
 * line is an error unless it is plainly a header or a comment, so that no slip loses a colour. */
#include "input/palette/palette_text.h"

#include "input/list/text_file.h"
#include "support/values.h"

#include <stdlib.h>
#include <strings.h>

/* With the quotes of spreadsheets and the bytes of a no-break space. */
static const char SEPARATORS[] = " \t,;\"'\xC2\xA0";
static const char HEX_DIGITS[] = "0123456789abcdefABCDEF";

/* After its first line, Paint Shop Pro's has a version and a count. */
enum { JASC_HEADER_LINES = 3 };

typedef struct palette_reader {
    const char *name;
    color_list *colors;
    size_t line_number;
    size_t header_end; /* a line number */
    bool is_gimp;      /* which has decimal levels only */
} palette_reader;

static bool begins(const char *line, const char *start) {
    return strncasecmp(line, start, strlen(start)) == 0;
}

static bool ends_word(const char *text) {
    return strchr(SEPARATORS, *text) != NULL;
}

static bool read_levels(const char *text, uint8_t rgb[3]) {
    for (size_t k = 0; k < 3; k++) {
        uint32_t level = 0;
        text += strspn(text, SEPARATORS);
        if (strspn(text, "0123456789") > 3 || !read_count(&text, 0, UINT8_MAX, &level) ||
            !ends_word(text)) {
            return false;
        }
        rgb[k] = level & 0xFFU;
    }
    return true;
}

/* Of eight digits, CSS puts alpha last, after a #, and Paint.NET first. Three need their #, since
 * they could be a word or a number. */
static bool read_hex(const char **text, uint8_t rgb[3]) {
    const bool has_hash = **text == '#';
    const char *digits = *text + (has_hash ? 1 : begins(*text, "0x") ? 2 : 0);
    const size_t length = strspn(digits, HEX_DIGITS);
    if (!ends_word(digits + length) || !(length == 6 || length == 8 || (length == 3 && has_hash))) {
        return false;
    }
    char word[sizeof "rrggbb"] = {0};
    memcpy(word, digits + (length == 8 && !has_hash ? 2 : 0), smaller(length, 6));
    optional_color color;
    parse_color(NULL, word, &color);
    memcpy(rgb, color.rgb, sizeof color.rgb);
    *text = digits + length + strspn(digits + length, " \t,\"'");
    return true;
}

static bool add(const palette_reader *reader, const uint8_t rgb[3]) {
    return add_color(reader->colors, rgb) ||
           FAIL(reader->name, "line %zu: a palette holds 256 colours at most", reader->line_number);
}

/* A column's title, as a spreadsheet saves it. */
static bool is_title(const palette_reader *reader, const char *line) {
    return reader->colors->count == 0 && strpbrk(line, "#0123456789") == NULL &&
           (begins(line, "hex") || begins(line, "colo") || begins(line, "r,g,b") ||
            begins(line, "rgb"));
}

static bool is_remark(palette_reader *reader, const char *line) {
    if (reader->colors->count == 0 && begins(line, "JASC-PAL")) {
        reader->header_end = reader->line_number + JASC_HEADER_LINES - 1;
    }
    const bool opens_gimp = begins(line, "GIMP Palette");
    reader->is_gimp |= opens_gimp;
    if (reader->is_gimp) {
        return opens_gimp || line[0] == '#' || begins(line, "Name:") || begins(line, "Columns:") ||
               begins(line, "Channels:");
    }
    return reader->line_number <= reader->header_end || begins(line, "//") ||
           (line[0] == '#' && strchr(" \t#", line[1]) != NULL) || is_title(reader, line);
}

/* A name such as "decade" could pass for a colour, so further ones need a # or a numeral. */
static bool is_further_color(const char *text) {
    return text[0] == '#' || strcspn(text, "0123456789") < strcspn(text, SEPARATORS) ||
           strncasecmp(text, "ffffff", 6) == 0;
}

static bool read_line(palette_reader *reader, const char *whole) {
    const char *line = whole + strspn(whole, SEPARATORS);
    if (line[0] == '\0' || whole[strspn(whole, " \t")] == ';' || is_remark(reader, line)) {
        return true;
    }
    uint8_t rgb[3];
    if (read_levels(line, rgb)) {
        return add(reader, rgb);
    }
    if (reader->is_gimp || !read_hex(&line, rgb)) {
        return FAIL(reader->name, "line %zu: '%.40s' is no colour such as %s", reader->line_number,
                    line, reader->is_gimp ? "30 144 255" : "#1e90ff or 30 144 255");
    }
    bool is_added = add(reader, rgb);
    while (is_added && is_further_color(line) && read_hex(&line, rgb)) {
        is_added = add(reader, rgb);
    }
    return is_added;
}

bool read_palette_text(input_file *input, color_list *colors) {
    char *text = read_text(input);
    bool is_read = text != NULL;
    palette_reader reader = {.name = input->name, .colors = colors};
    char *rest = text;
    for (const char *line = NULL; is_read && (line = take_line(&rest)) != NULL;) {
        reader.line_number++;
        is_read = read_line(&reader, line);
    }
    free(text);
    return is_read && (colors->count > 0 || FAIL(input->name, "the palette has no colours"));
}
