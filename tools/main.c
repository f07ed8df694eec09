#include "cli/command_line.h"
#include "commands/commands.h"
#include "edit/caption/typesetter.h"
#include "input/formats.h"

static void print_optional_libraries(void) {
    print_libraries();
    print_library(&TYPESETTING_LIBRARY);
}

int main(int argc, char **argv) {
    static const command *const COMMANDS[] = {&ENCODE_COMMAND,
                                              &DECODE_COMMAND,
                                              &OPTIMIZE_COMMAND,
                                              &INFO_COMMAND,
                                              &INSPECT_COMMAND,
                                              &COMPRESS_COMMAND,
                                              &DECOMPRESS_COMMAND,
                                              &TRACE_COMMAND,
                                              &COMPARE_COMMAND,
                                              &GIFSICLE_COMMAND,
                                              NULL};
    (void)argc;
    return run_command_line(COMMANDS, print_optional_libraries, start_program(argv));
}
