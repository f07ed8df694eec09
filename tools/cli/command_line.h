/* Turns the program's arguments into a request, and runs the command that they name. */
#ifndef TOOLS_CLI_COMMAND_LINE_H
#define TOOLS_CLI_COMMAND_LINE_H

#include "cli/options.h"

typedef struct command {
    const char *name;
    uint32_t bit; /* its member of the options' sets */
    bool takes_many_inputs;
    const char *arguments;
    const char *summary;
    int (*run)(const request *asked); /* returns the exit status */
} command;

/* The table ends with a null name. Returns the exit status. */
int run_command_line(const command *commands, void (*print_more_of_version)(void), int argc,
                     char **argv);

#endif
