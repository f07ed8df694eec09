#include "commands/commands.h"
#include "commands/groups.h"
#include "input/gif_file.h"
#include "output/sink.h"
#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct decode_options {
    common_options common;
    uint32_t format;
    optional_count frame;
    optional_color matte;
    uint32_t matrix;
    bool strict;
} decode_options;

static const char *const EXTENSIONS[] = {
    [FORMAT_PNG] = "png", [FORMAT_APNG] = "apng",       [FORMAT_RGBA] = "rgba",
    [FORMAT_RGB] = "rgb", [FORMAT_INDEXED] = "indexed", [FORMAT_Y4M] = "y4m"};

enum { LEAST_DIGITS = 4 };

/* 0 if the name has an extension that is no format's. */
static uint32_t format_for(const decode_options *asked) {
    const char *extension = asked->common.output != NULL && !names_folder(asked->common.output)
                                ? extension_of(asked->common.output)
                                : "";
    if (asked->format != 0 || extension[0] == '\0') {
        return asked->format != 0 ? asked->format : FORMAT_PNG;
    }
    for (uint32_t format = FORMAT_PNG; format < COUNT_OF(EXTENSIONS); format++) {
        if (strcasecmp(extension, EXTENSIONS[format]) == 0) {
            return format;
        }
    }
    return strcasecmp(extension, "raw") == 0 ? FORMAT_RGBA : 0;
}

