/* Help, made from the tables of commands and options. */
#ifndef TOOLS_CLI_HELP_H
#define TOOLS_CLI_HELP_H

#include "cli/command_line.h"

#include <stdio.h>

void print_overview(FILE *stream, const command *commands);
void print_command_help(const command *chosen);

/* The letter that stands for the option, or 0. */
char short_name(const option *known);

#endif
