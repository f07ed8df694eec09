/* Parsers for the values of options. */
#ifndef TOOLS_SUPPORT_VALUES_H
#define TOOLS_SUPPORT_VALUES_H

#include "lzgif/edit.h"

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

typedef struct optional_place {
    uint32_t x; /* inwards from the anchor */
    uint32_t y;
    lzgif_anchor anchor;
    bool is_given;
} optional_place;

/* One of the two, and the other is zero. */
typedef struct crop_value {
    lzgif_rect area;
    double aspect;
} crop_value;

enum { MAX_CHOICES = 3 };

/* No choice is in it twice. */
typedef struct choice_list {
    uint32_t items[MAX_CHOICES];
    size_t count;
} choice_list;

typedef struct value_form {
    /* Stores the value in `field`, whose type it knows, or returns false. */
    bool (*parse)(const struct value_form *form, const char *text, void *field);
    const char *name;        /* in help; for a choice, its words between bars */
    const char *expectation; /* in errors; null for a plain range */
    double least;
    double most;
} value_form;

typedef bool value_parser(const value_form *form, const char *text, void *field);

value_parser parse_text;           /* const char * */
value_parser parse_count;          /* uint32_t */
value_parser parse_optional_count; /* optional_count */
value_parser parse_amount;         /* uint64_t, with a unit such as MB or KiB */
value_parser parse_number;         /* double, or a fraction such as 30000/1001 */
value_parser parse_time;           /* double: seconds, from 2.5, 500ms or 1:30 */
value_parser parse_delay;          /* double: seconds, from 500 or 0.5s */
value_parser parse_delays;         /* const char *: delays between commas */
value_parser parse_choice;         /* uint32_t: the word's place in the list, from 1 */
value_parser parse_choices;        /* choice_list: words between commas */
value_parser parse_point;          /* optional_point: X,Y */
value_parser parse_range;          /* optional_range: N, A-B or A- */
value_parser parse_frames;         /* const char *: ranges or `last`, between commas */
value_parser parse_factor;         /* double, or a percentage */
value_parser parse_place;          /* optional_place: +X+Y, with either sign; or a name */
value_parser parse_size;           /* lzgif_rect: WxH */
value_parser parse_area;           /* crop_value: WxH+X+Y, or a shape such as 16:9 */
value_parser parse_color;          /* optional_color */

/* A unit of time is given by how many of it make a second. */
static const double IN_SECONDS = 1;
static const double IN_MILLISECONDS = 1000;

static inline uint64_t in_microseconds(double seconds) {
    return (uint64_t)(seconds * 1e6 + 0.5);
}

/* All move past what they read. */
bool skip(const char **text, char wanted);
bool read_decimal(const char **text, double *value);
bool read_count(const char **text, double least, double most, uint32_t *count);

/* A word that is no unit gives 0. */
double read_time_unit(const char **text);
bool read_time(const char **text, double bare_unit, double *seconds);

#endif
