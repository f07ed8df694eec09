#ifndef TOOLS_COMMANDS_COMMANDS_H
#define TOOLS_COMMANDS_COMMANDS_H

#include "cli/command.h"

extern const command ENCODE_COMMAND;
extern const command DECODE_COMMAND;
extern const command OPTIMIZE_COMMAND;
extern const command INFO_COMMAND;
extern const command INSPECT_COMMAND;
extern const command COMPRESS_COMMAND;
extern const command DECOMPRESS_COMMAND;
extern const command TRACE_COMMAND;
extern const command COMPARE_COMMAND;
extern const command GIFSICLE_COMMAND;

#endif
