/* The frames that an input's selections come to. */
#ifndef TOOLS_GIFSICLE_PICKS_H
#define TOOLS_GIFSICLE_PICKS_H

#include "gifsicle/request.h"

typedef struct pick {
    size_t number;
    const frame_options *options;
} pick;

/* Fills an empty list, in the order of showing. In a batch every frame is there, and a selection
 * only says which ones its options are for. False after a report. */
bool pick_frames(const named_input *input, size_t count, bool is_batch, byte_list *picks);

#endif
