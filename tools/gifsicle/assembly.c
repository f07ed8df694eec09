/* A part is read from its file's start, so each takes as long a run of picks as it can: one that
 * goes one way through the file, with one shape. */
#include "gifsicle/assembly.h"

#include "input/source_kit.h"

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
            whole->has_new_extensions = true;
        } else {
            keep_extension(&whole->extensions, &extension);
        }
    }
    for (size_t offset = 0; next_extension(&input->comments, &offset, &extension);) {
        keep_extension(&whole->extensions, &extension);
        whole->has_new_extensions = true;
    }
}

static bool resolve_side(uint32_t start, int64_t given, uint32_t whole, uint32_t *side) {
    const int64_t length = given > 0 ? given : (int64_t)whole - start + given;
    *side = (uint64_t)length & UINT32_MAX;
    return length > 0 && start + length <= whole;
}

/* gifsicle flips before it turns, and we do so after. */
static bool resolve_shape(const frame_options *options, const lzgif_file_info *info,
                          lzgif_edits *edits) {
    const crop_request *crop = &options->crop;
    const bool swaps_sides = options->quarter_turns % 2 == 1;
    edits->rotate = 90 * options->quarter_turns;
    edits->flip_horizontal = swaps_sides ? options->flips_vertically : options->flips_horizontally;
    edits->flip_vertical = swaps_sides ? options->flips_horizontally : options->flips_vertically;
    edits->crop = (lzgif_rect){.x = crop->x, .y = crop->y};
    return !crop->is_given ||
           (resolve_side(crop->x, crop->width, info->width, &edits->crop.width) &&
            resolve_side(crop->y, crop->height, info->height, &edits->crop.height));
}

/* As in gifsicle, the picture stays where it is, so the screen loses only its right and its bottom.
 * A source of which nothing is visible keeps its size. */
static void crop_to_visible(lzgif_rect visible, const lzgif_file_info *info, lzgif_rect *crop) {
    const lzgif_rect old = crop->width > 0 ? *crop : (lzgif_rect){0, 0, info->width, info->height};
    if (old.x < visible.width && old.y < visible.height) {
        *crop = (lzgif_rect){old.x, old.y, smaller(old.width, visible.width - old.x) & UINT32_MAX,
                             smaller(old.height, visible.height - old.y) & UINT32_MAX};
    }
}

