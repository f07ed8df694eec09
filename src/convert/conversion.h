/* A conversion's state, and what is done before any frame is encoded. */
#ifndef LZG_CONVERT_CONVERSION_H
#define LZG_CONVERT_CONVERSION_H

#include "convert/limit.h"
#include "convert/resolve.h"

/* It starts zeroed but for the first three, and must not move. */
typedef struct lzg_conversion {
    const lzgif_resources *resources;
    lzgif_convert_options options;
    lzgif_encoder_options encoding;
    lzg_extensions extensions;
    lzg_gif_source gif; /* if that is the source */
    lzg_edited_source edited;
    lzg_resized_gif measures;
    lzg_resolution resolution;
    lzg_limits limits;
    lzg_choice choice;
} lzg_conversion;

/* Checks the arguments. */
lzgif_status lzg_conversion_open(lzg_conversion *job, const lzgif_source *source);

/* Resolves the edits against the source, and sets up the choice. After LZGIF_NEED_INPUT, it goes on
 * when it is called again. */
lzgif_status lzg_conversion_prepare(lzg_conversion *job);

/* Whether a prepared conversion's source is played just once. */
bool lzg_conversion_streams(const lzg_conversion *job);

void lzg_conversion_close(lzg_conversion *job);

#endif
