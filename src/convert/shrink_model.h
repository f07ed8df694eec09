/* Chooses the width and the frame rate that meet a size limit with the least loss. */
#ifndef LZG_CONVERT_SHRINK_MODEL_H
#define LZG_CONVERT_SHRINK_MODEL_H

#include "convert/edited_source.h"

enum { MEASURED_SCALES = 5, MOST_FRAME_STEP = 8 };

/* Losses are mean squared errors, in fixed point. Levels are logarithms, as in base/logarithm.h. */
typedef struct lzg_shrink_model {
    uint32_t width;
    bool keeps_width;
    uint64_t frames;
    uint64_t usual_us;                     /* of a frame; 0 if none may be dropped */
    int64_t scale_losses[MEASURED_SCALES]; /* from the full width down, by halves of an octave */
    int64_t lag_losses[MOST_FRAME_STEP];   /* of showing the frame from so many before */
    int32_t size_level;                    /* at the default quality, with nothing shrunk */
} lzg_shrink_model;

/* Plays the frames once. */
lzgif_status lzg_measure_frames(lzg_shrink_model *model, lzg_editor *editor);

/* Scales the model to the size that a pass has had. */
void lzg_learn_size(lzg_shrink_model *model, lzg_shrinking shrinking, int32_t size_level,
                    uint32_t quality);

lzg_shrinking lzg_choose_shrinking(const lzg_shrink_model *model, uint64_t max_size);

#endif
