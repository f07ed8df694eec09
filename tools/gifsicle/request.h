/* What a command line in gifsicle's syntax asks for. Zero is each option's default. */
#ifndef TOOLS_GIFSICLE_REQUEST_H
#define TOOLS_GIFSICLE_REQUEST_H

#include "convert/extensions.h"
#include "lzgif/resize.h"
#include "support/values.h"

enum { TURNED_ON = 1, TURNED_OFF };

/* A side of 0 or less ends so far before the picture's edge. */
typedef struct crop_request {
    uint32_t x;
    uint32_t y;
    int64_t width;
    int64_t height;
    bool is_given;
} crop_request;

/* These hold for the inputs and the selections that follow them. */
typedef struct frame_options {
    crop_request crop;
    uint32_t quarter_turns;
    bool flips_horizontally;
    bool flips_vertically;
    optional_count delay; /* in hundredths of a second */
    uint32_t interlace;   /* or 0 for the input's */
} frame_options;

/* These hold for the inputs that follow them. */
typedef struct input_options {
    bool drops_comments;
    bool drops_names;
    bool drops_applications;
    bool drops_extensions; /* all but comments and names */
    bool unoptimizes;
} input_options;

/* A side of 0 follows the other. With factors, there are no sides. */
typedef struct resize_request {
    uint32_t width;
    uint32_t height;
    bool is_box;
    double x_factor;
    double y_factor;
} resize_request;

typedef struct optimize_request {
    uint32_t level;
    bool keeps_empty;
} optimize_request;

/* These hold for the output wherever they stand. In a batch each input has its own. */
typedef struct output_options {
    const char *path;
    optimize_request optimize;
    uint32_t lossiness;
    uint32_t colors;
    const char *colormap;
    bool dithers;
    bool is_careful;
    uint32_t plays;
    resize_request resize;
    lzgif_filter filter;
} output_options;

/* Its ends count from the last frame, which is -1, if they are negative. */
typedef struct selection {
    const char *word;
    int64_t from;
    int64_t to;
    bool deletes;
    frame_options frames;
} selection;

typedef struct named_input {
    char *path;
    frame_options frames;
    input_options reading;
    output_options output;
    byte_list selections;
    extension_list comments; /* to add */
} named_input;

typedef struct request {
    frame_options frames;
    input_options reading;
    extension_list comments;
    output_options output;
    bool is_batch;
    bool is_deleting;
    uint32_t info_count;
    bool is_quiet;
    bool wants_help;
    bool wants_version;
    byte_list inputs; /* of named_input */
} request;

#endif
