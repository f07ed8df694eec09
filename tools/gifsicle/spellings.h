/* The options of gifsicle's that we take. */
#ifndef TOOLS_GIFSICLE_SPELLINGS_H
#define TOOLS_GIFSICLE_SPELLINGS_H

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

/* It ends with a null name. */
extern const spelling SPELLINGS[];

#endif
