/* Parsers for the values of gifsicle's options. */
#ifndef TOOLS_GIFSICLE_SYNTAX_FORMS_H
#define TOOLS_GIFSICLE_SYNTAX_FORMS_H

#include "gifsicle/request.h"

/* These take no text. */
value_parser parse_nothing; /* any field, which stays as it is */
value_parser parse_true;    /* bool */
value_parser parse_false;   /* bool */
value_parser parse_zeros;   /* any field of `most` bytes */
value_parser parse_most;    /* uint32_t: the form's `most` */
value_parser parse_again;   /* uint32_t: one more */

value_parser parse_change;   /* frame_change: of the kind `most`, with any frames that it names */
value_parser parse_disposal; /* optional_count */
value_parser parse_screen;   /* screen_request: WxH, or with no text the least that will do */
value_parser parse_transparent;   /* transparent_request */
value_parser parse_comment;       /* extension_list */
value_parser parse_crop;          /* crop_request */
value_parser parse_dither;        /* bool */
value_parser parse_loop_count;    /* uint32_t: plays */
value_parser parse_optimize;      /* optimize_request */
value_parser parse_resize_method; /* uint32_t */
value_parser parse_scale;         /* resize_request */

/* resize_request: the sides that the form is named for, W or H or WxH. */
value_parser parse_resize;
value_parser parse_resize_fit;
value_parser parse_resize_touch;

/* #N, #N-M or #N-. */
bool parse_selection(const char *word, selection *chosen);

#endif
