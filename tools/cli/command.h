/* A command and its options, from which come parsing, help and suggestions. */
#ifndef TOOLS_CLI_COMMAND_H
#define TOOLS_CLI_COMMAND_H

#include "support/common_options.h"
#include "support/values.h"

typedef struct option {
    const char *name;
    size_t offset;   /* of its field */
    value_form form; /* with no parser, it is a flag that sets a bool */
    const char *help;
} option;

#define FLAG                                                                                       \
    { 0 }
#define TEXT(name)                                                                                 \
    { parse_text, name, "some text", 0, 0 }
#define COUNT(least, most)                                                                         \
    { parse_count, "N", NULL, least, most }
#define OPTIONAL_COUNT(most)                                                                       \
    { parse_optional_count, "N", NULL, 0, most }
#define CHOICE(words)                                                                              \
    { parse_choice, words, "one of " words, 0, 0 }
#define COLOR                                                                                      \
    { parse_color, "COLOR", "a colour such as white or #1e90ff", 0, 0 }

/* A table that ends with a null name, and where its struct lies in the command's options. */
typedef struct option_group {
    const option *options;
    size_t offset;
} option_group;

enum { MAX_GROUPS = 12 };

typedef enum input_count { ONE_INPUT, ONE_INPUT_OR_NONE, MANY_INPUTS } input_count;

typedef struct command {
    const char *name;
    const char *arguments;
    const char *summary;
    input_count inputs;
    size_t options_size; /* of its struct, which begins with the common_options */
    option_group groups[MAX_GROUPS];
    int (*run)(const void *options); /* returns the exit status */
    /* For a command with a syntax of its own, in place of the four above. The program is that
     * command when it is called by its name. */
    int (*run_words)(char **words, const common_options *defaults);
} command;

/* The options of all its groups, with offsets in its own struct, and then a null name. The caller
 * frees them. */
option *list_options(const command *chosen);

/* The letter that stands for the option, or 0. */
char short_name(const option *known);

#endif
