/* The options that say how to read frames, and which of them are wanted in what shape. The edits
 * apply all but the first group, and a source may do a part of that for them. */
#ifndef TOOLS_INPUT_OPTIONS_H
#define TOOLS_INPUT_OPTIONS_H

#include "lzgif/gif.h"
#include "support/values.h"

enum { FILTER_SMOOTH = 1, FILTER_NEAREST, FILTER_LINEAR };
enum { FLIP_HORIZONTAL = 1, FLIP_VERTICAL };
enum { MATRIX_601 = 1, MATRIX_709, MATRIX_2020 };

typedef struct source_options {
    lzgif_rect raw_size;
    uint32_t matrix;
    bool ignore_profile;
    bool refuses_damage;
} source_options;

typedef struct timing_options {
    const char *frames; /* checked lists, for read_frame_range */
    const char *drop;
    double fps;
    const char *delays; /* a checked list, for read_time */
    double final_delay; /* in seconds, as are the next two */
    double start;
    double duration;
    double speed;
    bool reverse;
    bool bounce;
} timing_options;

typedef struct shape_options {
    lzgif_rect crop;
    uint32_t quarter_turns; /* clockwise */
    uint32_t flip;
    uint32_t width; /* these two are of the turned picture */
    uint32_t height;
    bool stretches; /* to both, which are otherwise a box */
    double scale;
    bool never_enlarges;
    uint32_t filter;
    optional_color matte;
    optional_color background;
    const char *overlay;
    optional_place overlay_place;
} shape_options;

static inline bool picks_frames(const timing_options *asked) {
    return asked->frames != NULL || asked->drop != NULL;
}

static inline bool has_layers(const shape_options *asked) {
    return asked->overlay != NULL || asked->background.is_given || asked->matte.is_given;
}

static inline bool resizes(const shape_options *asked) {
    return asked->width > 0 || asked->height > 0 || asked->scale > 0;
}

#endif
