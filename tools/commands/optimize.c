#include "commands/commands.h"
#include "commands/groups.h"
#include "input/formats.h"
#include "input/gif_file.h"
#include "output/gif.h"
#include "output/limit.h"
#include "output/recoding.h"
#include "support/text.h"
#include "system/paths.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct optimize_options {
    making_options making;
    bool strip;
    bool in_place;
    bool force;
} optimize_options;

/* These need frames to be decoded and handled one by one. */
static bool asks_for_edits(const making_options *asked) {
    return asked->timing.fps > 0 || asked->timing.delays != NULL || asked->timing.final_delay > 0 ||
           asked->timing.start > 0 || asked->timing.duration > 0 || asked->timing.speed > 0 ||
           asked->timing.reverse || asked->timing.bounce || asked->shape.crop.width > 0 ||
           asked->shape.width > 0 || asked->shape.height > 0 || asked->shape.matte.is_given ||
           asked->encoding.comment != NULL;
}

typedef struct one_file {
    optimize_options asked; /* with this input alone */
    size_t number;
    const recoder *recoder;
} one_file;

typedef struct outcome {
    gif_summary summary;
    uint64_t old_size; /* or 0 if it cannot be known */
    bool is_unchanged;
} outcome;

static bool recode(const one_file *file, const input_file *input, const byte_list *gif,
                   output_file *output, outcome *done) {
    const making_options *asked = &file->asked.making;
    const recoding made = recode_input(file->recoder, file->number, gif);
    source_context context = {.options = asked->source};
    done->summary = (gif_summary){made.result.width, made.result.height, made.result.frame_count,
                                  .seconds = (double)made.result.duration_ms / 1000};
    const bool is_done = made.status == LZGIF_ERROR_DOES_NOT_FIT
                             ? fail_to_fit(asked, &done->summary, made.result.size)
                         : made.status != LZGIF_OK
                             ? fail_reading_gif(input, made.status, NULL)
                             : report_gif_damage(&context, input->name, made.result.oddities) &&
                                   output_write(output, made.gif.bytes, made.gif.size);
    if (is_done) {
        warn_of_low_quality(asked, made.quality);
    }
    done->summary.is_damaged = context.is_damaged;
    done->is_unchanged =
        is_done && made.gif.size == gif->size && memcmp(made.gif.bytes, gif->bytes, gif->size) == 0;
    free(made.gif.bytes);
    return is_done;
}

static bool rewrite(const one_file *one, output_file *output, outcome *done) {
    const optimize_options *asked = &one->asked;
    const char *path = asked->making.common.inputs[0];
    struct stat file;
    const bool is_file = !is_dash(path) && stat(path, &file) == 0 && S_ISREG(file.st_mode);
    done->old_size = is_file ? (uint64_t)file.st_size : 0;
    const bool fits = is_file && done->old_size <= asked->making.encoding.max_size;
    if (asks_for_edits(&asked->making) || (asked->making.encoding.shrinks && !fits)) {
        return !is_folder(path) ? write_gif(&asked->making, asked->strip ? BARE_GIF : WHOLE_GIF,
                                            output, &done->summary)
                                : FAIL(path, "%s", strerror(EISDIR));
    }
    input_file input = {0};
    byte_list gif = {0};
    const bool is_done =
        input_open(&input, path) &&
        (GIF_SOURCE.probe(&input) || fail_reading_gif(&input, LZGIF_ERROR_NOT_GIF, NULL)) &&
        input_read_all(&input, &gif) && recode(one, &input, &gif, output, done);
    done->old_size = gif.size;
    input_close(&input);
    free(gif.bytes);
    return is_done;
}

static void report(const common_options *asked, const output_file *output, uint64_t old_size) {
    const double saved = (double)old_size - (double)output->size;
    if (asked->json) {
        print_file_names_json(asked->inputs[0], output->name);
        printf(",\"input_bytes\":%" PRIu64 ",\"bytes\":%" PRIu64 ",\"saved\":%.0f}\n", old_size,
               output->size, saved);
    } else if (old_size > 0 && !output->is_standard) {
        report_note(output->name, "%s to %s, %s %.0f bytes (%.1f%%)", describe_size(old_size).text,
                    describe_size(output->size).text, saved >= 0 ? "saved" : "grew by", fabs(saved),
                    100 * fabs(saved) / (double)old_size);
    }
}

