#include "support/table.h"

#include "support/platform.h"
#include "support/text.h"

#include <string.h>

enum { SHOWN_NUMBERS = 12, COLUMN_GAP = 2, MAX_DIGITS = 20 };

table_style style_asked(const common_options *options) {
    return options->json ? TABLE_JSON_LINES : options->csv ? TABLE_CSV : TABLE_ALIGNED;
}

static const char *heading_of(const column *about) {
    return about->heading != NULL ? about->heading : about->key;
}

static void widen(column *about, size_t width) {
    about->width = width > about->width ? width & UINT32_MAX : about->width;
}

table table_of(const column *columns, table_style style, FILE *stream) {
    table rows = {.stream = stream, .style = style};
    for (; columns[rows.count].key != NULL; rows.count++) {
        rows.columns[rows.count] = columns[rows.count];
        widen(&rows.columns[rows.count], strlen(heading_of(&columns[rows.count])));
    }
    return rows;
}

static bool is_json(const table *rows) {
    return rows->style == TABLE_JSON_LINES || rows->style == TABLE_JSON_ITEMS;
}

/* Millions of rows go through here, from one thread. */
static void put_text(const table *rows, const char *text) {
    for (; *text != '\0'; text++) {
        put_byte(rows->stream, *text);
    }
}

static bool begin_aligned(table *rows, size_t width) {
    const column *about = &rows->columns[rows->at];
    const size_t spare = about->width > width ? about->width - width : 0;
    if (heading_of(about)[0] == '\0') {
        return false;
    }
    for (rows->owed_spaces += about->is_text ? 0 : spare; width > 0 && rows->owed_spaces > 0;
         rows->owed_spaces--) {
        put_byte(rows->stream, ' ');
    }
    rows->owed_spaces += COLUMN_GAP + (about->is_text ? spare : 0);
    return true;
}

/* Returns whether the cell is to be printed. */
static bool begin_cell(table *rows, size_t width) {
    if (rows->style == TABLE_MEASURING) {
        widen(&rows->columns[rows->at], width);
        return false;
    }
    if (rows->style == TABLE_ALIGNED) {
        return begin_aligned(rows, width);
    }
    const bool follows_item = rows->style == TABLE_JSON_ITEMS && rows->rows > 0;
    put_text(rows, rows->at > 0 || follows_item ? "," : "");
    if (is_json(rows)) {
        put_text(rows, rows->at == 0 ? "{\"" : "\"");
        put_text(rows, rows->columns[rows->at].key);
        put_text(rows, "\":");
    }
    return true;
}

static void end_cell(table *rows) {
    static const char *const ENDINGS[] = {"\n", "\n", "}\n", "}", ""};
    if (++rows->at == rows->count) {
        put_text(rows, ENDINGS[rows->style]);
        rows->at = 0;
        rows->owed_spaces = 0;
        rows->rows++;
    }
}

void cell_as_it_is(table *rows, const char *text) {
    if (begin_cell(rows, strlen(text))) {
        put_text(rows, text);
    }
    end_cell(rows);
}

void print_headings(table *rows) {
    for (size_t i = 0; i < rows->count && !is_json(rows); i++) {
        const column *about = &rows->columns[i];
        cell_as_it_is(rows, rows->style == TABLE_CSV ? about->key : heading_of(about));
    }
}

void cell_none(table *rows) {
    cell_as_it_is(rows, is_json(rows) ? "null" : "");
}

static const char *decimal(uint64_t value, char digits[MAX_DIGITS + 1]) {
    char *first = digits + MAX_DIGITS;
    *first = '\0';
    do {
        *--first = "0123456789"[value % 10];
        value /= 10;
    } while (value > 0);
    return first;
}

void cell_count(table *rows, uint64_t count) {
    char digits[MAX_DIGITS + 1];
    cell_as_it_is(rows, decimal(count, digits));
}

void cell_count_if(table *rows, bool is_there, uint64_t count) {
    if (is_there) {
        cell_count(rows, count);
    } else {
        cell_none(rows);
    }
}

void cell_real(table *rows, double value, int digits) {
    char text[2 * MAX_DIGITS];
    snprintf(text, sizeof text, "%.*f", digits, value);
    cell_as_it_is(rows, text);
}

void cell_bool(table *rows, bool value) {
    cell_as_it_is(rows, rows->style == TABLE_ALIGNED ? (value ? "yes" : "") : json_bool(value));
}

void cell_text(table *rows, const void *text, size_t size) {
    if (begin_cell(rows, terminal_width(text, size))) {
        (is_json(rows)              ? print_json_string
         : rows->style == TABLE_CSV ? print_csv_field
                                    : print_for_terminal)(rows->stream, text, size);
    }
    end_cell(rows);
}

void cell_word(table *rows, const char *word) {
    cell_text(rows, word, strlen(word));
}

void cell_list(table *rows, const uint8_t *numbers, size_t count) {
    const size_t shown =
        rows->style == TABLE_ALIGNED && count > SHOWN_NUMBERS ? SHOWN_NUMBERS : count;
    if (begin_cell(rows, count)) {
        put_text(rows, is_json(rows) ? "[" : "");
        for (size_t i = 0; i < shown; i++) {
            char digits[MAX_DIGITS + 1];
            put_text(rows, i == 0 ? "" : is_json(rows) ? "," : " ");
            put_text(rows, decimal(numbers[i], digits));
        }
        put_text(rows, is_json(rows) ? "]" : shown < count ? " ..." : "");
    }
    end_cell(rows);
}
