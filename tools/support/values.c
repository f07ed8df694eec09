#include "support/values.h"

#include "support/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char NO_BREAK_SPACE[] = "\xC2\xA0";

bool skip(const char **text, char wanted) {
    const bool is_there = **text == wanted;
    *text += is_there;
    return is_there;
}

/* strtod alone would also take signs, spaces, exponents, hexadecimals and "nan". */
bool read_decimal(const char **text, double *value) {
    char digits[40] = {0};
    const size_t length = strspn(*text, "0123456789.");
    if (length == 0 || length >= sizeof digits) {
        return false;
    }
    char *end = NULL;
    *value = strtod(memcpy(digits, *text, length), &end);
    *text += length;
    return *end == '\0';
}

static bool is_in_range(const value_form *form, double value) {
    return value >= form->least && value <= form->most;
}

bool read_count(const char **text, double least, double most, uint32_t *count) {
    double value = 0;
    if (!read_decimal(text, &value) || value < least || value > most) {
        return false;
    }
    *count = (uint32_t)value;
    return *count == value;
}

bool parse_text(const value_form *form, const char *text, void *field) {
    (void)form;
    const char **stored = field;
    *stored = text;
    return text[0] != '\0';
}

bool parse_count(const value_form *form, const char *text, void *field) {
    return read_count(&text, form->least, form->most, field) && *text == '\0';
}

bool parse_optional_count(const value_form *form, const char *text, void *field) {
    optional_count *count = field;
    count->is_given = true;
    return parse_count(form, text, &count->value);
}

bool parse_amount(const value_form *form, const char *text, void *field) {
    static const struct {
        const char *name;
        double size;
    } UNITS[] = {{"", 1},       {"B", 1},         {"k", 1e3},      {"kB", 1e3},
                 {"M", 1e6},    {"MB", 1e6},      {"G", 1e9},      {"GB", 1e9},
                 {"KiB", 1024}, {"MiB", 1 << 20}, {"GiB", 1 << 30}};
    uint64_t *amount = field;
    double value = 0;
    if (!read_decimal(&text, &value)) {
        return false;
    }
    skip(&text, ' ');
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        if (strcasecmp(text, UNITS[i].name) == 0 && is_in_range(form, value * UNITS[i].size)) {
            /* The nudge undoes the rounding of a decimal such as 1.1. */
            *amount = (uint64_t)(value * UNITS[i].size + 1e-3);
            return true;
        }
    }
    return false;
}

static bool read_fraction(const char **text, double *value) {
    double divisor = 1;
    if (!read_decimal(text, value) || (skip(text, '/') && !read_decimal(text, &divisor)) ||
        divisor == 0) {
        return false;
    }
    *value /= divisor;
    return true;
}

bool parse_number(const value_form *form, const char *text, void *field) {
    double *value = field;
    return read_fraction(&text, value) && *text == '\0' && is_in_range(form, *value);
}

double read_time_unit(const char **text) {
    static const struct {
        const char *name;
        double per_second;
    } UNITS[] = {
        {"ms", 1000}, {"msec", 1000}, {"milliseconds", 1000}, {"cs", 100},    {"s", 1},
        {"sec", 1},   {"secs", 1},    {"second", 1},          {"seconds", 1}, {"min", 1.0 / 60}};
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length])) {
        length++;
    }
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        if (strlen(UNITS[i].name) == length && strncasecmp(*text, UNITS[i].name, length) == 0) {
            *text += length;
            return UNITS[i].per_second;
        }
    }
    return 0;
}

bool read_time(const char **text, double bare_unit, double *seconds) {
    if (!read_fraction(text, seconds)) {
        return false;
    }
    const char *after = *text + (**text == ' ') + (starts_with(*text, NO_BREAK_SPACE) ? 2 : 0);
    const double unit = read_time_unit(&after);
    *text = unit > 0 ? after : *text;
    *seconds /= unit > 0 ? unit : bare_unit;
    return true;
}

bool parse_time(const value_form *form, const char *text, void *field) {
    double *seconds = field;
    *seconds = 0;
    do {
        double part = 0;
        if (!read_time(&text, IN_SECONDS, &part)) {
            return false;
        }
        *seconds = 60 * *seconds + part;
    } while (isdigit((unsigned char)text[-1]) && skip(&text, ':'));
    return *text == '\0' && is_in_range(form, *seconds);
}

bool parse_delay(const value_form *form, const char *text, void *field) {
    double *seconds = field;
    return read_time(&text, IN_MILLISECONDS, seconds) && *text == '\0' &&
           is_in_range(form, *seconds);
}

bool parse_delays(const value_form *form, const char *text, void *field) {
    parse_text(form, text, field);
    do {
        double seconds = 0;
        if (!read_time(&text, IN_MILLISECONDS, &seconds) || !is_in_range(form, seconds)) {
            return false;
        }
    } while (skip(&text, ','));
    return *text == '\0';
}

