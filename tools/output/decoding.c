#include "output/decoding.h"

#include "edit/advice.h"
#include "edit/edited.h"
#include "input/gif_file.h"

#include <inttypes.h>
#include <stdlib.h>

/* Y4M repeats frames to keep their times, which a finer tick than GIF's would multiply. */
enum { LEAST_TICK_MS = 10 };

/* Gives stand-ins of one pixel for a GIF's frames, with their times. */
static read_result read_listed(void *state, frame *next) {
    static const uint8_t PIXEL[RGBA_SIZE];
    const lzgif_frame *listed = NULL;
    const read_result result = gif_next(state, &listed);
    if (result == READ_FRAME) {
        *next = (frame){PIXEL, 1, 1, listed->duration_ms / 1000.0, .is_timed = true};
    }
    return result;
}

static lzgif_edits edits_in_time(const lzgif_edits *all) {
    lzgif_edits edits = *all;
    edits.crop = (lzgif_rect){0};
    edits.width = 0;
    edits.height = 0;
    edits.fit = LZGIF_FIT_INSIDE;
    edits.scale = 0;
    edits.overlay = NULL;
    edits.draw = NULL;
    return edits;
}

static uint64_t greatest_common_divisor(uint64_t a, uint64_t b) {
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static read_result count_frames(const frame_stream *frames, const decode_options *options,
                                gif_outline *outline) {
    const double fps = options->editing.edits.fps;
    uint64_t tick_ms = 0;
    frame next;
    read_result result = READ_FRAME;
    for (uint64_t number = 0; (result = read_frame(frames, &next)) == READ_FRAME; number++) {
        tick_ms = greatest_common_divisor((in_microseconds(next.seconds) + 500) / 1000, tick_ms);
        outline->frame_count += !options->frame.is_given || number == options->frame.value;
    }
    outline->tick = fps > 0 ? 1 / fps : fmax((double)tick_ms, LEAST_TICK_MS) / 1000;
    return result;
}

/* With --strict it decodes too, so that a refusal comes before any output. */
bool outline_frames(input_file *input, const decode_options *options, gif_outline *outline) {
    const source_context context = {.resources = &options->common.resources};
    const lzgif_reader_options reading = {
        .mode = options->strict ? LZGIF_READ_CODES : LZGIF_READ_LIST, .strict = options->strict};
    gif_file *file = input_rewind(input) ? gif_open(input, context.resources, reading) : NULL;
    if (file == NULL) {
        return false;
    }
    const lzgif_edits edits = edits_in_time(&options->editing.edits);
    const frame_stream listed = {read_listed, NULL, file};
    frame_stream frames =
        has_edits(&options->editing) ? edit_frames(listed, &edits, &context, input->name) : listed;
    read_result result = count_frames(&frames, options, outline);
    close_stream(&frames);
    /* An edit may have stopped before the file's end. */
    for (frame next;
         result != READ_FAILED && (result = read_frame(&listed, &next)) == READ_FRAME;) {
    }
    outline->plays = file->info->plays;
    gif_close(file);
    return result == READ_END && input_rewind(input);
}

static bool is_wanted(const decode_options *options, uint64_t number, const sink *target) {
    const double count = (double)target->outline.frame_count;
    show_progress(count > 1 ? (double)number / count : -1, "frame %" PRIu64, number);
    return !options->frame.is_given || number == options->frame.value;
}

static bool has_enough(const decode_options *options, const sink *target) {
    return options->frame.is_given && target->frames > 0 && !options->strict;
}

static bool add_stored_frame(const gif_file *file, const lzgif_frame *shown, sink *target) {
    const frame canvas = {shown->rgba, file->info->width, file->info->height,
                          shown->duration_ms / 1000.0, .is_timed = true};
    return target->format == FORMAT_INDEXED
               ? sink_add_indexes(target, &canvas, shown)
               : sink_add(target, &canvas, shown->changed, shown->number);
}

/* `count` gets the number of frames that were read. */
static bool copy_frames(input_file *input, const decode_options *options, sink *target,
                        uint64_t *count) {
    const bool is_indexed = target->format == FORMAT_INDEXED;
    const lzgif_reader_options reading = {.mode = is_indexed ? LZGIF_READ_INDEXES : LZGIF_READ_RGBA,
                                          .counts_canvases =
                                              !is_indexed && !options->frame.is_given,
                                          .strict = options->strict};
    gif_file *file = gif_open(input, &options->common.resources, reading);
    const lzgif_frame *shown = NULL;
    read_result result = file != NULL ? READ_FRAME : READ_FAILED;
    while (result == READ_FRAME && !has_enough(options, target) &&
           (result = gif_next(file, &shown)) == READ_FRAME) {
        if (is_wanted(options, (*count)++, target) && !add_stored_frame(file, shown, target)) {
            result = READ_FAILED;
        }
    }
    if (result != READ_FAILED && target->frames > 0) {
        warn_of_damage(input->name, file->info->oddities);
    }
    gif_close(file);
    return result != READ_FAILED;
}

static bool give_advice(input_file *input, const decode_options *options) {
    byte_list gif = {0};
    const bool is_read = input_read_all(input, &gif) && input_rewind(input);
    warn_of_blur_in_gif(&options->editing, &options->common.resources, input->name, &gif);
    free(gif.bytes);
    return is_read;
}

static bool copy_edited_frames(input_file *input, const decode_options *options, sink *target,
                               uint64_t *count) {
    source_context context = {.resources = &options->common.resources};
    frame_stream frames = {0};
    if ((may_blur(&options->editing) && !give_advice(input, options)) ||
        !GIF_SOURCE.open(input, &context, &frames)) {
        return false;
    }
    frames = edit_frames(frames, &options->editing.edits, &context, input->name);
    frame next;
    read_result result = READ_FRAME;
    while (result == READ_FRAME && !has_enough(options, target) &&
           (result = read_frame(&frames, &next)) == READ_FRAME) {
        const uint64_t number = (*count)++;
        if (is_wanted(options, number, target) &&
            !sink_add(target, &next, (lzgif_rect){0, 0, next.width, next.height}, number)) {
            result = READ_FAILED;
        }
    }
    close_stream(&frames);
    return result != READ_FAILED;
}

bool decode_frames(input_file *input, const decode_options *options, sink *target) {
    uint64_t count = 0;
    const bool is_read = has_edits(&options->editing)
                             ? copy_edited_frames(input, options, target, &count)
                             : copy_frames(input, options, target, &count);
    return is_read && (target->frames > 0 ||
                       fail_with_number(input->name, "frame", options->frame.value, count));
}
