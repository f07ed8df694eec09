/* What someone who typed an unknown name may have meant. */
#ifndef TOOLS_CLI_SUGGESTIONS_H
#define TOOLS_CLI_SUGGESTIONS_H

#include <stddef.h>
#include <stdint.h>

typedef struct suggestion {
    const char *typed;
    size_t length;
    const char *best; /* null while no name is close */
    size_t distance;
} suggestion;

suggestion suggestion_for(const char *typed, size_t length);
void consider(suggestion *nearest, const char *name);

/* An option of the command: the one for the job that the word does in another program, or else the
 * nearest by spelling. Null if there is none. */
const char *suggest_option(uint32_t command_bit, const char *word, size_t length);

#endif
