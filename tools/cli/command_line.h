/* Turns the program's arguments into options, and runs the command that they name. */
#ifndef TOOLS_CLI_COMMAND_LINE_H
#define TOOLS_CLI_COMMAND_LINE_H

#include "cli/command.h"

/* The list ends with a null. Returns the exit status. */
int run_command_line(const command *const *commands, void (*print_more_of_version)(void),
                     char **arguments);

#endif
