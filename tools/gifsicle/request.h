/* What a command line in gifsicle's syntax asks for. Zero is each option's default. */
#ifndef TOOLS_GIFSICLE_REQUEST_H
#define TOOLS_GIFSICLE_REQUEST_H

#include "convert/extensions.h"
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

typedef struct transparent_request {
    enum { CLEAR_AS_STORED, CLEAR_NONE, CLEAR_INDEX, CLEAR_COLOR } kind;
    uint32_t index;
    uint8_t rgb[3];
} transparent_request;

/* These hold for the inputs and the selections that follow them. */
typedef struct frame_options {
    crop_request crop;
    uint32_t quarter_turns;
    bool flips_horizontally;
    bool flips_vertically;
    optional_count delay; /* in hundredths of a second */
    uint32_t interlace;   /* or 0 for the input's */
    optional_count disposal;
    transparent_request transparent;
    optional_point position;
} frame_options;

/* These hold for the inputs that follow them. */
typedef struct input_options {
    bool drops_comments;
    bool drops_names;
    bool drops_applications;
    bool drops_extensions; /* all but comments and names */
    bool unoptimizes;
    bool crops_transparency;
    bool has_many; /* GIFs, one after another */
} input_options;

/* A side of 0 follows the other. With factors, there are no sides. */
typedef struct resize_request {
    uint32_t width;
    uint32_t height;
    bool is_box;
    bool fills_box; /* even if that enlarges */
    double x_factor;
    double y_factor;
} resize_request;

/* At a whole factor, mixing gives each pixel a square of its own, and curves do not. */
enum { BY_MIXING, BY_SAMPLING, BY_CURVES };

/* The frames make it larger if they need to. */
typedef struct screen_request {
    lzgif_rect least;
    bool is_given;
} screen_request;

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
    uint32_t resize_method;
    screen_request screen;
} output_options;

/* Its ends count from the last frame, which is -1, if they are negative. */
typedef struct selection {
    const char *word;
    int64_t from;
    int64_t to;
    bool deletes;
    frame_options frames;
} selection;

enum { REPLACES = 1, INSERTS, APPENDS };

/* What an input does to the last one that has no change. */
typedef struct frame_change {
    uint32_t kind; /* or 0 */
    selection frames;
} frame_change;

enum { MERGES, REPLACES_EACH, EXPLODES };

typedef struct named_input {
    char *path;
    frame_change change;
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
    uint32_t mode;
    frame_change change;
    bool is_deleting;
    uint32_t info_count;
    bool lists_colors;
    bool is_quiet;
    bool wants_help;
    bool wants_version;
    byte_list inputs; /* of named_input */
} request;

#endif
