#include "commands/commands.h"
#include "commands/groups.h"
#include "convert/rewriting.h"
#include "support/text.h"
#include "system/paths.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct optimize_options {
    convert_options convert;
    bool in_place;
    bool force;
} optimize_options;

static void report(const common_options *options, const rewriting *file) {
    const output_file *output = &file->output;
    const uint64_t old_size = file->old_size;
    const double saved = (double)old_size - (double)output->size;
    if (options->json) {
        print_file_names_json(options->inputs[0], output->name);
        printf(",\"input_bytes\":%" PRIu64 ",\"bytes\":%" PRIu64 ",\"saved\":%.0f", old_size,
               output->size, saved);
        print_result_json(&file->summary);
        puts("}");
    } else if (!output->is_standard) {
        report_note(output->name, "%s to %s, %s %.0f bytes (%.1f%%)", describe_size(old_size).text,
                    describe_size(output->size).text, saved >= 0 ? "saved" : "grew by", fabs(saved),
                    100 * fabs(saved) / (double)old_size);
    }
}

static char *output_path_for(const optimize_options *options, bool has_many) {
    const char *input = options->convert.common.inputs[0];
    if (options->in_place) {
        return format_text("%s", input);
    }
    if (options->convert.common.output == NULL) {
        return derive_output_path(input, ".min.gif");
    }
    return has_many || names_folder(options->convert.common.output)
               ? path_in_folder(options->convert.common.output, input, ".gif")
               : format_text("%s", options->convert.common.output);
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

static bool optimize_file(const optimize_options *options, const recoder *files, size_t number,
                          const char *path) {
    rewriting file = {.options = &options->convert,
                      .may_replace_damaged = options->force,
                      .remedy = "--force replaces it",
                      .recoder = files,
                      .number = number};
    const bool is_done = rewrite_gif(&file, path);
    if (is_done) {
        warn_of_output_name(&options->convert.common);
        report(&options->convert.common, &file);
    }
    return is_done;
}

static bool has_one_destination(const optimize_options *options) {
    if (options->convert.common.output == NULL) {
        return true;
    }
    if (options->in_place) {
        return FAIL(NULL, "--in-place and -o both say where to write; give one of them");
    }
    return options->convert.common.input_count == 1 ||
           names_folder(options->convert.common.output) ||
           (extension_of(options->convert.common.output)[0] == '\0' &&
            !is_dash(options->convert.common.output)) ||
           FAIL(options->convert.common.output,
                "several inputs need a folder after -o, or --in-place");
}

static bool optimize_all(const optimize_options *options) {
    char **paths = allocate_zeroed(options->convert.common.input_count, sizeof *paths);
    recoder *files = recoder_create(&options->convert);
    bool are_all_done = true;
    for (size_t i = 0; i < options->convert.common.input_count; i++) {
        optimize_options one = *options;
        one.convert.common.inputs += i;
        one.convert.common.input_count = 1;
        paths[i] = output_path_for(&one, options->convert.common.input_count > 1);
        are_all_done &=
            paths[i] != NULL &&
            is_new(paths[i], paths, options->in_place ? 0 : i, options->convert.common.inputs[i]) &&
            optimize_file(&one, files, i, paths[i]);
    }
    for (size_t i = 0; i < options->convert.common.input_count; i++) {
        free(paths[i]);
    }
    free(paths);
    recoder_destroy(files);
    return are_all_done;
}

static int run_optimize(const void *given) {
    optimize_options options = *(const optimize_options *)given;
    if (!are_consistent(&options.convert) || !has_one_destination(&options)) {
        return EXIT_USAGE;
    }
    const bool is_done = prepare_options(&options.convert) && optimize_all(&options);
    free_edits(&options.convert.editing);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

#define AT(field) offsetof(optimize_options, field)
static const option OWN_GROUP[] = {
    {"strip", AT(convert.strips), FLAG, "drop comments, ICC, XMP and other extensions"},
    {"in-place", AT(in_place), FLAG, "replace each input"},
    {"force", AT(force), FLAG, "replace even a damaged input"},
    {0},
};

const command OPTIMIZE_COMMAND = {
    .name = "optimize",
    .arguments = "IN.gif... -o OUT",
    .summary = "A smaller GIF, lossless unless options otherwise",
    .inputs = MANY_INPUTS,
    .options_size = sizeof(optimize_options),
    .groups = {CONVERT_GROUPS, {OWN_GROUP, 0}, {PICTURE_LIMIT_GROUP, 0}, {GENERAL_GROUP, 0}},
    .run = run_optimize,
};
