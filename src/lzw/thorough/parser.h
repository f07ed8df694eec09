/* The thorough lossless encoder: for input in which a position may have two symbols to choose
 * from, with clear codes placed by their real cost. */
#ifndef LZG_LZW_THOROUGH_PARSER_H
#define LZG_LZW_THOROUGH_PARSER_H

#include "base/buffer.h"
#include "base/heartbeat.h"
#include "lzw/thorough/match.h"

enum { PARSER_MAX_BACKTRACKS = 16 };

typedef struct lzg_parse_effort {
    uint32_t clear_points; /* places where a clear is considered, while a dictionary fills */
    uint32_t frontier;     /* strings of one length that are followed at once */
    uint32_t backtracks;   /* shorter matches that are tried once the dictionary is full */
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

/* It starts zeroed but for the buffer's resources. */
typedef struct lzg_parser {
    lzg_buffer points; /* where a clear code might go */
    lzg_dictionary dictionary;
} lzg_parser;

/* Empties the dictionary for the task's code size; each parse begins so. False if out of memory. */
bool lzg_parser_start(lzg_parser *parser, const lzg_parse_task *task);

/* The bits of a quick parse, by which to compare tasks; 0 if out of memory or stopped. */
uint64_t lzg_estimate_bits(lzg_parser *parser, const lzg_parse_task *task);

/* Appends uint16_t codes, with clear codes among them but none at either end. False if out of
 * memory or stopped. */
bool lzg_parse(lzg_parser *parser, const lzg_parse_task *task, lzg_buffer *codes);

void lzg_parser_free(lzg_parser *parser);

#endif
