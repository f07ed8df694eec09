/* Each returns the exit status. */
#ifndef TOOLS_COMMANDS_COMMANDS_H
#define TOOLS_COMMANDS_COMMANDS_H

#include "support/request.h"

int run_encode(const request *asked);
int run_optimize(const request *asked);
int run_decode(const request *asked);
int run_info(const request *asked);
int run_inspect(const request *asked);
int run_compress(const request *asked);
int run_decompress(const request *asked);
int run_trace(const request *asked);
int run_compare(const request *asked);

#endif
