/* Reads a command line by gifsicle's rules of abbreviation and position. */
#ifndef TOOLS_GIFSICLE_SYNTAX_ARGUMENTS_H
#define TOOLS_GIFSICLE_SYNTAX_ARGUMENTS_H

#include "gifsicle/request.h"

/* The request starts zeroed, and has to be freed in either case. It gets at least one input. False
 * after a report. */
bool read_arguments(char **words, request *parsed);

void free_request(request *parsed);

#endif
