#include "convert/rewriting.h"

#include "convert/inputs.h"
#include "edit/advice.h"
#include "input/gif_file.h"
#include "system/paths.h"

#include <stdlib.h>
#include <string.h>

static bool recode_file(rewriting *file, bool *is_unchanged) {
    input_file input = {0};
    byte_list gif = {0};
    bool is_done =
        input_open(&input, file->options->common.inputs[0]) &&
        (GIF_SOURCE.probe(&input) || fail_reading_gif(&input, LZGIF_ERROR_NOT_GIF, NULL)) &&
        input_read_all(&input, &gif);
    if (is_done) {
        warn_of_blur_in_gif(&file->options->editing, &file->options->common.resources, input.name,
                            &gif);
        const recoding made = recode_input(file->recoder, file->number, &gif);
        is_done = hand_over(file->options, input.name, &made, &file->output, &file->summary);
        *is_unchanged = is_done && made.gif.size == gif.size &&
                        memcmp(made.gif.bytes, gif.bytes, gif.size) == 0;
        free(made.gif.bytes);
    }
    file->old_size = gif.size;
    input_close(&input);
    free(gif.bytes);
    return is_done;
}

static bool may_write(const rewriting *file) {
    if ((file->summary.damage.cause[0] == '\0' && !file->was_damaged) ||
        !file->output.replaces_input || file->may_replace_damaged) {
        return true;
    }
    return FAIL(file->output.name, "it is damaged, so it is left as it is; %s", file->remedy);
}

bool rewrite_gif(rewriting *file, const char *path) {
    output_file *output = &file->output;
    bool is_unchanged = false;
    if (!output_open(output, path)) {
        return false;
    }
    output->replaces_input = is_same_file(file->options->common.inputs[0], path);
    const bool is_made =
        (file->options->parts.count > 0 ? convert_inputs(file->options, output, &file->summary)
                                        : recode_file(file, &is_unchanged)) &&
        may_write(file);
    const bool is_left = is_made && output->replaces_input && is_unchanged;
    return output_close(output, is_made && !is_left) || (is_left && output->error == 0);
}
