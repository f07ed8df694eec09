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
    making_options making;
    bool strip;
    bool in_place;
    bool force;
} optimize_options;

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

static bool optimize_file(const optimize_options *asked, const recoder *files, size_t number,
                          const char *path) {
    rewriting file = {.asked = &asked->making,
                      .strips = asked->strip,
                      .may_replace_damaged = asked->force,
                      .remedy = "--force replaces it",
                      .recoder = files,
                      .number = number};
    const bool is_done = rewrite_gif(&file, path);
    if (is_done) {
        report(&asked->making.common, &file.output, file.old_size);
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

static bool optimize_all(const optimize_options *asked) {
    char **paths = allocate_zeroed(asked->making.common.input_count, sizeof *paths);
    recoder *files = recoder_create(&asked->making, asked->strip);
    bool are_all_done = true;
    for (size_t i = 0; i < asked->making.common.input_count; i++) {
        optimize_options one = *asked;
        one.making.common.inputs += i;
        one.making.common.input_count = 1;
        paths[i] = output_path_for(&one, asked->making.common.input_count > 1);
        are_all_done &=
            paths[i] != NULL &&
            is_new(paths[i], paths, asked->in_place ? 0 : i, asked->making.common.inputs[i]) &&
            optimize_file(&one, files, i, paths[i]);
    }
    for (size_t i = 0; i < asked->making.common.input_count; i++) {
        free(paths[i]);
    }
    free(paths);
    recoder_destroy(files);
    return are_all_done;
}

static int run_optimize(const void *options) {
    optimize_options asked = *(const optimize_options *)options;
    if (!are_consistent(&asked.making) || !has_one_destination(&asked)) {
        return EXIT_USAGE;
    }
    return load_palette(&asked.making) && optimize_all(&asked) ? EXIT_SUCCESS : EXIT_FAILURE;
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
