/* The filter graph that takes ffmpeg from a stream's packets to the frames that are wanted. */
#ifndef TOOLS_INPUT_VIDEO_FILTERS_H
#define TOOLS_INPUT_VIDEO_FILTERS_H

#include "input/source.h"
#include "input/video/facts.h"

typedef struct picture_size {
    uint32_t width;
    uint32_t height;
} picture_size;

/* Times are seconds from the stream's first frame. */
typedef struct video_plan {
    video_facts facts;

    double start; /* ffmpeg's times count from here */
    double from;  /* frames before it are left out; it seeks there if that is past 0 */
    double tick;  /* only the frames that show at each multiple are converted; or 0 */

    uint32_t matrix;   /* that of --matrix; 0 leaves it to the tags */
    color_codes codes; /* that are left to convert from */
    picture_size full; /* as a player shows it; 0 if that is not known */
    picture_size size; /* of the frames that come out */
    lzgif_rect crop;
    bool mends_tag;   /* ffmpeg has refused the matrix before any filter could override it */
    bool is_reshaped; /* ffmpeg crops and resizes as asked */
} video_plan;

/* Fills in all but `from`. */
void plan_video(video_plan *plan, const source_context *context);

/* Sets `from` to about so many seconds before the start. */
void plan_seek(video_plan *plan, double run_up);

static inline bool seeks(const video_plan *plan) {
    return plan->from > 0 && plan->facts.has_timestamps;
}

/* Frames may go on past the stream's end for up to so many seconds. */
double padding_of(const video_plan *plan);

/* Where frames are picked, their own times are made this much earlier. */
double slack_of(const video_plan *plan);

/* Its output is named [frames]: RGBA, deep for HDR. Before each frame it writes its time to the
 * log. Where nothing else tells how long the last tick is, it also writes that of each frame that
 * it picks from. The text has no space in it. */
void print_filters(FILE *text, const video_plan *plan);

#endif
