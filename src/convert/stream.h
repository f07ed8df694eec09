/* The rule for a source that is played once: its GIF is written as it is made. If that is lossy, an
 * exact encoder may run beside it, and wins if it is no larger. */
#ifndef LZG_CONVERT_STREAM_H
#define LZG_CONVERT_STREAM_H

#include "convert/pass.h"

/* It must not move. */
typedef struct lzg_streamer {
    lzgif_encoder *encoder;
    lzgif_encoder *rival; /* the exact one; null once a frame has not fitted */
    lzg_buffer held;      /* the output, for as long as it is not certain */
    lzg_buffer rival_gif;
    lzgif_write_fn *write;
    void *write_context;
    bool lacks_memory;
} lzg_streamer;

/* The source gives both encoders the same frames. Nothing is written until the end if the settings
 * are for exact frames only. */
lzgif_status lzg_streamer_start(lzg_streamer *streamer, const lzg_settings *settings,
                                bool has_rival, lzgif_write_fn *write, void *write_context);

/* Takes the status of a call on the rival, and returns the one for the source. */
lzgif_status lzg_rival_goes_on(lzg_streamer *streamer, lzgif_status status);

/* Takes the status of the source, and finishes the encoders. `rest` gets what is left to write. */
lzgif_status lzg_streamer_finish(lzg_streamer *streamer, lzgif_status status, lzg_candidate *rest);

void lzg_streamer_free(lzg_streamer *streamer);

#endif
