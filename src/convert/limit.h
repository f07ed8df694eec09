/* The lossy candidate of edited frames, within the size that suits a resized GIF, and within the
 * caller's limit. */
#ifndef LZG_CONVERT_LIMIT_H
#define LZG_CONVERT_LIMIT_H

#include "convert/candidates.h"
#include "convert/edited_source.h"

typedef struct lzg_limits {
    lzg_edited_source *source;
    uint64_t suiting_size; /* for a GIF that has been made smaller; or 0 */
    uint64_t source_size;  /* of that GIF */
    bool shrinks;
    lzg_shrinking chosen; /* a result */
} lzg_limits;

/* Its context is the limits. */
lzg_lossy_fn lzg_make_lossy_within_limits;

/* Fills in the width and the frame rate that would fit, from the rest of the result. */
void lzg_advise(lzgif_convert_result *result, uint64_t max_size);

#endif
