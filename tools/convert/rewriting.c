#include "convert/rewriting.h"

#include "convert/gif.h"
#include "convert/limit.h"
#include "input/gif_file.h"
#include "system/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* These need frames to be decoded and handled one by one. */
static bool asks_for_edits(const making_options *asked) {
    const timing_options *timing = &asked->timing;
    const shape_options *shape = &asked->shape;
    return picks_frames(timing) || timing->fps > 0 || timing->delays != NULL ||
           timing->final_delay > 0 || timing->start > 0 || timing->duration > 0 ||
           timing->speed > 0 || timing->reverse || timing->bounce || shape->crop.width > 0 ||
           shape->quarter_turns > 0 || shape->flip > 0 || resizes(shape) || has_layers(shape) ||
           asked->encoding.comment != NULL || asked->extensions.stored.size > 0 ||
           asked->parts.count > 0;
}

typedef struct outcome {
    gif_summary summary;
    bool is_unchanged;
} outcome;

static bool recode(rewriting *file, const input_file *input, const byte_list *gif, outcome *done) {
    const making_options *asked = file->asked;
    const recoding made = recode_input(file->recoder, file->number, gif);
    source_context context = {.options = asked->source};
    done->summary = (gif_summary){made.result.width, made.result.height, made.result.frame_count,
                                  .seconds = (double)made.result.duration_ms / 1000};
    const bool is_done = made.status == LZGIF_ERROR_DOES_NOT_FIT
                             ? fail_to_fit(asked, &done->summary, made.result.size)
                         : made.status != LZGIF_OK
                             ? fail_reading_gif(input, made.status, NULL)
                             : report_gif_damage(&context, input->name, made.result.oddities) &&
                                   output_write(&file->output, made.gif.bytes, made.gif.size);
    if (is_done) {
        warn_of_low_quality(asked, made.quality);
    }
    done->summary.is_damaged = context.is_damaged;
    done->is_unchanged =
        is_done && made.gif.size == gif->size && memcmp(made.gif.bytes, gif->bytes, gif->size) == 0;
    free(made.gif.bytes);
    return is_done;
}

static bool rewrite(rewriting *file, outcome *done) {
    const making_options *asked = file->asked;
    const char *path = asked->common.inputs[0];
    file->old_size = regular_size(path);
    const bool fits = file->old_size > 0 && file->old_size <= asked->encoding.max_size;
    if (asks_for_edits(asked) || (asked->encoding.shrinks && !fits)) {
        return !is_folder(path) ? write_gif(asked, file->strips ? BARE_GIF : WHOLE_GIF,
                                            &file->output, &done->summary)
                                : FAIL(path, "%s", strerror(EISDIR));
    }
    input_file input = {0};
    byte_list gif = {0};
    const bool is_done =
        input_open(&input, path) &&
        (GIF_SOURCE.probe(&input) || fail_reading_gif(&input, LZGIF_ERROR_NOT_GIF, NULL)) &&
        input_read_all(&input, &gif) && recode(file, &input, &gif, done);
    file->old_size = gif.size;
    input_close(&input);
    free(gif.bytes);
    return is_done;
}

static bool may_write(const rewriting *file, const outcome *done) {
    if (!done->summary.is_damaged || !file->output.replaces_input || file->may_replace_damaged) {
        return true;
    }
    return FAIL(file->output.name, "it is damaged, so it is left as it is; %s", file->remedy);
}

bool rewrite_gif(rewriting *file, const char *path) {
    output_file *output = &file->output;
    outcome done = {0};
    if (!output_open(output, path)) {
        return false;
    }
    output->replaces_input = is_same_file(file->asked->common.inputs[0], path);
    const bool is_made = rewrite(file, &done) && may_write(file, &done);
    const bool is_left = is_made && output->replaces_input && done.is_unchanged;
    return output_close(output, is_made && !is_left) || (is_left && output->error == 0);
}
