/* The options that choose methods and set them up. */
#ifndef TOOLS_FAMILY_METHODS_H
#define TOOLS_FAMILY_METHODS_H

#include "family/method.h"
#include "support/values.h"

enum { METHOD_LZ77 = 1, METHOD_LZ78, METHOD_LZW };

typedef struct method_options {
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
} method_options;

/* `choice` is one of METHOD_LZ77 to METHOD_LZW. */
const method *method_of(uint32_t choice);

/* With LZW in the form of a .Z file. */
coding coding_for(const method_options *options, const lzgif_resources *resources);

/* Reports an option that none of the methods has any use for, or that contradicts another. */
bool options_suit_methods(const method_options *options, const choice_list *methods);

#endif
