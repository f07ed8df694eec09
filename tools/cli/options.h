/* The one table of options, from which come parsing, help and suggestions. */
#ifndef TOOLS_CLI_OPTIONS_H
#define TOOLS_CLI_OPTIONS_H

#include "support/request.h"
#include "support/values.h"

/* Sets of the commands that take an option. */
enum {
    FOR_ENCODE = 1 << 0,
    FOR_OPTIMIZE = 1 << 1,
    FOR_DECODE = 1 << 2,
    FOR_INFO = 1 << 3,
    FOR_INSPECT = 1 << 4,
    FOR_COMPRESS = 1 << 5,
    FOR_DECOMPRESS = 1 << 6,
    FOR_TRACE = 1 << 7,
    FOR_COMPARE = 1 << 8,
    FOR_MAKING = FOR_ENCODE | FOR_OPTIMIZE,
    FOR_WRITING = FOR_MAKING | FOR_DECODE | FOR_COMPRESS | FOR_DECOMPRESS,
    FOR_METHODS = FOR_COMPRESS | FOR_TRACE | FOR_COMPARE,
    FOR_PICTURES = FOR_MAKING | FOR_DECODE | FOR_INFO | FOR_INSPECT | FOR_COMPARE,
    FOR_ALL = FOR_PICTURES | FOR_WRITING | FOR_TRACE
};

typedef struct option {
    const char *name;
    uint32_t commands;
    size_t offset;   /* in a request */
    value_form form; /* with no parser, it is a flag that sets a bool */
    const char *help;
} option;

/* It ends with a null name. */
extern const option OPTIONS[];

#endif
