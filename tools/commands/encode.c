#include "commands/commands.h"
#include "commands/groups.h"
#include "convert/gif.h"
#include "support/memory.h"
#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void report(const making_options *asked, const output_file *output,
                   const gif_summary *summary, double started) {
    if (asked->common.json) {
        fputs("{\"output\":", stdout);
        print_json_string(stdout, output->name, strlen(output->name));
        printf(",\"bytes\":%" PRIu64 ",\"width\":%" PRIu32 ",\"height\":%" PRIu32
               ",\"source_frames\":%" PRIu64 ",\"frames\":%" PRIu64 ",\"duration_ms\":%.0f}\n",
               output->size, summary->width, summary->height, summary->frames,
               summary->frames_written, 1000 * summary->seconds);
    }
    show_result(output->name, "%" PRIu32 "x%" PRIu32 ", %" PRIu64 " frame%s, %s, in %.1f s",
                summary->width, summary->height, summary->frames_written,
                plural(summary->frames_written), describe_size(output->size).text,
                seconds_now() - started);
}

static char *output_path_for(const making_options *asked) {
    if (asked->common.output == NULL) {
        return derive_output_path(asked->common.inputs[0], ".gif");
    }
    return names_folder(asked->common.output)
               ? path_in_folder(asked->common.output, asked->common.inputs[0], ".gif")
               : format_text("%s", asked->common.output);
}

static bool encode(const making_options *asked) {
    const double started = seconds_now();
    char *path = output_path_for(asked);
    output_file output;
    gif_summary summary = {0};
    const bool is_done = path != NULL && output_open(&output, path) &&
                         output_close(&output, write_gif(asked, ANY_INPUT, &output, &summary));
    if (is_done) {
        report(asked, &output, &summary, started);
    }
    free(path);
    return is_done;
}

static int run_encode(const void *options) {
    making_options asked = *(const making_options *)options;
    if (!are_consistent(&asked)) {
        return EXIT_USAGE;
    }
    return load_palette(&asked) && encode(&asked) ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(making_options, field)
static const option OWN_GROUP[] = {
    {"size",
     AT(source.raw_size),
     {parse_size, "WxH", "a size such as 640x360", 0, MAX_INPUT_SIDE},
     "the input is raw RGBA frames of this size"},
    {"ignore-profile", AT(source.ignore_profile), FLAG,
     "take the input's values as sRGB, whatever it says"},
    {0},
};

const command ENCODE_COMMAND = {
    .name = "encode",
    .arguments = "INPUT... -o OUT.gif",
    .summary = "Pictures, frames or video to GIF",
    .inputs = MANY_INPUTS,
    .options_size = sizeof(making_options),
    .groups = {MAKING_GROUPS,
               {OWN_GROUP, 0},
               {MATRIX_GROUP, AT(source.matrix)},
               {PICTURE_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_encode,
};
