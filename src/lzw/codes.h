/* The numbering and the widths of codes, on which every encoder and the decoder agree.
 *
 * Literals come first, then the clear code, the end code and the strings. Each code that yields
 * symbols opens a new entry, `top`, which the first symbol of the next code completes. The next
 * code may name any entry up to `top`, so it is as wide as `top` is.
 */
#ifndef LZG_LZW_CODES_H
#define LZG_LZW_CODES_H

#include <stdint.h>

enum {
    LZW_MAX_WIDTH = 12,
    LZW_MAX_CODES = 1 << LZW_MAX_WIDTH,
    LZW_MAX_MIN_CODE_SIZE = LZW_MAX_WIDTH - 1,
    LZW_SYMBOLS = 256,
    /* stb_image goes on counting entries in a full dictionary, and gives up at this one. So the
     * encoders clear before then. */
    LZW_LAST_NUMBER = 2 * LZW_MAX_CODES - 1
};

typedef struct lzg_code_space {
    uint32_t min_code_size;
    uint32_t clear; /* the end code is the next one */
    uint32_t top;   /* LZW_MAX_CODES once the dictionary is full */
    uint32_t width;
} lzg_code_space;

static inline lzg_code_space code_space_empty(uint32_t min_code_size) {
    const uint32_t clear = 1U << min_code_size;
    return (lzg_code_space){min_code_size, clear, clear + 1, min_code_size + 1};
}

/* How many more codes have the present width and open an entry; 0 for a full dictionary. */
static inline uint32_t code_space_room(const lzg_code_space *space) {
    return (1U << space->width) - space->top;
}

/* Accounts for `count` codes that yield symbols: one, or no more than a room that is not 0. */
static inline void code_space_advance(lzg_code_space *space, uint32_t count) {
    if (space->top == LZW_MAX_CODES) {
        return;
    }
    space->top += count;
    if (space->top == 1U << space->width && space->width < LZW_MAX_WIDTH) {
        space->width++;
    }
}

#endif
