/* Lists of frames and colours, as people type them. */
#include "base/numbers.h"
#include "lzgif/edit.h"

static void skip_spaces(const char **text) {
    while (**text == ' ') {
        ++*text;
    }
}

static bool skip(const char **text, char wanted) {
    const bool is_there = **text == wanted;
    *text += is_there;
    skip_spaces(text);
    return is_there;
}

/* `word` is in small letters, and the text may have capitals. */
static bool skip_word(const char **text, const char *word) {
    size_t length = 0;
    while (word[length] != '\0' && ((*text)[length] | ('a' - 'A')) == word[length]) {
        length++;
    }
    *text += word[length] == '\0' ? length : 0;
    return word[length] == '\0';
}

static bool read_number(const char **text, uint32_t *number) {
    const char *start = *text;
    if (skip_word(text, "last")) {
        *number = LZGIF_LAST_FRAME;
        return true;
    }
    int64_t value = 0;
    for (; **text >= '0' && **text <= '9' && value < LZGIF_LAST_FRAME; ++*text) {
        value = 10 * value + (**text - '0');
    }
    *number = saturate_u32(value);
    return *text > start && value < LZGIF_LAST_FRAME;
}

static bool read_range(const char **text, lzgif_frame_range *range) {
    skip_spaces(text);
    if (!read_number(text, &range->first)) {
        return false;
    }
    skip_spaces(text);
    range->last = range->first;
    if (skip(text, '-')) {
        range->last = LZGIF_LAST_FRAME;
        if (**text != '\0' && **text != ',' && !read_number(text, &range->last)) {
            return false;
        }
    }
    skip_spaces(text);
    return range->first <= range->last;
}

size_t lzgif_parse_frame_list(const char *text, lzgif_frame_range *ranges, size_t capacity) {
    size_t count = 0;
    do {
        lzgif_frame_range range;
        if (text == NULL || !read_range(&text, &range)) {
            return 0;
        }
        if (count < capacity) {
            ranges[count] = range;
        }
        count++;
    } while (skip(&text, ','));
    return *text == '\0' ? count : 0;
}

/* -1 if it is no digit. */
static int32_t hexadecimal_digit(char character) {
    const int32_t letter = character | ('a' - 'A');
    return character >= '0' && character <= '9' ? character - '0'
           : letter >= 'a' && letter <= 'f'     ? letter - 'a' + 10
                                                : -1;
}

bool lzgif_parse_color(const char *text, uint8_t *rgb) {
    static const char NAMES[][2][8] = {{"black", "000"},   {"white", "fff"},  {"gray", "808080"},
                                       {"grey", "808080"}, {"red", "f00"},    {"green", "008000"},
                                       {"blue", "00f"},    {"yellow", "ff0"}, {"cyan", "0ff"},
                                       {"magenta", "f0f"}};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const char *rest = text;
        text = skip_word(&rest, NAMES[i][0]) && *rest == '\0' ? NAMES[i][1] : text;
    }
    text += *text == '#';
    size_t length = 0;
    while (hexadecimal_digit(text[length]) >= 0) {
        length++;
    }
    if (text[length] != '\0' || (length != 3 && length != 6)) {
        return false;
    }
    const size_t digits = length / 3;
    for (size_t k = 0; k < 3; k++, text += digits) {
        rgb[k] = saturate_u8(16 * hexadecimal_digit(text[0]) + hexadecimal_digit(text[digits - 1]));
    }
    return true;
}
