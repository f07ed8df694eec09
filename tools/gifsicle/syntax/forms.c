#include "gifsicle/syntax/forms.h"

#include "support/text.h"

#include <stdlib.h>

static const double MOST_FACTOR = LZGIF_MAX_SIDE;

bool parse_nothing(const value_form *form, const char *text, void *field) {
    (void)form;
    (void)text;
    (void)field;
    return true;
}

bool parse_true(const value_form *form, const char *text, void *field) {
    bool *flag = field;
    *flag = true;
    return parse_nothing(form, text, field);
}

bool parse_false(const value_form *form, const char *text, void *field) {
    bool *flag = field;
    *flag = false;
    return parse_nothing(form, text, field);
}

bool parse_zeros(const value_form *form, const char *text, void *field) {
    memset(field, 0, (size_t)form->most);
    return parse_nothing(form, text, field);
}

bool parse_most(const value_form *form, const char *text, void *field) {
    uint32_t *value = field;
    *value = (uint32_t)form->most;
    return parse_nothing(form, text, field);
}

bool parse_again(const value_form *form, const char *text, void *field) {
    uint32_t *count = field;
    ++*count;
    return parse_nothing(form, text, field);
}

bool parse_comment(const value_form *form, const char *text, void *field) {
    (void)form;
    if (text[0] != '\0') {
        const lzgif_extension comment = comment_of(text);
        keep_extension(field, &comment);
    }
    return true;
}

static bool read_signed(const char **text, double most, int64_t *value) {
    const bool is_negative = skip(text, '-');
    uint32_t size = 0;
    const bool is_read = read_count(text, 0, most, &size);
    *value = is_negative ? -(int64_t)size : size;
    return is_read;
}

static bool read_pair(const char **text, char separator, int64_t *first, int64_t *second) {
    return read_signed(text, LZGIF_MAX_SIDE, first) && skip(text, separator) &&
           read_signed(text, LZGIF_MAX_SIDE, second);
}

/* A corner of 0 is at the edge, as a side is. */
static bool corner_to_side(uint32_t start, int64_t *corner) {
    const bool is_valid = *corner == 0 || *corner > start;
    *corner -= *corner > 0 ? start : 0;
    return is_valid;
}

bool parse_crop(const value_form *form, const char *text, void *field) {
    (void)form;
    crop_request *crop = field;
    *crop = (crop_request){.is_given = true};
    if (strchr(text, ',') == NULL) {
        return read_pair(&text, 'x', &crop->width, &crop->height) && *text == '\0';
    }
    if (!read_count(&text, 0, LZGIF_MAX_SIDE, &crop->x) || !skip(&text, ',') ||
        !read_count(&text, 0, LZGIF_MAX_SIDE, &crop->y)) {
        return false;
    }
    if (skip(&text, '-')) {
        return read_pair(&text, ',', &crop->width, &crop->height) && *text == '\0' &&
               corner_to_side(crop->x, &crop->width) && corner_to_side(crop->y, &crop->height);
    }
    return (!skip(&text, '+') || read_pair(&text, 'x', &crop->width, &crop->height)) &&
           *text == '\0';
}

