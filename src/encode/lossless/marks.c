#include "encode/lossless/marks.h"

#include "lzw/runs.h"

enum {
    /* Each is the best on some recordings, and to try a third length gains under 0.1%. */
    SHORT_RUN = 4,
    LONG_RUN = 16,
    COMBINATIONS = 2 * IN_PATTERNED_RUN
};

uint32_t lzg_mark_runs(const lzg_marked *list) {
    uint32_t combinations = 0;
    uint8_t *marks = list->marks;
    const size_t count = list->count;
    for (size_t start = run_length(marks, count, 0); start < count;) {
        const size_t length = run_length(marks + start, count - start, IN_ANY_RUN);
        const uint8_t *colors = list->colors + start;
        const uint8_t mark = IN_ANY_RUN | (length >= SHORT_RUN ? IN_SHORT_RUN : 0) |
                             (length >= LONG_RUN ? IN_LONG_RUN : 0) |
                             (run_length(colors, length, *colors) < length ? IN_PATTERNED_RUN : 0);
        memset(marks + start, mark, length);
        combinations |= 1U << mark;
        start += length;
        start += run_length(marks + start, count - start, 0);
    }
    return combinations;
}

bool lzg_rules_differ(uint32_t combinations, uint8_t first, uint8_t second) {
    for (uint32_t marks = 0; marks < COMBINATIONS; marks++) {
        if ((combinations >> marks & 1) != 0 && ((marks & first) == 0) != ((marks & second) == 0)) {
            return true;
        }
    }
    return false;
}

void lzg_follow_rule(const lzg_marked *list, uint8_t rule, uint8_t *symbols) {
    const lzg_marked own = *list;
    for (size_t i = 0; i < own.count; i++) {
        const uint8_t color = own.colors[i];
        symbols[i] = (own.marks[i] & rule) != 0 ? own.transparent : color;
    }
}
