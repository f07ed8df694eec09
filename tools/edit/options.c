#include "edit/options.h"

#include "input/sequence.h"

#include <stdlib.h>

bool edits_are_consistent(const edit_options *options) {
    const lzgif_edits *edits = &options->edits;
    if (edits->scale > 0 && (edits->width > 0 || edits->height > 0)) {
        return FAIL(NULL, "--scale and --%s both set the size; give one of them",
                    edits->width > 0 ? "width" : "height");
    }
    if (options->fit > 0 && (edits->width == 0 || edits->height == 0)) {
        return FAIL(NULL, "--fit needs both --width and --height");
    }
    if (options->overlay_place.is_given && options->overlay == NULL) {
        return FAIL(NULL, "--at places a picture, which --overlay has to name");
    }
    const text_style *style = &options->words.style;
    if (!has_captions(&options->words) &&
        (options->words.place + style->size > 0 || style->font != NULL || style->color.is_given)) {
        return FAIL(NULL, "a caption's style needs its words, from --text or --subtitles");
    }
    return edits->fps == 0 || options->delays == NULL ||
           FAIL(NULL, "--fps and --delay both set the timing; give one of them");
}

bool has_edits(const edit_options *options) {
    const lzgif_edits *edits = &options->edits;
    const double numbers = edits->speed + edits->fps + edits->scale + options->final_delay +
                           options->start + options->duration + options->crop.aspect;
    const uint32_t counts = edits->width | edits->height | options->crop.area.width |
                            options->quarter_turns | options->flip;
    return numbers > 0 || counts > 0 || options->frames != NULL || options->drop != NULL ||
           options->delays != NULL || edits->reverse || edits->bounce ||
           options->background.is_given || options->overlay != NULL ||
           has_captions(&options->words);
}

/* Returns their number. */
static size_t read_ranges(const char *list, byte_list *ranges) {
    const size_t count = lzgif_parse_frame_list(list, NULL, 0);
    return lzgif_parse_frame_list(list, list_extend(ranges, count * sizeof(lzgif_frame_range)),
                                  count);
}

static void prepare_timing(edit_options *options) {
    lzgif_edits *edits = &options->edits;
    edits->keep_count = read_ranges(options->frames, &options->kept_ranges);
    edits->keep = list_items(&options->kept_ranges);
    edits->drop_count = read_ranges(options->drop, &options->dropped_ranges);
    edits->drop = list_items(&options->dropped_ranges);
    double seconds = 0;
    for (const char *list = options->delays;
         list != NULL && read_time(&list, IN_MILLISECONDS, &seconds); skip(&list, ',')) {
        const uint64_t delay_us = in_microseconds(seconds);
        list_append(&options->delays_us, &delay_us, sizeof delay_us);
        edits->delay_count++;
    }
    edits->delays_us = list_items(&options->delays_us);
    edits->start_us = in_microseconds(options->start);
    edits->duration_us = in_microseconds(options->duration);
    edits->final_delay_us = in_microseconds(options->final_delay);
}

static void prepare_shape(edit_options *options) {
    static const lzgif_fit FITS[] = {LZGIF_FIT_INSIDE, LZGIF_FIT_COVER, LZGIF_FIT_PAD,
                                     LZGIF_FIT_STRETCH};
    static const lzgif_filter FILTERS[] = {LZGIF_FILTER_SMOOTH, LZGIF_FILTER_SMOOTH,
                                           LZGIF_FILTER_NEAREST, LZGIF_FILTER_LINEAR};
    lzgif_edits *edits = &options->edits;
    edits->crop = options->crop.area;
    edits->crop_aspect = options->crop.aspect;
    edits->rotate = 90 * options->quarter_turns;
    edits->flip_horizontal = options->flip == FLIP_HORIZONTAL;
    edits->flip_vertical = options->flip == FLIP_VERTICAL;
    edits->fit = FITS[options->fit];
    edits->filter = FILTERS[options->filter];
}

static bool keep_overlay(void *context, const frame *picture) {
    edit_options *options = context;
    if (options->overlay_pixels.size > 0) {
        report_warning(picture->name, "only its first frame is the overlay");
        return false;
    }
    list_append(&options->overlay_pixels, picture->rgba, frame_size(picture));
    options->overlay_picture = (lzgif_picture){sizeof(lzgif_picture), options->overlay_pixels.bytes,
                                               .width = picture->width, .height = picture->height};
    options->edits.overlay = &options->overlay_picture;
    return true;
}

bool prepare_edits(edit_options *options, const common_options *common,
                   const source_options *reading) {
    lzgif_edits *edits = &options->edits;
    const optional_place place = options->overlay_place;
    edits->struct_size = sizeof *edits;
    prepare_timing(options);
    prepare_shape(options);
    edits->overlay_x = place.x;
    edits->overlay_y = place.y;
    edits->overlay_anchor = place.anchor;
    edits->background = options->background.is_given ? options->background.rgb : NULL;
    edits->matte = options->matte.is_given ? options->matte.rgb : NULL;
    return (options->overlay == NULL ||
            visit_frames(options->overlay, common, reading, keep_overlay, options)) &&
           prepare_captions(&options->words, edits);
}

void free_edits(edit_options *options) {
    free(options->kept_ranges.bytes);
    free(options->dropped_ranges.bytes);
    free(options->delays_us.bytes);
    free(options->overlay_pixels.bytes);
    free_captions(&options->words);
}