static char *output_path_for(const optimize_options *asked, bool has_many) {
    const char *input = asked->making.common.inputs[0];
    if (asked->in_place) {
        return format_text("%s", input);
    }
    if (asked->making.common.output == NULL) {
        return derive_output_path(input, ".min.gif");
    }
    return has_many || names_folder(asked->making.common.output)
               ? path_in_folder(asked->making.common.output, input, ".gif")
               : format_text("%s", asked->making.common.output);
}

/* Two inputs of one name, from different folders, must not land on each other. */
static bool is_new(const char *path, char *const *earlier, size_t count, const char *input) {
    for (size_t i = 0; i < count; i++) {
        if (earlier[i] != NULL && strcmp(earlier[i], path) == 0) {
            return FAIL(input, "its output, %s, was written for an earlier input", path);
        }
    }
    return true;
}

static bool optimize_file(const one_file *one, const char *path) {
    const optimize_options *asked = &one->asked;
    output_file output;
    outcome done = {0};
    if (!output_open(&output, path)) {
        return false;
    }
    output.replaces_input = is_same_file(asked->making.common.inputs[0], path);
    const bool is_made = rewrite(one, &output, &done) &&
                         (!done.summary.is_damaged || !output.replaces_input || asked->force ||
                          FAIL(path, "it is damaged, so it is left as it is; --force replaces it"));
    const bool is_left = is_made && output.replaces_input && done.is_unchanged;
    const bool is_done =
        output_close(&output, is_made && !is_left) || (is_left && output.error == 0);
    if (is_done) {
        report(&asked->making.common, &output, done.old_size);
    }
    return is_done;
}

static bool has_one_destination(const optimize_options *asked) {
    if (asked->making.common.output == NULL) {
        return true;
    }
    if (asked->in_place) {
        return FAIL(NULL, "--in-place and -o both say where to write; give one of them");
    }
    return asked->making.common.input_count == 1 || names_folder(asked->making.common.output) ||
           (extension_of(asked->making.common.output)[0] == '\0' &&
            !is_dash(asked->making.common.output)) ||
           FAIL(asked->making.common.output,
                "several inputs need a folder after -o, or --in-place");
}

static int run_optimize(const void *options) {
    const optimize_options *asked = options;
    if (!are_consistent(&asked->making) || !has_one_destination(asked)) {
        return EXIT_USAGE;
    }
    char **paths = allocate_zeroed(asked->making.common.input_count, sizeof *paths);
    recoder *files = recoder_create(&asked->making, asked->strip);
    bool are_all_done = true;
    for (size_t i = 0; i < asked->making.common.input_count; i++) {
        one_file one = {*asked, i, files};
        one.asked.making.common.inputs += i;
        one.asked.making.common.input_count = 1;
        paths[i] = output_path_for(&one.asked, asked->making.common.input_count > 1);
        are_all_done &=
            paths[i] != NULL &&
            is_new(paths[i], paths, asked->in_place ? 0 : i, asked->making.common.inputs[i]) &&
            optimize_file(&one, paths[i]);
    }
    for (size_t i = 0; i < asked->making.common.input_count; i++) {
        free(paths[i]);
    }
    free(paths);
    recoder_destroy(files);
    return are_all_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(optimize_options, field)
static const option OWN_GROUP[] = {
    {"strip", AT(strip), FLAG, "drop comments, ICC, XMP and other extensions"},
    {"in-place", AT(in_place), FLAG, "replace each input"},
    {"force", AT(force), FLAG, "replace even a damaged input"},
    {0},
};

const command OPTIMIZE_COMMAND = {
    .name = "optimize",
    .arguments = "IN.gif... -o OUT",
    .summary = "A smaller GIF, lossless unless asked otherwise",
    .inputs = MANY_INPUTS,
    .options_size = sizeof(optimize_options),
    .groups = {MAKING_GROUPS, {OWN_GROUP, 0}, {PICTURE_LIMIT_GROUP, 0}, {GENERAL_GROUP, 0}},
    .run = run_optimize,
};
