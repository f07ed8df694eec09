/* Looks at a frame beside those to come. It gives the target, which is the picture that is worth
 * drawing, and a record of each cell that the target changes. */
#ifndef LZG_ENCODE_LOOKAHEAD_LOOKAHEAD_H
#define LZG_ENCODE_LOOKAHEAD_LOOKAHEAD_H

#include "encode/frame.h"

typedef struct lzg_lookahead_task {
    lzg_picture *held;              /* the target of the frame before, or null */
    const lzg_source_frame *frames; /* this one, then those to come */
    size_t count;
    bool has_more; /* the source goes on after those */
    bool denoises; /* if not, the target is the source */
    uint64_t usual_delay;
    int32_t lambda;
} lzg_lookahead_task;

/* It starts zeroed, and serves one source. */
typedef struct lzg_lookahead {
    lzg_cell_map map; /* of the last target */
    lzg_moments *moments;
    int32_t *profits; /* for each tile */
    uint32_t *judged; /* the source's stamp when the tile was last found not to pay */
} lzg_lookahead;

/* Returns the target with a reference, which is `held` itself if nothing pays. Null if out of
 * memory. */
lzg_picture *lzg_look_ahead(lzg_lookahead *state, const lzg_lookahead_task *task);

/* Brings the records up to date with a target that replaces the `recorded` one, which may be null.
 */
void lzg_record_texture(lzg_lookahead *state, const lzg_picture *target,
                        const lzg_picture *recorded);

void lzg_lookahead_free(lzg_lookahead *state, const lzgif_resources *resources);

#endif