static uint32_t greatest_common_divisor(uint32_t a, uint32_t b) {
    while (b != 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* With --strict it decodes too, so that a refusal comes before any output. */
static bool read_outline(input_file *input, const decode_options *asked, gif_outline *outline) {
    const lzgif_reader_options options = {
        .mode = asked->strict ? LZGIF_READ_CODES : LZGIF_READ_LIST, .strict = asked->strict};
    gif_file *file =
        input_rewind(input) ? gif_open(input, &asked->common.resources, options) : NULL;
    const lzgif_frame *listed = NULL;
    read_result result = READ_FAILED;
    while (file != NULL && (result = gif_next(file, &listed)) == READ_FRAME) {
        outline->tick_ms = greatest_common_divisor(listed->duration_ms, outline->tick_ms);
        outline->frame_count += !asked->frame.is_given || listed->number == asked->frame.value;
    }
    outline->plays = file != NULL ? file->info->plays : 1;
    gif_close(file);
    return result == READ_END && input_rewind(input);
}

static bool copy_frames(gif_file *file, const decode_options *asked, sink *target) {
    const optional_count wanted = asked->frame;
    const double count = (double)target->outline.frame_count;
    const lzgif_frame *shown = NULL;
    read_result result = READ_END;
    while (!(wanted.is_given && target->frames > 0 && !asked->strict) &&
           (result = gif_next(file, &shown)) == READ_FRAME) {
        if ((!wanted.is_given || shown->number == wanted.value) &&
            !sink_add(target, file->info, shown)) {
            return false;
        }
        show_progress(count > 1 ? (double)shown->number / count : -1, "frame %" PRIu64,
                      shown->number);
    }
    if (result == READ_FAILED || target->frames == 0) {
        return result != READ_FAILED &&
               fail_with_number(file->input->name, "frame", wanted.value, file->info->frame_count);
    }
    warn_of_damage(file->input->name, file->info->oddities);
    return true;
}

static void report(const decode_options *asked, const sink *target, const char *path,
                   const lzgif_file_info *info) {
    if (asked->common.json) {
        fputs("{\"output\":", stdout);
        print_json_string(stdout, path, strlen(path));
        printf(",\"format\":\"%s\",\"bytes\":%" PRIu64 ",\"width\":%" PRIu32 ",\"height\":%" PRIu32
               ",\"frames\":%" PRIu64 "}\n",
               EXTENSIONS[target->format], target->bytes, info->width, info->height,
               target->frames);
    }
    show_result(path, "%" PRIu32 "x%" PRIu32 ", %" PRIu64 " frame%s, %s", info->width, info->height,
                target->frames, plural(target->frames), describe_size(target->bytes).text);
}

static bool decode_into(input_file *input, const decode_options *asked, sink *target,
                        const char *path) {
    const bool is_indexed = target->format == FORMAT_INDEXED;
    const lzgif_reader_options options = {.mode = is_indexed ? LZGIF_READ_INDEXES : LZGIF_READ_RGBA,
                                          .counts_canvases = !is_indexed && !asked->frame.is_given,
                                          .strict = asked->strict};
    gif_file *file = gif_open(input, &asked->common.resources, options);
    const bool is_done = file != NULL && sink_open(target, path) &&
                         sink_close(target, copy_frames(file, asked, target));
    if (is_done) {
        report(asked, target, path, file->info);
    }
    gif_close(file);
    return is_done;
}

static bool is_pattern(const char *path) {
    char *filled = fill_pattern(path, 0);
    free(filled);
    return filled != NULL;
}

static bool is_one_file(const char *path) {
    return path == NULL || !(names_folder(path) || is_pattern(path));
}

/* Raw pixels to one file need nothing in advance, so they flow as a pipe brings them. */
static bool decode(input_file *input, const decode_options *asked, uint32_t format,
                   const char *path) {
    sink target = {.format = format,
                   .matte = asked->matte,
                   .matrix = asked->matrix,
                   .threads = asked->common.threads};
    const bool is_raw = format == FORMAT_RGBA || format == FORMAT_RGB || format == FORMAT_INDEXED;
    if (!(is_raw && is_one_file(path)) && !read_outline(input, asked, &target.outline)) {
        return false;
    }
    const int digits = snprintf(NULL, 0, "%" PRIu64, target.outline.frame_count);
    char *usual_pattern = format_text(
        "frame%%0%dd.%s", digits > LEAST_DIGITS ? digits : LEAST_DIGITS, EXTENSIONS[format]);
    if (!is_one_file(path)) {
        target.folder = names_folder(path) ? path : NULL;
        target.pattern = names_folder(path) ? usual_pattern : path;
    } else if (format == FORMAT_PNG && target.outline.frame_count > 1) {
        target.format = FORMAT_APNG;
    }
    const bool is_done = decode_into(input, asked, &target, path);
    free(usual_pattern);
    return is_done;
}

static int run_decode(const void *options) {
    const decode_options *asked = options;
    const uint32_t format = format_for(asked);
    if (format == 0) {
        report_error(
            asked->common.output,
            "the name tells no format; use .png, .apng, .y4m, .rgba or .rgb, or give --format");
        return EXIT_USAGE;
    }
    if ((format == FORMAT_APNG || format == FORMAT_Y4M) && !is_one_file(asked->common.output)) {
        report_error(asked->common.output, "%s is one file for all frames; name it with -o",
                     EXTENSIONS[format]);
        return EXIT_USAGE;
    }
    char *ending = format_text(".%s", EXTENSIONS[format]);
    char *path = asked->common.output != NULL ? format_text("%s", asked->common.output)
                                              : derive_output_path(asked->common.inputs[0], ending);
    input_file input = {0};
    const bool is_done = path != NULL && input_open(&input, asked->common.inputs[0]) &&
                         decode(&input, asked, format, path);
    input_close(&input);
    free(ending);
    free(path);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(decode_options, field)
static const option OWN_GROUP[] = {
    {"format", AT(format), CHOICE("png|apng|rgba|rgb|indexed|y4m"),
     "by default it follows the output's name"},
    {"matte", AT(matte), COLOR, "the ground for soft edges, or for formats without alpha"},
    {0},
};

const command DECODE_COMMAND = {
    .name = "decode",
    .arguments = "IN.gif -o OUT",
    .summary = "GIF to PNG, APNG, Y4M or raw pixels",
    .options_size = sizeof(decode_options),
    .groups = {{OUTPUT_GROUP, 0},
               {OWN_GROUP, 0},
               {MATRIX_GROUP, AT(matrix)},
               {FRAME_GROUP, AT(frame)},
               {REFUSE_ODDITY_GROUP, AT(strict)},
               {PICTURE_LIMIT_GROUP, 0},
               {GENERAL_GROUP, 0}},
    .run = run_decode,
};
