/* Help, made from the tables of commands and options. */
#ifndef TOOLS_CLI_HELP_H
#define TOOLS_CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

void print_overview(FILE *stream, const command *const *commands);
void print_command_help(const command *chosen, const option *options);

#endif
