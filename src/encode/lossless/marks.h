/* A frame's pixels in the order of their codes, each with its colour and with marks that say under
 * which rules it is left transparent. */
#ifndef LZG_ENCODE_LOSSLESS_MARKS_H
#define LZG_ENCODE_LOSSLESS_MARKS_H

#include "base/bytes.h"

#include <stdbool.h>

enum {
    /* Pixels that are taken in one step if they are all alike. */
    PIXEL_GROUP = sizeof(uint64_t)
};

/* A run is a stretch of pixels that all equal the canvas. */
enum {
    IN_ANY_RUN = 1,
    IN_SHORT_RUN = 2, /* or in a longer one */
    IN_LONG_RUN = 4,
    IN_PATTERNED_RUN = 8 /* which has several colours */
};

typedef struct lzg_marked {
    uint8_t *marks;
    uint8_t *colors; /* transparent for one that the palette lacks */
    size_t count;
    uint8_t transparent;
} lzg_marked;

/* Whether the group of pixels from `first` on is all like the one before it. */
static inline bool repeats_at(const lzg_marked *list, size_t first) {
    return first + PIXEL_GROUP <= list->count &&
           ((load_le64(list->colors + first) ^ load_le64(list->colors + first - 1)) |
            (load_le64(list->marks + first) ^ load_le64(list->marks + first - 1))) == 0;
}

/* For a list whose marks are IN_ANY_RUN or 0, adds the others. Returns a bit for each combination
 * of marks that occurs. */
uint32_t lzg_mark_runs(const lzg_marked *list);

/* Whether two rules, each a mark or 0, leave different pixels of such a list transparent. */
bool lzg_rules_differ(uint32_t combinations, uint8_t first, uint8_t second);

/* The symbols under a rule. They may take the place of the marks. */
void lzg_follow_rule(const lzg_marked *list, uint8_t rule, uint8_t *symbols);

#endif
