/* Shortens a finished parse by local search. */
#ifndef LZG_LZW_THOROUGH_POLISH_H
#define LZG_LZW_THOROUGH_POLISH_H

#include "lzw/thorough/parser.h"

/* `codes` are a parse of the whole task, in the form that lzg_parse gives. They become one with the
 * same clears, and no more codes between any two. False if out of memory or stopped. */
bool lzg_polish(lzg_parser *parser, const lzg_parse_task *task, lzg_buffer *codes);

#endif
