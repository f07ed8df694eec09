#include "commands/commands.h"
#include "commands/groups.h"
#include "convert/inputs.h"
#include "support/memory.h"
#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void report(const convert_options *options, const output_file *output,
                   const gif_summary *summary, double started) {
    const lzgif_convert_result *result = &summary->result;
    if (options->common.json) {
        fputs("{\"output\":", stdout);
        print_json_string(stdout, output->name, strlen(output->name));
        printf(",\"bytes\":%" PRIu64, output->size);
        print_result_json(summary);
        puts("}");
    }
    show_result(output->name, "%" PRIu32 "x%" PRIu32 ", %" PRIu64 " frame%s, %s, in %.1f s",
                result->width, result->height, result->frame_count, plural(result->frame_count),
                describe_size(output->size).text, seconds_now() - started);
}

static char *output_path_for(const convert_options *options) {
    if (options->common.output == NULL) {
        return derive_output_path(options->common.inputs[0], ".gif");
    }
    return names_folder(options->common.output)
               ? path_in_folder(options->common.output, options->common.inputs[0], ".gif")
               : format_text("%s", options->common.output);
}

static bool encode(const convert_options *options) {
    const double started = seconds_now();
    char *path = output_path_for(options);
    output_file output;
    gif_summary summary = {0};
    const bool is_done = path != NULL && output_open(&output, path) &&
                         output_close(&output, convert_inputs(options, &output, &summary));
    if (is_done) {
        warn_of_output_name(&options->common);
        report(options, &output, &summary, started);
    }
    free(path);
    return is_done;
}

static int run_encode(const void *given) {
    convert_options options = *(const convert_options *)given;
    if (!are_consistent(&options)) {
        return EXIT_USAGE;
    }
    options.strips = true;
    const bool is_done = prepare_options(&options) && encode(&options);
    free_edits(&options.editing);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(convert_options, field)
static const option OWN_GROUP[] = {
    {"size",
     AT(source.raw_size),
     {parse_size, "WxH", "a size such as 640x360", 0, MAX_INPUT_SIDE},
     "the input is raw RGBA frames of this size"},
    {"cells",
     AT(source.cell_size),
     {parse_size, "WxH", "a size such as 32x32", 0, MAX_INPUT_SIDE},
     "the input is a sprite sheet with cells of this size"},
    {"ignore-profile", AT(source.ignore_profile), FLAG,
     "take the input's values as sRGB, whatever it says"},
    {0},
};

const command ENCODE_COMMAND = {
    .name = "encode",
    .arguments = "INPUT... -o OUT.gif",
    .summary = "Pictures, frames or video to GIF",
    .inputs = MANY_INPUTS,
    .options_size = sizeof(convert_options),
    .groups = {CONVERT_GROUPS,
               {OWN_GROUP, 0},
               {MATRIX_GROUP, AT(source.matrix)},
               {PICTURE_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_encode,
};
