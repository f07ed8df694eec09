/* The thorough lossless encoder: for input in which a position may have two symbols to choose
 * from, with clear codes placed by their real cost. */
#ifndef LZG_LZW_THOROUGH_PARSER_H
#define LZG_LZW_THOROUGH_PARSER_H

#include "lzw/thorough/match.h"
#include "lzw/thorough/task.h"

typedef struct lzg_parser {
    lzg_buffer ends; /* of the cycles */
    lzg_buffer sketches;
    lzg_dictionary dictionary;
    lzg_leap *leaps;
} lzg_parser;

static inline lzg_parser lzg_parser_empty(const lzgif_resources *resources) {
    return (lzg_parser){.ends.resources = resources, .sketches.resources = resources};
}

/* Empties the dictionary for the task's code size; each parse begins so. False if out of memory. */
bool lzg_parser_start(lzg_parser *parser, const lzg_parse_task *task);

/* The bits of a quick parse, by which to compare tasks; 0 if out of memory or stopped. */
uint64_t lzg_estimate_bits(lzg_parser *parser, const lzg_parse_task *task);

/* Appends uint16_t codes, with clear codes among them but none at either end. False if out of
 * memory or stopped. */
bool lzg_parse(lzg_parser *parser, const lzg_parse_task *task, lzg_buffer *codes);

void lzg_parser_free(lzg_parser *parser);

#endif
