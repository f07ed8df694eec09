#include "convert/inputs.h"

#include "convert/progress.h"
#include "convert/recoding.h"
#include "edit/advice.h"
#include "edit/feed.h"
#include "input/sequence.h"
#include "input/source_kit.h"
#include "system/paths.h"

#include <stdlib.h>

typedef struct input_frames {
    convert_options *options; /* a copy */
    source_context context;
    feed source;
    byte_list gif; /* the input, if that is a lone GIF; or else the first part's file */
} input_frames;

/* The codes of the first part's file may be used again. */
static bool open_parts(input_frames *inputs) {
    const convert_options *options = inputs->options;
    const part_list *parts = &options->parts;
    input_file first = {0};
    inputs->context.takes_only_gifs = true;
    const bool is_open =
        is_within_limits(&inputs->context, inputs->source.name, parts->width, parts->height) &&
        input_open(&first, parts->parts->path) && input_read_all(&first, &inputs->gif);
    input_close(&first);
    if (is_open) {
        inputs->source.frames = join_parts(parts, &options->common, &inputs->context);
    }
    return is_open;
}

static bool open_inputs(input_frames *inputs) {
    if (inputs->options->parts.count > 0) {
        return open_parts(inputs);
    }
    inputs->context.edits = inputs->options->editing.edits;
    inputs->context.lone_gif = &inputs->gif;
    return open_sequence(&inputs->options->common, &inputs->context, &inputs->source.frames);
}

/* Parts of other sizes are fitted into the first one's. */
static void box_in_first_frame(input_frames *inputs) {
    lzgif_edits *edits = &inputs->options->editing.edits;
    const frame *first = &inputs->source.latest;
    const bool is_reshaped = first->full_width > 0;
    lzgif_geometry box = {.struct_size = sizeof box};
    if ((edits->width == 0 || edits->height == 0) &&
        lzgif_edit_geometry(edits, is_reshaped ? first->full_width : first->width,
                            is_reshaped ? first->full_height : first->height, &box) == LZGIF_OK) {
        const bool swaps_sides = edits->rotate % 180 != 0;
        edits->width = swaps_sides ? box.height : box.width;
        edits->height = swaps_sides ? box.width : box.height;
        edits->scale = 0;
        edits->fit = LZGIF_FIT_PAD;
        inputs->context.edits = *edits;
    }
}

static bool encode_frames(input_frames *inputs, output_file *output, gif_summary *summary) {
    const convert_options *options = inputs->options;
    const lzgif_edits *edits = &options->editing.edits;
    progress_watch watch = watch_frames(options, &inputs->context, &inputs->source.latest);
    lzgif_encoder_options encoding = encoder_options_for(options, &watch);
    if (encoding.plays == 0 && inputs->context.file_count == 1) {
        encoding.plays = inputs->context.plays;
    }
    lzgif_source source = source_of(&inputs->source);
    source.gif = inputs->gif.bytes;
    source.gif_size = inputs->gif.size;
    /* A list of frames may prove wrong at the source's end, and a pipe cannot take bytes back. */
    const bool is_held = output->target == NULL && edits->keep_count + edits->drop_count > 0;
    byte_list held = {0};
    const conversion done = is_held ? convert(options, &source, encoding, list_write, &held)
                                    : convert(options, &source, encoding, output_write, output);
    summary->result = done.result;
    const bool is_done =
        report_conversion(options, blamed_file(&inputs->source, &done.failure), &done) &&
        (!is_held || output_write(output, held.bytes, held.size));
    free(held.bytes);
    return is_done;
}

bool convert_inputs(const convert_options *options, output_file *output, gif_summary *summary) {
    const char *name = input_name(options->common.inputs[0]);
    convert_options own = *options;
    input_frames inputs = {&own,
                           {.resources = &options->common.resources, .options = options->source},
                           .source = {.context = &inputs.context, .name = name}};
    const read_result first = open_inputs(&inputs) ? peek_feed(&inputs.source) : READ_FAILED;
    bool is_done = false;
    if (first == READ_FRAME) {
        warn_of_blur(&options->editing, &inputs.source.latest);
        if (inputs.context.has_excerpts) {
            box_in_first_frame(&inputs);
        }
        is_done = encode_frames(&inputs, output, summary);
        summary->damage = inputs.context.damage;
    } else if (first == READ_END && inputs.gif.size > 0) {
        warn_of_blur_in_gif(&options->editing, &options->common.resources, name, &inputs.gif);
        recoding made = recode(options, &inputs.gif);
        is_done = hand_over(options, name, &made, output, summary);
        free(made.gif.bytes);
    } else if (first == READ_END) {
        report_error(name, "there are no frames in it");
    }
    close_feed(&inputs.source);
    free_source_context(&inputs.context);
    free(inputs.gif.bytes);
    return is_done;
}
