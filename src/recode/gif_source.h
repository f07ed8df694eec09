/* A GIF in memory as the encoder's source. */
#ifndef LZG_RECODE_GIF_SOURCE_H
#define LZG_RECODE_GIF_SOURCE_H

#include "encode/encoder.h"
#include "lzgif/reader.h"
#include "recode/extensions.h"

typedef struct lzg_gif_source {
    const uint8_t *bytes;
    size_t size;
    const uint8_t *earlier; /* as in lzgif_optimize_options */
    size_t earlier_size;
    const lzgif_resources *resources;
    lzg_extensions *extensions; /* the scan adds the file's own, unless it `strips` */
    bool strips;
    /* In place of the file's, one for each frame; or null. None may be too short to show. */
    const uint64_t *durations_us;
    /* lzg_scan_gif fills in the rest. */
    lzgif_file_info info;
    uint64_t duration_ms;
    bool has_disposal;   /* other than to keep */
    bool has_odd_clears; /* deferred or late, on which some decoders fail */
    uint32_t most_local_colors;
    uint64_t interlaced_frames; /* from the first on */
    lzg_color_set global;       /* the palette that the most frames can share, commonest first */
} lzg_gif_source;

lzgif_status lzg_scan_gif(lzg_gif_source *source);

/* A lzgif_replay_fn for a scanned source. */
lzgif_status lzg_replay_gif(void *context, lzgif_encoder *encoder);

#endif
