#include "commands/commands.h"
#include "support/command_line.h"

static const command COMMANDS[] = {
    {"encode", FOR_ENCODE, true, "INPUT... -o OUT.gif", "Pictures, frames or video to GIF",
     run_encode},
    {"decode", FOR_DECODE, false, "IN.gif -o OUT", "GIF to PNG, APNG, Y4M or raw pixels",
     run_decode},
    {"optimize", FOR_OPTIMIZE, true, "IN.gif... -o OUT",
     "A smaller GIF, lossless unless asked otherwise", run_optimize},
    {"info", FOR_INFO, false, "IN.gif", "Size, frames, timing, metadata and oddities", run_info},
    {"inspect", FOR_INSPECT, false, "IN.gif", "The LZW code stream", run_inspect},
    {0},
};

int main(int argc, char **argv) {
    return run_command_line(COMMANDS, argc, argv);
}
