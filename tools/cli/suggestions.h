/* What someone who typed an unknown name may have meant. */
#ifndef TOOLS_CLI_SUGGESTIONS_H
#define TOOLS_CLI_SUGGESTIONS_H

#include "cli/command.h"

typedef struct suggestion {
    const char *typed;
    size_t length;
    const char *best; /* null while no name is close */
    size_t distance;
} suggestion;

suggestion suggestion_for(const char *typed, size_t length);
void consider(suggestion *nearest, const char *name);

/* One of the options: the one for the job that the word does in another program, or else the
 * nearest by spelling. Null if there is none. */
const char *suggest_option(const option *options, const char *word, size_t length);

#endif
