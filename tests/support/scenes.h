/* Recordings of the kind in which a lossy GIF gets its worst places. */
#ifndef TESTS_SUPPORT_SCENES_H
#define TESTS_SUPPORT_SCENES_H

#include "support/animation.h"

enum { SCENE_FRAME_US = 100000 };

/* A film and a flat panel on a gradient, with lamps in rare colours, thin bars that grow, lines
 * that fade, and a box with a shadow that moves and stops. Its last second is still. */
animation random_scene(random_source *random);

/* Text that fades into white paper over 40 frames, beside a picture. Its last second is still. */
animation fading_text(void);

/* Encodes frames of SCENE_FRAME_US, and returns what giflib shows during each of them. */
animation as_shown(const animation *source, lzgif_encoder_options options);

/* The CIELAB distance between the means of light in the 4x4 pixels from (x, y) of two frames. */
double window_error(const animation *a, const animation *b, size_t number, uint32_t x, uint32_t y);

#endif
