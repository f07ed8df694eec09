/* Makes a GIF of a request's inputs, through its edits. */
#ifndef TOOLS_OUTPUT_GIF_H
#define TOOLS_OUTPUT_GIF_H

#include "lzgif/encoder.h"
#include "support/output_file.h"
#include "support/request.h"

typedef struct gif_summary {
    uint32_t width;
    uint32_t height;
    uint64_t frames; /* given to the encoder, which may merge some */
    double seconds;
    bool is_damaged; /* one of the inputs was */
    uint64_t frames_written;
} gif_summary;

/* Writes to an open output, and leaves it open. False after a report, unless the fault is the
 * output's. If it `is_optimizing`, the input must be a GIF, whose extensions are kept. */
bool write_gif(const request *asked, bool is_optimizing, output_file *output, gif_summary *summary);

/* The options that a request gives, but for the size and the callback. */
lzgif_encoder_options encoder_options_for(const request *asked);

/* Says what might fit, given the smallest size that was reached. Returns false. */
bool fail_to_fit(const request *asked, const gif_summary *summary, uint64_t smallest);

#endif
