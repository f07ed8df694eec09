/* The one rule for what comes out of a source that can be played again. */
#ifndef LZG_CONVERT_CANDIDATES_H
#define LZG_CONVERT_CANDIDATES_H

#include "convert/pass.h"
#include "lzgif/convert.h"
#include "recode/gif_source.h"

/* Makes the lossy candidate. LZGIF_ERROR_DOES_NOT_FIT leaves it the outcome of its smallest try. */
typedef lzgif_status lzg_lossy_fn(void *context, const lzg_fit *fit, lzg_candidate *lossy);

/* A search if there is a size limit, and else one pass. */
lzg_lossy_fn lzg_make_lossy;

typedef struct lzg_choice {
    lzg_fit fit;
    const lzg_gif_source *gif; /* if the frames are its pictures, all of them; or null */
    bool has_gif_colors;       /* they are GIFs' frames that no resizing has mixed */
    bool may_be_exact;         /* otherwise, an exact candidate is worth a try */
    bool must_be_exact;
    lzg_lossy_fn *make_lossy;
    void *lossy_context;
    /* The results. */
    lzg_candidate best;
    uint32_t warnings; /* a set of lzgif_warning */
} lzg_choice;

/* Starts a choice with the default for the lossy candidate. The options have been checked. `gif`
 * gives its play count and aspect, and may be null. */
void lzg_start_choice(lzg_choice *choice, lzgif_encoder_options encoding,
                      const lzgif_file_info *gif, uint64_t max_size);

/* Makes a scanned GIF the source of the frames. */
void lzg_choose_for_gif(lzg_choice *choice, lzg_gif_source *gif);

lzgif_status lzg_choose(lzg_choice *choice);

#endif
