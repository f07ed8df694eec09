/* Chooses the width and the frame rate for --shrink. */
#ifndef TOOLS_CONVERT_SHRINK_H
#define TOOLS_CONVERT_SHRINK_H

#include "convert/conversion.h"

enum { MEASURED_SCALES = 5, MOST_FRAME_STEP = 8 };

/* Losses are mean squared errors. */
typedef struct shrink_model {
    uint32_t width;
    double fps;                           /* the usual one; 0 if no frame may be dropped */
    double scale_losses[MEASURED_SCALES]; /* from the full width down, by halves of an octave */
    double lag_losses[MOST_FRAME_STEP];   /* of showing the frame from so many before */
    double bytes;                         /* at the default quality, with nothing shrunk */
} shrink_model;

/* Plays the frames once. False after a report. */
bool measure_frames(shrink_model *model, const frame_stream *frames, const making_options *asked);

/* Scales the model to a size that has been measured. */
void learn_size(shrink_model *model, shrinking shrunk, double bytes, uint32_t quality);

shrinking choose_shrinking(const shrink_model *model, uint64_t limit);

#endif
