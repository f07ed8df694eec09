#include "lzgif/optimize.h"
#include "commands/commands.h"
#include "input/gif_file.h"
#include "input/source.h"
#include "output/gif.h"
#include "support/paths.h"
#include "support/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* These need frames to be decoded and handled one by one. */
static bool asks_for_edits(const request *asked) {
    return asked->fps > 0 || asked->delays != NULL || asked->final_delay > 0 || asked->start > 0 ||
           asked->duration > 0 || asked->speed > 0 || asked->reverse || asked->bounce ||
           asked->crop.width > 0 || asked->width > 0 || asked->height > 0 ||
           asked->matte.is_given || asked->comment != NULL;
}

static bool on_progress(void *context, const lzgif_progress *progress) {
    (void)context;
    show_progress(-1, "frame %" PRIu64 ", %s", progress->frames_done,
                  describe_size(progress->bytes).text);
    return true;
}

static bool shrink(const request *asked, const input_file *input, const byte_list *gif,
                   output_file *output, gif_summary *summary) {
    lzgif_encoder_options encoding = encoder_options_for(asked);
    encoding.on_progress = on_progress;
    const lzgif_optimize_options options = {sizeof options, &encoding, asked->max_size,
                                            asked->strip};
    lzgif_optimize_result result = {.struct_size = sizeof result};
    const lzgif_status status =
        lzgif_optimize(gif->bytes, gif->size, &options, output_write, output, &result);
    *summary = (gif_summary){result.width, result.height, result.frame_count,
                             .seconds = (double)result.duration_ms / 1000};
    if (status == LZGIF_ERROR_DOES_NOT_FIT) {
        return fail_to_fit(asked, summary, result.size);
    }
    if (status != LZGIF_OK) {
        return status != LZGIF_ERROR_WRITE && fail_reading_gif(input, status, NULL);
    }
    source_context context = {.asked = asked};
    const bool goes_on = report_gif_damage(&context, input->name, result.oddities);
    summary->is_damaged = context.is_damaged;
    return goes_on;
}

static bool may_replace(const request *asked, const char *path, const gif_summary *summary) {
    struct stat input;
    struct stat output;
    const bool is_in_place = stat(asked->inputs[0], &input) == 0 && stat(path, &output) == 0 &&
                             input.st_dev == output.st_dev && input.st_ino == output.st_ino;
    return !summary->is_damaged || !is_in_place || asked->force ||
           FAIL(path, "it is damaged, so it is left as it is; --force replaces it");
}

/* Sets *old_size, if it can be known. */
static bool rewrite(const request *asked, output_file *output, gif_summary *summary,
                    uint64_t *old_size) {
    const char *path = asked->inputs[0];
    struct stat file;
    if (asks_for_edits(asked)) {
        const bool is_file = !is_dash(path) && stat(path, &file) == 0 && S_ISREG(file.st_mode);
        *old_size = is_file ? (uint64_t)file.st_size : 0;
        return !is_folder(path) ? write_gif(asked, true, output, summary)
                                : FAIL(path, "%s", strerror(EISDIR));
    }
    input_file input = {0};
    byte_list gif = {0};
    const bool is_done =
        input_open(&input, path) &&
        (GIF_SOURCE.probe(&input) || fail_reading_gif(&input, LZGIF_ERROR_NOT_GIF, NULL)) &&
        input_read_all(&input, &gif) && shrink(asked, &input, &gif, output, summary);
    *old_size = gif.size;
    input_close(&input);
    free(gif.bytes);
    return is_done;
}

static void report(const request *asked, const output_file *output, uint64_t old_size) {
    const double saved = (double)old_size - (double)output->size;
    if (asked->json) {
        print_file_names_json(asked->inputs[0], output->name);
        printf(",\"input_bytes\":%" PRIu64 ",\"bytes\":%" PRIu64 ",\"saved\":%.0f}\n", old_size,
               output->size, saved);
    } else if (old_size > 0 && !output->is_standard) {
        report_note(output->name, "%s to %s, saved %.0f bytes (%.1f%%)",
                    describe_size(old_size).text, describe_size(output->size).text, saved,
                    100 * saved / (double)old_size);
    }
}

static char *output_path_for(const request *asked, bool has_many) {
    const char *input = asked->inputs[0];
    if (asked->in_place) {
        return format_text("%s", input);
    }
    if (asked->output == NULL) {
        return derive_output_path(input, ".min.gif");
    }
    return has_many || names_folder(asked->output) ? path_in_folder(asked->output, input, ".gif")
                                                   : format_text("%s", asked->output);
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

static bool optimize_file(const request *asked, const char *path) {
    output_file output;
    gif_summary summary = {0};
    uint64_t old_size = 0;
    const bool is_done = output_open(&output, path) &&
                         output_close(&output, rewrite(asked, &output, &summary, &old_size) &&
                                                   may_replace(asked, path, &summary));
    if (is_done) {
        report(asked, &output, old_size);
    }
    return is_done;
}

static bool has_one_destination(const request *asked) {
    if (asked->output == NULL) {
        return true;
    }
    if (asked->in_place) {
        return FAIL(NULL, "--in-place and -o both say where to write; give one of them");
    }
    return asked->input_count == 1 || names_folder(asked->output) ||
           (extension_of(asked->output)[0] == '\0' && !is_dash(asked->output)) ||
           FAIL(asked->output, "several inputs need a folder after -o, or --in-place");
}

int run_optimize(const request *asked) {
    if (!has_one_destination(asked)) {
        return EXIT_USAGE;
    }
    char **paths = allocate_zeroed(asked->input_count, sizeof *paths);
    bool are_all_done = true;
    for (size_t i = 0; i < asked->input_count; i++) {
        request one = *asked;
        one.inputs += i;
        one.input_count = 1;
        paths[i] = output_path_for(&one, asked->input_count > 1);
        are_all_done &= paths[i] != NULL &&
                        is_new(paths[i], paths, asked->in_place ? 0 : i, one.inputs[0]) &&
                        optimize_file(&one, paths[i]);
    }
    for (size_t i = 0; i < asked->input_count; i++) {
        free(paths[i]);
    }
    free(paths);
    return are_all_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
