/* Which symbols each pixel of an exact frame may take, and which of two it should prefer. */
#ifndef LZG_ENCODE_LOSSLESS_CANDIDATES_H
#define LZG_ENCODE_LOSSLESS_CANDIDATES_H

#include "encode/lossless/lossless.h"

/* Makes the parser's task for the frame's rectangle, in the scratch memory. False if out of memory
 * or stopped. */
bool lzg_rank_candidates(const lzg_lossless_task *task, lzg_lossless_scratch *scratch,
                         lzg_parse_task *parse);

/* The same for any rectangle, with no candidate dropped or ranked. */
bool lzg_list_candidates(const lzg_lossless_task *task, lzgif_rect rect,
                         lzg_lossless_scratch *scratch, lzg_parse_task *parse);

#endif
