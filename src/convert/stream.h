/* The rule for a source that is played once: its GIF is written as it is made. */
#ifndef LZG_CONVERT_STREAM_H
#define LZG_CONVERT_STREAM_H

#include "convert/pass.h"

/* An exact encoder beside a lossy one, which wins if it is no larger. The source gives it the same
 * frames, through lzg_rival_goes_on. */
typedef struct lzg_rival {
    lzgif_encoder *encoder; /* null once a frame has not fitted */
    lzg_buffer gif;
} lzg_rival;

/* Takes the status of a call on the rival's encoder, and returns the one for the source. */
lzgif_status lzg_rival_goes_on(lzg_rival *rival, lzgif_status status);

/* `rival` starts zeroed, and may be null. Until it has lost, the output is held in memory. */
lzgif_status lzg_stream_gif(lzg_fit *fit, lzg_rival *rival, lzgif_write_fn *write,
                            void *write_context, lzg_outcome *outcome);

#endif
