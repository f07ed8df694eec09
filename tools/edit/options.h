/* The edits as they are typed, and as the library takes them. */
#ifndef TOOLS_EDIT_OPTIONS_H
#define TOOLS_EDIT_OPTIONS_H

#include "edit/caption/captions.h"
#include "input/options.h"
#include "lzgif/edit.h"
#include "support/common_options.h"
#include "support/memory.h"

/* The places of --flip's words, and of --filter's first. */
enum { FLIP_HORIZONTAL = 1, FLIP_VERTICAL };
enum { FILTER_SMOOTH = 1 };

typedef struct edit_options {
    /* Options whose values are the library's go straight here, and prepare_edits adds the rest. */
    lzgif_edits edits;
    const char *frames; /* checked lists */
    const char *drop;
    const char *delays; /* a checked list, for read_time */
    double final_delay; /* in seconds, as are the next two */
    double start;
    double duration;
    crop_value crop;
    uint32_t quarter_turns; /* these four are places in a list of words, from 1 */
    uint32_t flip;
    uint32_t fit;
    uint32_t filter;
    optional_color matte;
    optional_color background;
    const char *overlay;
    optional_place overlay_place;
    captions words;

    /* What the edits point to. */
    byte_list kept_ranges;
    byte_list dropped_ranges;
    byte_list delays_us;
    byte_list overlay_pixels;
    lzgif_picture overlay_picture;
} edit_options;

/* Reports options that contradict each other. */
bool edits_are_consistent(const edit_options *options);

/* Whether any is given but --matte. */
bool has_edits(const edit_options *options);

/* Completes `edits`, which then point into the options. It reads their files, and returns false
 * after a report. The options have to be freed in either case. */
bool prepare_edits(edit_options *options, const common_options *common,
                   const source_options *reading);

void free_edits(edit_options *options);

#endif
