/* Makes a GIF of the inputs, through the edits. */
#ifndef TOOLS_OUTPUT_GIF_H
#define TOOLS_OUTPUT_GIF_H

#include "lzgif/encoder.h"
#include "output/options.h"
#include "system/output_file.h"

/* The last two take a GIF only: with its comments and other extensions, or without. */
typedef enum gif_input { ANY_INPUT, WHOLE_GIF, BARE_GIF } gif_input;

typedef struct gif_summary {
    uint32_t width;
    uint32_t height;
    uint64_t frames; /* given to the encoder, which may merge some */
    double seconds;
    bool is_damaged; /* one of the inputs was */
    uint64_t frames_written;
} gif_summary;

/* Writes to an open output, and leaves it open. False after a report, unless the fault is the
 * output's. */
bool write_gif(const making_options *asked, gif_input input, output_file *output,
               gif_summary *summary);

/* The library's options, but for the size and the callback. */
lzgif_encoder_options encoder_options_for(const making_options *asked);

/* Says what might fit, given the smallest size that was reached. Returns false. */
bool fail_to_fit(const making_options *asked, const gif_summary *summary, uint64_t smallest);

#endif
