#include "cli/command_line.h"
#include "commands/commands.h"
#include "input/source.h"

static const command COMMANDS[] = {
    {"encode", FOR_ENCODE, true, "INPUT... -o OUT.gif", "Pictures, frames or video to GIF",
     run_encode},
    {"decode", FOR_DECODE, false, "IN.gif -o OUT", "GIF to PNG, APNG, Y4M or raw pixels",
     run_decode},
    {"optimize", FOR_OPTIMIZE, true, "IN.gif... -o OUT",
     "A smaller GIF, lossless unless asked otherwise", run_optimize},
    {"info", FOR_INFO, false, "IN.gif", "Size, frames, timing, metadata and oddities", run_info},
    {"inspect", FOR_INSPECT, false, "IN", "The LZW codes of a GIF, TIFF or .Z file", run_inspect},
    {"compress", FOR_COMPRESS, false, "IN -o OUT --method M", "Any file, by LZ77, LZ78 or LZW (.Z)",
     run_compress},
    {"decompress", FOR_DECOMPRESS, false, "IN -o OUT", "The reverse; the file tells its method",
     run_decompress},
    {"trace", FOR_TRACE, false, "--method M --text S", "Each step of a method, on text or a file",
     run_trace},
    {"compare", FOR_COMPARE, false, "IN", "The three methods side by side", run_compare},
    {0},
};

int main(int argc, char **argv) {
    return run_command_line(COMMANDS, print_libraries, argc, argv);
}
