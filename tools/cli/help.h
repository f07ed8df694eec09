/* Help, made from the tables of commands and options. */
#ifndef TOOLS_CLI_HELP_H
#define TOOLS_CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

void print_overview(FILE *stream, const command *const *commands);
void print_command_help(const command *chosen, const option *options);

/* The parts of that. The letter may be 0, and the value's name null. */
void print_usage(const command *chosen);
void print_option(char letter, const char *name, const char *value, const char *help);

#endif