static bool have_one_shape(const frame_options *a, const frame_options *b) {
    return a->crop.x == b->crop.x && a->crop.y == b->crop.y && a->crop.width == b->crop.width &&
           a->crop.height == b->crop.height && a->quarter_turns == b->quarter_turns &&
           a->flips_horizontally == b->flips_horizontally &&
           a->flips_vertically == b->flips_vertically && a->position.x == b->position.x &&
           a->position.y == b->position.y;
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

/* The edits go through the file forwards, and reverse it afterwards. */
static void set_timing(part *next, const outline *gif, const pick *run, size_t length) {
    lzgif_edits *edits = &next->edits;
    bool has_delay = false;
    edits->reverse = run[length - 1].number < run[0].number;
    for (size_t i = 0; i < length; i++) {
        const pick *picked = &run[edits->reverse ? length - 1 - i : i];
        const optional_count delay = picked->options->delay;
        const uint64_t delay_us = delay.is_given
                                      ? in_microseconds(as_browsers_play(delay.value / 100.0))
                                      : UINT64_C(1000) * frame_of(gif, picked->number)->duration_ms;
        const uint32_t number = picked->number & UINT32_MAX;
        list_append(&next->ranges, &(lzgif_frame_range){number, number}, sizeof(lzgif_frame_range));
        list_append(&next->delays_us, &delay_us, sizeof delay_us);
        has_delay |= delay.is_given;
    }
    edits->keep = list_items(&next->ranges);
    edits->keep_count = length < frame_count(gif) ? length : 0;
    edits->delays_us = list_items(&next->delays_us);
    edits->delay_count = has_delay ? length : 0;
}

static void widen(lzgif_rect *screen, const part *next, lzgif_rect area) {
    const uint32_t right = next->x + area.x + area.width;
    const uint32_t bottom = next->y + area.y + area.height;
    screen->width = right > screen->width ? right : screen->width;
    screen->height = bottom > screen->height ? bottom : screen->height;
}

/* A frame's own rectangle counts, unless it is picked out, made whole or given a new shape. */
static void add_part(assembly *whole, part *next, const gif_source *source, const pick *run,
                     size_t length) {
    const lzgif_edits *edits = &next->edits;
    const lzgif_rect canvas = {0, 0, source->gif.info.width, source->gif.info.height};
    const lzgif_rect taken = edits->crop.width > 0 ? edits->crop : canvas;
    const lzgif_rect all = edits->rotate % 180 != 0 ? (lzgif_rect){0, 0, taken.height, taken.width}
                                                    : (lzgif_rect){0, 0, taken.width, taken.height};
    const bool is_as_stored = edits->crop.width + edits->rotate + edits->keep_count == 0 &&
                              !edits->flip_horizontal && !edits->flip_vertical &&
                              !source->input->reading.unoptimizes;
    for (size_t i = 0; i < length; i++) {
        const lzgif_image *image = &frame_of(&source->gif, run[i].number)->image;
        const disposal how = {image->disposal, is_as_stored ? image->rect : all};
        list_append(&next->disposals, &how, sizeof how);
        widen(&whole->reach, next, how.area);
    }
    widen(&whole->screen, next, all);
    list_append(&whole->parts, next, sizeof *next);
}

/* The encoder has one choice for the file, so the first frame makes it. */
static void choose_interlace(assembly *whole, const outline *gif, const pick *first) {
    const uint32_t given = first->options->interlace;
    whole->is_interlaced =
        given != 0 ? given == TURNED_ON : frame_of(gif, first->number)->image.interlaced;
    for (size_t i = 0; given == TURNED_OFF && i < frame_count(gif); i++) {
        whole->loses_interlace |= frame_of(gif, i)->image.interlaced;
    }
}

bool add_to_assembly(assembly *whole, const gif_source *source, const pick *picks, size_t count) {
    const outline *gif = &source->gif;
    if (count > 0 && whole->parts.size == 0) {
        choose_interlace(whole, gif, picks);
    }
    for (size_t done = 0, length = 0; done < count; done += length) {
        const frame_options *options = picks[done].options;
        length = run_length(picks + done, count - done);
        part next = {source->path,
                     {.struct_size = sizeof next.edits},
                     .x = options->position.x,
                     .y = options->position.y,
                     .covers_earlier = done == 0};
        if (!resolve_shape(options, &gif->info, &next.edits)) {
            return FAIL(source->name,
                        "--crop reaches past the picture, which is %" PRIu32 "x%" PRIu32,
                        gif->info.width, gif->info.height);
        }
        if (source->input->reading.crops_transparency) {
            crop_to_visible(whole->visible, &gif->info, &next.edits.crop);
        }
        set_timing(&next, gif, picks + done, length);
        add_part(whole, &next, source, picks + done, length);
    }
    return true;
}

void add_facts_of_file(assembly *whole, const gif_source *source) {
    add_extensions(whole, source->input, &source->gif);
    whole->plays = whole->plays > 1 ? whole->plays : source->gif.info.plays;
    whole->unoptimizes |= source->input->reading.unoptimizes;
}

void free_assembly(assembly *whole) {
    const part *parts = list_items(&whole->parts);
    for (size_t i = 0; i < whole->parts.size / sizeof *parts; i++) {
        free(parts[i].ranges.bytes);
        free(parts[i].delays_us.bytes);
        free(parts[i].disposals.bytes);
    }
    free(whole->parts.bytes);
    free(whole->extensions.stored.bytes);
}
