#include "commands/commands.h"
#include "commands/groups.h"
#include "output/decoding.h"
#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const EXTENSIONS[] = {
    [FORMAT_PNG] = "png", [FORMAT_APNG] = "apng",       [FORMAT_RGBA] = "rgba",
    [FORMAT_RGB] = "rgb", [FORMAT_INDEXED] = "indexed", [FORMAT_Y4M] = "y4m"};

enum { LEAST_DIGITS = 4 };

/* 0 if the name has an extension that is no format's. */
static uint32_t format_for(const decode_options *options) {
    const char *extension = options->common.output != NULL && !names_folder(options->common.output)
                                ? extension_of(options->common.output)
                                : "";
    if (options->format != 0 || extension[0] == '\0') {
        return options->format != 0 ? options->format : FORMAT_PNG;
    }
    for (uint32_t format = FORMAT_PNG; format < COUNT_OF(EXTENSIONS); format++) {
        if (strcasecmp(extension, EXTENSIONS[format]) == 0) {
            return format;
        }
    }
    return strcasecmp(extension, "raw") == 0 ? FORMAT_RGBA : 0;
}

static void report(const decode_options *options, const sink *target, const char *path) {
    if (options->common.json) {
        fputs("{\"output\":", stdout);
        print_json_string(stdout, path, strlen(path));
        printf(",\"format\":\"%s\",\"bytes\":%" PRIu64 ",\"width\":%" PRIu32 ",\"height\":%" PRIu32
               ",\"frames\":%" PRIu64 "}\n",
               EXTENSIONS[target->format], target->bytes, target->width, target->height,
               target->frames);
    }
    show_result(path, "%" PRIu32 "x%" PRIu32 ", %" PRIu64 " frame%s, %s", target->width,
                target->height, target->frames, plural(target->frames),
                describe_size(target->bytes).text);
}

static bool is_pattern(const char *path) {
    char *filled = fill_pattern(path, 0);
    free(filled);
    return filled != NULL;
}

static bool is_one_file(const char *path) {
    return path == NULL || !(names_folder(path) || is_pattern(path));
}

/* Unedited raw pixels to one file need nothing in advance, so they flow as a pipe brings them. */
static bool decode(input_file *input, const decode_options *options, uint32_t format,
                   const char *path) {
    sink target = {.format = format,
                   .matte = options->editing.matte,
                   .matrix = options->matrix,
                   .threads = options->common.threads,
                   .columns = options->columns,
                   .resources = &options->common.resources};
    const bool is_raw = format == FORMAT_RGBA || format == FORMAT_RGB || format == FORMAT_INDEXED;
    if (!(is_raw && is_one_file(path) && !has_edits(&options->editing)) &&
        !outline_frames(input, options, &target.outline)) {
        return false;
    }
    const int digits = snprintf(NULL, 0, "%" PRIu64, target.outline.frame_count);
    char *usual_pattern = format_text(
        "frame%%0%dd.%s", digits > LEAST_DIGITS ? digits : LEAST_DIGITS, EXTENSIONS[format]);
    if (!is_one_file(path)) {
        target.folder = names_folder(path) ? path : NULL;
        target.pattern = names_folder(path) ? usual_pattern : path;
    } else if (format == FORMAT_PNG && target.outline.frame_count > 1 && options->columns == 0) {
        target.format = FORMAT_APNG;
    }
    const bool is_done =
        sink_open(&target, path) && sink_close(&target, decode_frames(input, options, &target));
    if (is_done) {
        report(options, &target, path);
    }
    free(usual_pattern);
    return is_done;
}

static bool suits_format(const decode_options *options, uint32_t format) {
    if (format == 0) {
        return FAIL(
            options->common.output,
            "the name tells no format; use .png, .apng, .y4m, .rgba or .rgb, or give --format");
    }
    if (options->columns > 0 && (format != FORMAT_PNG || !is_one_file(options->common.output))) {
        return FAIL(NULL, "--columns writes one PNG; name it with -o, as sheet.png");
    }
    if (format == FORMAT_INDEXED && has_edits(&options->editing)) {
        return FAIL(NULL, "--format indexed gives the frames as they are stored, with no edit");
    }
    return (format != FORMAT_APNG && format != FORMAT_Y4M) || is_one_file(options->common.output) ||
           FAIL(options->common.output, "%s is one file for all frames; name it with -o",
                EXTENSIONS[format]);
}

static bool decode_file(const decode_options *options, uint32_t format) {
    char *ending = format_text(".%s", EXTENSIONS[format]);
    char *path = options->common.output != NULL
                     ? format_text("%s", options->common.output)
                     : derive_output_path(options->common.inputs[0], ending);
    input_file input = {0};
    const bool is_done = path != NULL && input_open(&input, options->common.inputs[0]) &&
                         decode(&input, options, format, path);
    input_close(&input);
    free(ending);
    free(path);
    return is_done;
}

static int run_decode(const void *given) {
    decode_options options = *(const decode_options *)given;
    edit_options *editing = &options.editing;
    const uint32_t format = format_for(&options);
    if (!suits_format(&options, format) || !edits_are_consistent(editing)) {
        return EXIT_USAGE;
    }
    /* In a format without alpha, the soft edges that resizing makes go onto the matte. */
    if ((format == FORMAT_RGB || format == FORMAT_Y4M) && has_edits(editing) &&
        !editing->background.is_given) {
        editing->background = editing->matte;
        editing->background.is_given = true;
    }
    const bool is_done = prepare_edits(editing, &options.common, &(source_options){0}) &&
                         decode_file(&options, format);
    free_edits(editing);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(decode_options, field)
static const option OWN_GROUP[] = {
    {"format", AT(format), CHOICE("png|apng|rgba|rgb|indexed|y4m"),
     "by default it follows the output's name"},
    {"columns", AT(columns), COUNT(1, LZGIF_MAX_SIDE), "one PNG, a sprite sheet of N frames a row"},
    {0},
};

const command DECODE_COMMAND = {
    .name = "decode",
    .arguments = "IN.gif -o OUT",
    .summary = "GIF to PNG, APNG, Y4M or raw pixels",
    .options_size = sizeof(decode_options),
    .groups = {{OUTPUT_GROUP, 0},
               {OWN_GROUP, 0},
               {TIMING_GROUP, AT(editing)},
               {SHAPE_GROUP, AT(editing)},
               {MATRIX_GROUP, AT(matrix)},
               {FRAME_GROUP, AT(frame)},
               {REFUSE_ODDITY_GROUP, AT(strict)},
               {PICTURE_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_decode,
};
