/* What a file's video stream is, by ffprobe's report. */
#ifndef TOOLS_INPUT_VIDEO_FACTS_H
#define TOOLS_INPUT_VIDEO_FACTS_H

#include "input/picture/cicp.h"

enum { MAX_FACT_NAME = 48 };

/* Whatever is not known is zero. */
typedef struct video_facts {
    char container[MAX_FACT_NAME]; /* ffmpeg's names */
    char codec[MAX_FACT_NAME];
    uint32_t stream;
    uint32_t alpha_stream; /* a later one that holds this one's alpha, as in an animated AVIF */

    uint32_t width; /* as stored */
    uint32_t height;
    double pixel_aspect;
    /* To turn it upright, in this order. */
    bool transposes;
    bool mirrors_columns;
    bool mirrors_rows;
    bool may_be_interlaced;

    color_codes codes;
    bool is_yuv;
    bool names_matrix;           /* one that ffmpeg can convert from */
    bool has_constant_luminance; /* which is nearest to the usual matrix of BT.2020 */
    bool is_ycgco;
    bool is_premultiplied;
    bool has_alpha;
    bool has_side_alpha; /* beside the codec's own data, where only libvpx looks for it */
    bool is_lossy;

    /* In seconds. */
    double step;       /* the mean time of a frame */
    double time_base;  /* every time is a multiple of it */
    double lead;       /* from the file's start to the stream's first frame */
    double length;     /* of the stream */
    bool knows_length; /* the container states it, so it includes the last frame's time */
    bool has_timestamps;
    uint32_t plays;

    /* The stream may have been joined between key frames, and its decoder would show grey. */
    bool may_start_grey;
} video_facts;

static inline bool is_turned(const video_facts *facts) {
    return facts->transposes || facts->mirrors_columns || facts->mirrors_rows;
}

/* From the text of ffprobe's report, which it alters. It picks the
 * stream that a player would, and returns false if there is none. */
bool parse_facts(char *text, bool has_telling_header, video_facts *facts);

#endif
