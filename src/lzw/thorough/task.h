/* What the thorough encoder is asked to do. */
#ifndef LZG_LZW_THOROUGH_TASK_H
#define LZG_LZW_THOROUGH_TASK_H

#include "base/buffer.h"
#include "base/heartbeat.h"
#include "base/numbers.h"
#include "lzw/codes.h"

enum { PARSER_MAX_WAYS = 32, POLISH_MAX_PLACES = 16 };

typedef struct lzg_polish_effort {
    uint32_t places;       /* where a code may start, back from as far as the one before reaches */
    uint32_t least_passes; /* over a cycle; 0 for no polishing */
    uint32_t most_passes;
    uint32_t least_gain;  /* in 10,000ths of the cycle, that earns it each further pass */
    uint32_t least_codes; /* and the same in codes */
} lzg_polish_effort;

typedef struct lzg_parse_effort {
    uint32_t ways;       /* dictionaries that race to place the clears; 4 or more */
    uint32_t frontier;   /* strings of one length that are followed at once */
    uint32_t backtracks; /* shorter matches that are tried once the dictionary is full */
    lzg_polish_effort polish;
} lzg_parse_effort;

typedef struct lzg_parse_task {
    const uint8_t *preferred;
    const uint8_t *other; /* equal to `preferred` where there is no choice */
    size_t count;         /* 1 or more */
    uint32_t min_code_size;
    bool clear_when_full;
    lzg_parse_effort effort;
    lzg_heartbeat *heartbeat; /* or null */
} lzg_parse_task;

/* The most codes after a clear that leave room in a decoder's dictionary. */
static inline uint32_t codes_to_fill(const lzg_parse_task *task) {
    return LZW_MAX_CODES - min_u32(1U << task->min_code_size, LZW_SYMBOLS) - 2;
}

/* The most codes that may come between two clears. */
static inline uint32_t longest_cycle(const lzg_parse_task *task) {
    return codes_to_fill(task) + (task->clear_when_full ? 0 : LZW_LAST_NUMBER - LZW_MAX_CODES);
}

#endif
