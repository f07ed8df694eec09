#include "support/data.h"

#include <string.h>

enum { WORDS = 500, LONGEST_RUN = 100000, PARTS = 5 };

/* A word's number seeds its spelling, and low numbers are the common ones. */
static void append_word(random_source *random, byte_array *text) {
    random_source spelling = {random_below(random, 1 + random_below(random, WORDS))};
    for (uint32_t left = 2 + random_below(&spelling, 8); left > 0; left--) {
        bytes_push(text, 'a' + random_below(&spelling, 26));
    }
    bytes_push(text, ' ');
}

static void append_symbols(random_source *random, byte_array *array, size_t end, uint32_t bound,
                           uint32_t longest_run) {
    const size_t start = array->size;
    while (array->size < end) {
        bytes_push(array, 0);
    }
    if (end > start) {
        random_symbols(random, array->bytes + start, end - start, bound, longest_run);
    }
}

byte_array random_symbol_array(random_source *random, size_t size, uint32_t bound,
                               uint32_t longest_run) {
    byte_array array = {0};
    append_symbols(random, &array, size, bound, longest_run);
    return array;
}

byte_array random_data(random_source *random, data_kind kind, size_t size) {
    byte_array data = {0};
    size = kind == DATA_EMPTY ? 0 : kind == DATA_ONE_BYTE ? 1 : size;
    for (uint32_t part = 1; part <= PARTS; part++) {
        const data_kind now = kind == DATA_MIXED ? DATA_RUNS + part % 3 : kind;
        const size_t end = size * part / PARTS;
        while (now == DATA_TEXT && data.size < end) {
            append_word(random, &data);
        }
        append_symbols(random, &data, end, 256, now == DATA_RUNS ? LONGEST_RUN : 1);
    }
    return data;
}

byte_array text_array(const char *text) {
    byte_array array = {0};
    bytes_append(&array, text, strlen(text));
    return array;
}
