/* Chooses where a parse is to clear its dictionary. */
#ifndef LZG_LZW_THOROUGH_CLEARS_H
#define LZG_LZW_THOROUGH_CLEARS_H

#include "lzw/thorough/task.h"

/* Fills `ends` with a size_t for each cycle, the position at which it ends, from the last cycle to
 * the first. `scratch` is kept from call to call. False if out of memory or stopped. */
bool lzg_place_clears(const lzg_parse_task *task, lzg_buffer *scratch, lzg_buffer *ends);

#endif
