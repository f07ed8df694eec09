/* The encoder, for the library's other ways into it. */
#ifndef LZG_ENCODE_ENCODER_H
#define LZG_ENCODE_ENCODER_H

#include "encode/state.h"

lzgif_status lzg_encoder_create(const lzg_settings *settings, lzgif_write_fn *write,
                                void *write_context, lzgif_encoder **encoder);

/* Takes over `original`, which may be null. The encoder is ready and the frame is valid. If it ends
 * up with the default time, it is stored with `default_delay`: a GIF's 0 or 1 plays that long too.
 * `changed` is as for lzg_take_in. */
lzgif_status lzg_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame,
                                   lzgif_rect changed, struct lzg_original *original,
                                   uint32_t default_delay);

/* Ends an encoder's survey, and gives the settings their palette. */
void lzg_conclude_survey(lzgif_encoder *encoder, lzg_settings *settings);

/* Whether an original's codes could be used. */
bool lzg_encoder_wants_codes(const lzgif_encoder *encoder);

#endif
