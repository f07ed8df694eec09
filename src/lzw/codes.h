/* The numbering and the widths of codes, on which every encoder and the decoder agree.
 *
 * Literals come first, then the clear and end codes if the form has them, then the strings. Each
 * code that yields symbols opens a new entry, `top`, which the first symbol of the next code
 * completes. The next code may name any entry up to `top`, so it is as wide as `top` is.
 */
#ifndef LZG_LZW_CODES_H
#define LZG_LZW_CODES_H

#include <stdbool.h>
#include <stdint.h>

enum {
    /* GIF's. Forms that go past this width are called wide. */
    LZW_MAX_WIDTH = 12,
    LZW_MAX_CODES = 1 << LZW_MAX_WIDTH,
    LZW_MAX_MIN_CODE_SIZE = LZW_MAX_WIDTH - 1,
    LZW_WIDE_CODES = 1 << 16,
    LZW_NO_CODE = LZW_WIDE_CODES,
    LZW_SYMBOLS = 256,
    /* stb_image goes on counting entries in a full dictionary, and gives up at this one. So the
     * encoders of GIF clear before then. */
    LZW_LAST_NUMBER = 2 * LZW_MAX_CODES - 1,
    /* Codes in a group of a .Z file, which is padded out when the width changes. */
    LZW_GROUP = 8
};

typedef enum lzg_decode_result {
    LZW_NEEDS_INPUT,
    LZW_OVER_LIMIT,
    LZW_ENDED,
    LZW_BAD_CODE,
    LZW_CANCELLED
} lzg_decode_result;

/* All that sets one form of LZW apart from another. */
typedef struct lzg_code_rules {
    uint32_t literals;
    uint32_t clear; /* or LZW_NO_CODE, as is the next */
    uint32_t end;
    uint32_t first; /* of the strings */
    uint32_t first_width;
    uint32_t last_width;
    uint32_t early; /* codes by which the width grows sooner than it must */
    bool is_high_first;
    bool pads_groups;
} lzg_code_rules;

typedef struct lzg_code_space {
    lzg_code_rules rules;
    uint32_t top; /* code_limit once the dictionary is full */
    uint32_t width;
} lzg_code_space;

static inline lzg_code_rules gif_rules(uint32_t min_code_size) {
    const uint32_t clear = 1U << min_code_size;
    return (lzg_code_rules){.literals = clear,
                            .clear = clear,
                            .end = clear + 1,
                            .first = clear + 2,
                            .first_width = min_code_size + 1,
                            .last_width = LZW_MAX_WIDTH};
}

static inline uint32_t code_limit(const lzg_code_rules *rules) {
    return 1U << rules->last_width;
}

static inline bool is_gif_form(const lzg_code_rules *rules) {
    return rules->end != LZW_NO_CODE && !rules->is_high_first;
}

static inline bool is_wide(const lzg_code_rules *rules) {
    return rules->last_width > LZW_MAX_WIDTH;
}

static inline lzg_code_space code_space_empty(lzg_code_rules rules) {
    return (lzg_code_space){rules, rules.first - 1, rules.first_width};
}

/* How many more codes have the present width and open an entry; 0 for a full dictionary. */
static inline uint32_t code_space_room(const lzg_code_space *space) {
    const uint32_t early = space->width < space->rules.last_width ? space->rules.early : 0;
    return (1U << space->width) - early - space->top;
}

/* Up to a full dictionary. */
static inline uint32_t codes_in_cycle(const lzg_code_space *space) {
    return space->top + 1 - space->rules.first;
}

/* Whether a clear code after so many of GIF's codes is the last of its width. That is legal, but
 * gifdec goes on to widen the codes after it, so the encoders write no such late clear. */
static inline bool is_clear_late(const lzg_code_rules *rules, uint64_t codes) {
    const uint64_t next = rules->first + codes;
    return codes > 0 && next < code_limit(rules) && (next & (next - 1)) == 0;
}

/* Accounts for `count` codes that yield symbols: one, or no more than a room that is not 0. */
static inline void code_space_advance(lzg_code_space *space, uint32_t count) {
    if (space->top == code_limit(&space->rules)) {
        return;
    }
    space->top += count;
    if (space->width < space->rules.last_width && code_space_room(space) == 0) {
        space->width++;
    }
}

#endif