static bool is_among(const char *word, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(word, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Our diffusion is steady from frame to frame, which is what the ordered patterns are for. The
 * halftones are an effect that it cannot give. */
bool parse_dither(const value_form *form, const char *text, void *field) {
    static const char *const METHODS[] = {"default", "floyd-steinberg",
                                          "fs",      "atkinson",
                                          "ordered", "ro64",
                                          "ro64x64", "o3",
                                          "o3x3",    "o4",
                                          "o4x4",    "o8",
                                          "o8x8"};
    (void)form;
    bool *dithers = field;
    char *method = format_text("%.*s", (int)strcspn(text, ","), text);
    *dithers = is_among(method, METHODS, COUNT_OF(METHODS));
    free(method);
    return *dithers || strcmp(text, "none") == 0;
}

bool parse_loop_count(const value_form *form, const char *text, void *field) {
    uint32_t *plays = field;
    uint32_t count = 0;
    if (strcmp(text, "forever") != 0 && strcmp(text, "infinite") != 0 &&
        !parse_count(form, text, &count)) {
        return false;
    }
    *plays = count == 0 ? LZGIF_PLAY_FOREVER : count + 1;
    return true;
}

bool parse_optimize(const value_form *form, const char *text, void *field) {
    optimize_request *optimize = field;
    const bool keeps = strcmp(text, "keep-empty") == 0;
    if (keeps || strcmp(text, "no-keep-empty") == 0 || strcmp(text, "drop-empty") == 0) {
        optimize->keeps_empty = keeps;
        return true;
    }
    return parse_count(form, text, &optimize->level);
}

bool parse_resize_method(const value_form *form, const char *text, void *field) {
    static const char *const SAMPLING[] = {"sample", "point", "fast"};
    static const char *const MIXING[] = {"mix", "good", "box"};
    static const char *const CURVES[] = {"catrom", "lanczos", "lanczos2", "lanczos3", "mitchell"};
    (void)form;
    uint32_t *method = field;
    *method = is_among(text, SAMPLING, COUNT_OF(SAMPLING)) ? BY_SAMPLING
              : is_among(text, CURVES, COUNT_OF(CURVES))   ? BY_CURVES
                                                           : BY_MIXING;
    return *method != BY_MIXING || is_among(text, MIXING, COUNT_OF(MIXING));
}

bool parse_change(const value_form *form, const char *text, void *field) {
    frame_change *change = field;
    *change = (frame_change){.kind = (uint32_t)form->most};
    return text == NULL || parse_selection(text, &change->frames);
}

bool parse_disposal(const value_form *form, const char *text, void *field) {
    static const char *const NAMES[] = {"none", "asis", "background", "previous", "bg"};
    optional_count *disposal = field;
    for (uint32_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (text[0] != '\0' && starts_with(NAMES[i], text)) {
            *disposal = (optional_count){i > LZGIF_DISPOSE_RESTORE ? LZGIF_DISPOSE_CLEAR : i, true};
            return true;
        }
    }
    return parse_optional_count(form, text, field);
}

bool parse_screen(const value_form *form, const char *text, void *field) {
    screen_request *screen = field;
    *screen = (screen_request){.is_given = true};
    return text == NULL || parse_size(form, text, &screen->least);
}

/* An index, #RRGGBB or R,G,B; with no text, nothing is transparent. */
bool parse_transparent(const value_form *form, const char *text, void *field) {
    transparent_request *clear = field;
    *clear = (transparent_request){.kind = text == NULL ? CLEAR_NONE : CLEAR_COLOR};
    if (text == NULL || text[0] == '#') {
        return text == NULL || lzgif_parse_color(text, clear->rgb);
    }
    size_t count = 0;
    do {
        if (!read_count(&text, 0, form->most, &clear->index)) {
            return false;
        }
        clear->rgb[count++] = clear->index & 0xFFU;
    } while (count < COUNT_OF(clear->rgb) && skip(&text, ','));
    clear->kind = count == 1 ? CLEAR_INDEX : CLEAR_COLOR;
    return count != 2 && *text == '\0';
}

bool parse_scale(const value_form *form, const char *text, void *field) {
    (void)form;
    resize_request *resize = field;
    *resize = (resize_request){0};
    if (!read_decimal(&text, &resize->x_factor)) {
        return false;
    }
    resize->y_factor = resize->x_factor;
    return (!skip(&text, 'x') || read_decimal(&text, &resize->y_factor)) && *text == '\0' &&
           resize->x_factor > 0 && resize->x_factor <= MOST_FACTOR && resize->y_factor > 0 &&
           resize->y_factor <= MOST_FACTOR;
}

static bool read_side(const char **text, uint32_t *side) {
    return **text == 'x' || **text == '\0' || skip(text, '_') ||
           read_count(text, 0, LZGIF_MAX_SIDE, side);
}

bool parse_resize(const value_form *form, const char *text, void *field) {
    resize_request *resize = field;
    *resize = (resize_request){0};
    const bool has_width = strchr(form->name, 'W') != NULL;
    const bool has_height = strchr(form->name, 'H') != NULL;
    return (!has_width || read_side(&text, &resize->width)) &&
           (has_width != has_height || skip(&text, 'x')) &&
           (!has_height || read_side(&text, &resize->height)) && *text == '\0' &&
           (resize->width > 0 || resize->height > 0);
}

bool parse_resize_fit(const value_form *form, const char *text, void *field) {
    resize_request *resize = field;
    const bool is_read = parse_resize(form, text, field);
    resize->is_box = true;
    return is_read;
}

bool parse_resize_touch(const value_form *form, const char *text, void *field) {
    resize_request *resize = field;
    const bool is_read = parse_resize_fit(form, text, field);
    resize->fills_box = true;
    return is_read;
}

bool parse_selection(const char *word, selection *chosen) {
    chosen->word = word;
    if (!skip(&word, '#') || !read_signed(&word, UINT32_MAX, &chosen->from)) {
        return false;
    }
    chosen->to = chosen->from;
    if (skip(&word, '-')) {
        chosen->to = -1;
        return *word == '\0' || (read_signed(&word, UINT32_MAX, &chosen->to) && *word == '\0');
    }
    return *word == '\0';
}
