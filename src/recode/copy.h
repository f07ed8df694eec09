/* The source itself as a result. */
#ifndef LZG_RECODE_COPY_H
#define LZG_RECODE_COPY_H

#include "recode/gif_source.h"

/* Its bytes, with the extensions that are to be added, and without those that are to be stripped.
 * `copy` starts empty. */
lzgif_status lzg_copy_gif(const lzg_gif_source *source, lzg_buffer *copy);

#endif
