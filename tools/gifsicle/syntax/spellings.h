/* The options of gifsicle's that we take. */
#ifndef TOOLS_GIFSICLE_SYNTAX_SPELLINGS_H
#define TOOLS_GIFSICLE_SYNTAX_SPELLINGS_H

#include "support/values.h"

/* A form with a name takes a value, which can be left out if there is a usual one. */
typedef struct spelling {
    const char *name;
    const char *letter; /* such as -l or +l, or null */
    size_t offset;      /* in the request */
    value_form form;
    const char *usual;
    const char *help; /* null for those that undo another */
} spelling;

/* Each table ends with a null name. An abbreviation is looked for in the second only if the first
 * has no name that it fits, so that it never loses its meaning. */
extern const spelling *const SPELLINGS[2];

#endif
