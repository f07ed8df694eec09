/* The frames that an input's selections come to. */
#ifndef TOOLS_GIFSICLE_PICKS_H
#define TOOLS_GIFSICLE_PICKS_H

#include "gifsicle/request.h"

typedef struct pick {
    size_t number;
    const frame_options *options;
} pick;

typedef struct frame_span {
    size_t from;
    size_t to;
} frame_span;

/* The part of a selection that is among so many frames. False, with the span as it was, if none is.
 */
bool find_span(const selection *chosen, size_t count, frame_span *span);

/* Fills an empty list, in the order of showing. In a batch every frame is there, and a selection
 * only says which ones its options are for. */
void pick_frames(const named_input *input, size_t count, bool is_batch, byte_list *picks);

#endif