static bool read_choice(const value_form *form, const char **text, uint32_t *choice) {
    const size_t typed = strcspn(*text, ",");
    const char *word = form->name;
    for (*choice = 1; *word != '\0'; ++*choice) {
        const size_t length = strcspn(word, "|");
        if (typed == length && strncasecmp(*text, word, length) == 0) {
            *text += length;
            return true;
        }
        word += length;
        skip(&word, '|');
    }
    return false;
}

bool parse_choice(const value_form *form, const char *text, void *field) {
    return read_choice(form, &text, field) && *text == '\0';
}

bool parse_choices(const value_form *form, const char *text, void *field) {
    choice_list *list = field;
    uint32_t seen = 0;
    list->count = 0;
    do {
        uint32_t choice = 0;
        if (list->count == MAX_CHOICES || !read_choice(form, &text, &choice) ||
            (seen >> choice) % 2 == 1) {
            return false;
        }
        seen |= 1U << choice;
        list->items[list->count++] = choice;
    } while (skip(&text, ','));
    return *text == '\0';
}

bool parse_point(const value_form *form, const char *text, void *field) {
    optional_point *point = field;
    point->is_given = true;
    return read_count(&text, 0, form->most, &point->x) && skip(&text, ',') &&
           read_count(&text, 0, form->most, &point->y) && *text == '\0';
}

bool parse_range(const value_form *form, const char *text, void *field) {
    optional_range *range = field;
    if (!read_count(&text, 0, form->most, &range->first)) {
        return false;
    }
    uint32_t last = range->first;
    const bool has_dash = skip(&text, '-');
    const bool is_open = has_dash && *text == '\0';
    const bool is_read = !has_dash || is_open || read_count(&text, range->first, form->most, &last);
    range->last = is_open ? UINT64_MAX : last;
    range->is_given = true;
    return is_read && *text == '\0';
}

bool parse_frames(const value_form *form, const char *text, void *field) {
    return parse_text(form, text, field) && lzgif_parse_frame_list(text, NULL, 0) > 0;
}

bool parse_factor(const value_form *form, const char *text, void *field) {
    double *factor = field;
    if (!read_fraction(&text, factor)) {
        return false;
    }
    *factor /= skip(&text, '%') ? 100 : 1;
    return *text == '\0' && is_in_range(form, *factor);
}

static bool read_inset(const value_form *form, const char **text, uint32_t *pixels) {
    return (skip(text, '-') || skip(text, '+')) && read_count(text, 0, form->most, pixels);
}

bool parse_place(const value_form *form, const char *text, void *field) {
    /* In the order of the anchors. */
    static const value_form NAMES = {
        .name = "top-left|top-right|bottom-left|bottom-right|top|bottom|left|right|center"};
    optional_place *place = field;
    uint32_t named = 0;
    *place = (optional_place){.is_given = true};
    if (parse_choice(&NAMES, text, &named)) {
        place->anchor = named - 1;
        return true;
    }
    place->anchor = *text == '-' ? LZGIF_ANCHOR_TOP_RIGHT : LZGIF_ANCHOR_TOP_LEFT;
    if (!read_inset(form, &text, &place->x)) {
        return false;
    }
    place->anchor |= *text == '-' ? LZGIF_ANCHOR_BOTTOM_LEFT : LZGIF_ANCHOR_TOP_LEFT;
    return read_inset(form, &text, &place->y) && *text == '\0';
}

static bool read_size(const value_form *form, const char **text, lzgif_rect *rect) {
    *rect = (lzgif_rect){0};
    return read_count(text, 1, form->most, &rect->width) && (skip(text, 'x') || skip(text, 'X')) &&
           read_count(text, 1, form->most, &rect->height);
}

bool parse_size(const value_form *form, const char *text, void *field) {
    return read_size(form, &text, field) && *text == '\0';
}

static bool is_aspect(const char *text, double *aspect) {
    const double most = 1000;
    double height = 0;
    if (!read_decimal(&text, aspect) || !skip(&text, ':') || !read_decimal(&text, &height) ||
        height == 0) {
        return false;
    }
    *aspect /= height;
    return *text == '\0' && *aspect >= 1 / most && *aspect <= most;
}

bool parse_area(const value_form *form, const char *text, void *field) {
    crop_value *crop = field;
    lzgif_rect *rect = &crop->area;
    *crop = (crop_value){0};
    if (strchr(text, ':') != NULL) {
        return is_aspect(text, &crop->aspect);
    }
    return read_size(form, &text, rect) &&
           (*text == '\0' ||
            (skip(&text, '+') && read_count(&text, 0, form->most, &rect->x) && skip(&text, '+') &&
             read_count(&text, 0, form->most, &rect->y) && *text == '\0'));
}

bool parse_color(const value_form *form, const char *text, void *field) {
    (void)form;
    optional_color *color = field;
    color->is_given = lzgif_parse_color(text, color->rgb);
    return color->is_given;
}
