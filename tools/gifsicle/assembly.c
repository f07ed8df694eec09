/* A part is read from its file's start, so each takes as long a run of picks as it can: one that
 * goes one way through the file, with one shape. */
#include "gifsicle/assembly.h"

#include "gifsicle/picks.h"
#include "input/source_kit.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>

enum { NAME_LABEL = 0xCE, APPLICATION_LABEL = 0xFF };

static bool is_dropped(const input_options *reading, const lzgif_extension *extension) {
    const bool is_other = extension->kind == LZGIF_EXTENSION_OTHER;
    if (extension->kind == LZGIF_EXTENSION_COMMENT) {
        return reading->drops_comments;
    }
    if (is_other && extension->label == NAME_LABEL) {
        return reading->drops_names;
    }
    return reading->drops_extensions ||
           (reading->drops_applications && (!is_other || extension->label == APPLICATION_LABEL));
}

static void add_extensions(assembly *whole, const named_input *input, const outline *gif) {
    lzgif_extension extension;
    for (size_t offset = 0; next_extension(&gif->extensions, &offset, &extension);) {
        if (is_dropped(&input->reading, &extension)) {
            whole->has_dropped = true;
        } else {
            keep_extension(&whole->extensions, &extension);
        }
    }
    for (size_t offset = 0; next_extension(&input->comments, &offset, &extension);) {
        keep_extension(&whole->extensions, &extension);
        whole->is_edited = true;
    }
    whole->is_edited |= whole->has_dropped && whole->extensions.stored.size > 0;
}

static bool resolve_side(uint32_t start, int64_t asked, uint32_t whole, uint32_t *side) {
    const int64_t length = asked > 0 ? asked : (int64_t)whole - start + asked;
    *side = (uint64_t)length & UINT32_MAX;
    return length > 0 && start + length <= whole;
}

/* gifsicle flips before it turns, and we do so after. */
static bool resolve_shape(const frame_options *options, const lzgif_file_info *info,
                          shape_options *shape) {
    const crop_request *crop = &options->crop;
    const bool flips_once = options->flips_horizontally != options->flips_vertically;
    const bool flips_twice = options->flips_horizontally && options->flips_vertically;
    const bool ends_horizontal = options->flips_horizontally == (options->quarter_turns % 2 == 0);
    *shape = (shape_options){
        .crop = {.x = crop->x, .y = crop->y},
        .quarter_turns = (options->quarter_turns + (flips_twice ? 2 : 0)) % 4,
        .flip = !flips_once       ? 0
                : ends_horizontal ? FLIP_HORIZONTAL
                                  : FLIP_VERTICAL,
    };
    return !crop->is_given ||
           (resolve_side(crop->x, crop->width, info->width, &shape->crop.width) &&
            resolve_side(crop->y, crop->height, info->height, &shape->crop.height));
}

static bool have_one_shape(const frame_options *a, const frame_options *b) {
    return a->crop.x == b->crop.x && a->crop.y == b->crop.y && a->crop.width == b->crop.width &&
           a->crop.height == b->crop.height && a->quarter_turns == b->quarter_turns &&
           a->flips_horizontally == b->flips_horizontally &&
           a->flips_vertically == b->flips_vertically;
}

static size_t run_length(const pick *picks, size_t count) {
    size_t length = 1;
    while (length < count && have_one_shape(picks[0].options, picks[length].options) &&
           picks[length].number != picks[length - 1].number &&
           (picks[length].number > picks[length - 1].number) ==
               (picks[1].number > picks[0].number)) {
        length++;
    }
    return length;
}

static const char *keep_text(assembly *whole, text_builder *builder) {
    char *text = close_text(builder);
    list_append(&whole->texts, &text, sizeof text);
    return text;
}

static timing_options timing_of(assembly *whole, const outline *gif, const pick *run,
                                size_t length) {
    timing_options timing = {.reverse = run[length - 1].number < run[0].number};
    text_builder frames;
    text_builder delays;
    bool has_delay = false;
    open_text(&frames);
    open_text(&delays);
    for (size_t i = 0; i < length; i++) {
        const pick *next = &run[timing.reverse ? length - 1 - i : i];
        const optional_count delay = next->options->delay;
        const double seconds = delay.is_given ? as_browsers_play(delay.value / 100.0)
                                              : frame_of(gif, next->number)->duration_ms / 1000.0;
        fprintf(frames.stream, "%s%zu", i > 0 ? "," : "", next->number);
        fprintf(delays.stream, "%s%.0f", i > 0 ? "," : "", 1000 * seconds);
        has_delay |= delay.is_given;
    }
    const char *frame_list = keep_text(whole, &frames);
    const char *delay_list = keep_text(whole, &delays);
    timing.frames = length < frame_count(gif) ? frame_list : NULL;
    timing.delays = has_delay ? delay_list : NULL;
    return timing;
}

static void add_part(assembly *whole, const part *next, const lzgif_file_info *info) {
    const shape_options *shape = &next->shape;
    const picture_size size = turned_size(
        shape, shape->crop.width > 0 ? (picture_size){shape->crop.width, shape->crop.height}
                                     : (picture_size){info->width, info->height});
    whole->screen.width = size.width > whole->screen.width ? size.width : whole->screen.width;
    whole->screen.height = size.height > whole->screen.height ? size.height : whole->screen.height;
    whole->is_edited |= whole->parts.size > 0 || next->timing.frames != NULL ||
                        next->timing.delays != NULL || next->timing.reverse ||
                        shape->crop.width > 0 || shape->quarter_turns > 0 || shape->flip > 0;
    list_append(&whole->parts, next, sizeof *next);
}

/* The encoder has one choice for the file, so the first frame makes it. */
static void choose_interlace(assembly *whole, const outline *gif, const pick *first) {
    const uint32_t asked = first->options->interlace;
    whole->is_interlaced =
        asked != 0 ? asked == TURNED_ON : frame_of(gif, first->number)->image.interlaced;
    for (size_t i = 0; asked == TURNED_OFF && i < frame_count(gif); i++) {
        whole->is_edited |= frame_of(gif, i)->image.interlaced;
    }
}

bool add_to_assembly(assembly *whole, const named_input *input, const outline *gif,
                     const byte_list *picks) {
    const pick *picked = list_items(picks);
    const size_t count = picks->size / sizeof *picked;
    if (count > 0 && whole->parts.size == 0) {
        choose_interlace(whole, gif, picked);
    }
    for (size_t done = 0, length = 0; done < count; done += length) {
        length = run_length(picked + done, count - done);
        part next = {input->path, timing_of(whole, gif, picked + done, length),
                     .covers_earlier = done == 0};
        if (!resolve_shape(picked[done].options, &gif->info, &next.shape)) {
            return FAIL(input_name(input->path),
                        "--crop reaches past the picture, which is %" PRIu32 "x%" PRIu32,
                        gif->info.width, gif->info.height);
        }
        add_part(whole, &next, &gif->info);
    }
    add_extensions(whole, input, gif);
    whole->is_edited |= count == 0;
    whole->plays = whole->plays > 1 ? whole->plays : gif->info.plays;
    whole->unoptimizes |= input->reading.unoptimizes;
    return true;
}

void free_assembly(assembly *whole) {
    char *const *texts = list_items(&whole->texts);
    for (size_t i = 0; i < whole->texts.size / sizeof *texts; i++) {
        free(texts[i]);
    }
    free(whole->texts.bytes);
    free(whole->parts.bytes);
    free(whole->extensions.stored.bytes);
}
