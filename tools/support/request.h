/* Everything that a command line can ask for. What it leaves out is zero. */
#ifndef TOOLS_SUPPORT_REQUEST_H
#define TOOLS_SUPPORT_REQUEST_H

#include "lzgif/gif.h"

/* For options in which 0 is a value. */
typedef struct optional_count {
    uint32_t value;
    bool is_given;
} optional_count;

typedef struct optional_color {
    uint8_t rgb[3];
    bool is_given;
} optional_color;

typedef struct optional_point {
    uint32_t x;
    uint32_t y;
    bool is_given;
} optional_point;

typedef struct optional_range {
    uint32_t first;
    uint64_t last;
    bool is_given;
} optional_range;

enum { MAX_CHOICES = 3 };

/* No choice is in it twice. */
typedef struct choice_list {
    uint32_t items[MAX_CHOICES];
    size_t count;
} choice_list;

/* A choice is its word's place in the option's list, from 1. */
enum { FORMAT_PNG = 1, FORMAT_APNG, FORMAT_RGBA, FORMAT_RGB, FORMAT_INDEXED, FORMAT_Y4M };
enum { METHOD_LZ77 = 1, METHOD_LZ78, METHOD_LZW };
enum { FILTER_SMOOTH = 1, FILTER_NEAREST, FILTER_LINEAR };
enum { MATRIX_601 = 1, MATRIX_709, MATRIX_2020 };

typedef struct request {
    char **inputs;
    size_t input_count;
    const char *output;
    uint32_t threads;
    bool quiet;
    bool json;
    bool help;
    lzgif_resources resources;

    uint32_t quality;
    uint32_t effort;
    uint64_t max_size;
    uint32_t colors;
    optional_count dither;
    optional_count plays;
    bool interlace;
    bool keep_duplicates;
    bool compatible;
    const char *comment;

    double fps;
    const char *delays; /* a checked list, for read_time */
    double final_delay; /* in seconds, as are the next two */
    double start;
    double duration;
    double speed;
    bool reverse;
    bool bounce;

    lzgif_rect crop;
    uint32_t width;
    uint32_t height;
    uint32_t filter;
    optional_color matte;

    lzgif_rect raw_size;
    uint32_t matrix;
    bool ignore_profile;
    bool refuses_damage;

    bool strip;
    bool in_place;
    bool force;

    uint32_t format;
    optional_count frame;
    bool strict; /* refuses even a harmless oddity */

    bool codes;
    bool dictionary;
    bool blocks;
    bool csv;
    optional_range range;
    optional_point pixel;
    const char *heatmap;
    const char *html;

    choice_list methods;
    uint32_t window;
    uint32_t lookahead;
    uint32_t min_match;
    uint32_t depth;
    bool exhaustive;
    uint32_t phrases;
    bool freeze;
    uint32_t bits;
    const char *alphabet;
    const char *text;
    const char *decode;
    bool bytes;
    bool damage;
    uint32_t trials;
    optional_count seed;
} request;

#endif
