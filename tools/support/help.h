/* Help, and the nearest name to a mistyped one. */
#ifndef TOOLS_SUPPORT_HELP_H
#define TOOLS_SUPPORT_HELP_H

#include "support/command_line.h"

#include <stdio.h>

void print_overview(FILE *stream, const command *commands);
void print_command_help(const command *chosen);

/* The letter that stands for the option, or 0. */
char short_name(const option *known);

typedef struct suggestion {
    const char *typed;
    size_t length;
    const char *best; /* null while no name is close */
    size_t distance;
} suggestion;

suggestion suggestion_for(const char *typed, size_t length);
void consider(suggestion *nearest, const char *name);

#endif
