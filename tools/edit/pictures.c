#include "edit/edits.h"
#include "edit/undither.h"
#include "input/resize.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct picture_editor {
    frame_stream source;
    const shape_options *asked;
    const lzgif_resources *resources;
    resized_gif *gif_measures;
    uint32_t first_width; /* 0 before the first frame */
    uint32_t first_height;
    byte_list cropped;
    byte_list smoothed;
    byte_list resized;
    byte_list turned;
} picture_editor;

static bool has_usual_size(picture_editor *editor, const frame *picture) {
    const uint32_t width = picture->full_width > 0 ? picture->full_width : picture->width;
    const uint32_t height = picture->full_width > 0 ? picture->full_height : picture->height;
    if (editor->first_width == 0) {
        editor->first_width = width;
        editor->first_height = height;
    }
    return (width == editor->first_width && height == editor->first_height) ||
           (editor->asked->width > 0 && editor->asked->height > 0) ||
           FAIL(picture->name,
                "it is %" PRIu32 "x%" PRIu32 " and the first frame is %" PRIu32 "x%" PRIu32
                "; --width and --height together fit all into one box",
                width, height, editor->first_width, editor->first_height);
}

static bool crop(picture_editor *editor, frame *picture) {
    const lzgif_rect area = editor->asked->crop;
    const frame whole = *picture;
    if (area.x + area.width > whole.width || area.y + area.height > whole.height) {
        return FAIL(whole.name, "--crop reaches past the picture, which is %" PRIu32 "x%" PRIu32,
                    whole.width, whole.height);
    }
    uint8_t *rgba = replace_pixels(picture, &editor->cropped, area.width, area.height);
    const size_t row_size = (size_t)area.width * RGBA_SIZE;
    for (size_t y = 0; y < area.height; y++) {
        memcpy(rgba + y * row_size, whole.rgba + ((area.y + y) * whole.width + area.x) * RGBA_SIZE,
               row_size);
    }
    return true;
}

static bool reshape(picture_editor *editor, frame *picture) {
    if (editor->asked->crop.width > 0 && !crop(editor, picture)) {
        return false;
    }
    const frame from = *picture;
    const picture_size size = resized_size(editor->asked, (picture_size){from.width, from.height});
    const bool mixes_gif = editor->gif_measures != NULL && from.is_from_gif &&
                           editor->asked->filter != FILTER_NEAREST &&
                           (size.width != from.width || size.height != from.height);
    if (mixes_gif) {
        undither(picture, &editor->smoothed);
    }
    if (!resize_frame(picture, size, editor->asked->filter, editor->resources, &editor->resized)) {
        return false;
    }
    if (mixes_gif) {
        measure_resized(editor->gif_measures, &from, picture);
    }
    return true;
}

/* The place in the source of the result's first pixel, and the steps to its neighbours. */
typedef struct pixel_walk {
    ptrdiff_t start;
    ptrdiff_t across;
    ptrdiff_t down;
} pixel_walk;

static pixel_walk walk_of(const shape_options *asked, const frame *from, picture_size size) {
    pixel_walk walk = {0, 1, (ptrdiff_t)from->width};
    for (uint32_t i = 0; i < asked->quarter_turns; i++) {
        walk = (pixel_walk){0, -walk.down, walk.across};
    }
    walk.across *= asked->flip == FLIP_HORIZONTAL ? -1 : 1;
    walk.down *= asked->flip == FLIP_VERTICAL ? -1 : 1;
    walk.start = (walk.across < 0 ? -walk.across * (ptrdiff_t)(size.width - 1) : 0) +
                 (walk.down < 0 ? -walk.down * (ptrdiff_t)(size.height - 1) : 0);
    return walk;
}

static void turn(picture_editor *editor, frame *picture) {
    const frame from = *picture;
    const picture_size size = turned_size(editor->asked, (picture_size){from.width, from.height});
    const pixel_walk walk = walk_of(editor->asked, &from, size);
    uint8_t *rgba =
        replace_pixels(picture, &editor->turned, size.width & UINT32_MAX, size.height & UINT32_MAX);
    ptrdiff_t row = walk.start;
    for (size_t y = 0; y < picture->height; y++, row += walk.down) {
        ptrdiff_t place = row;
        for (size_t x = 0; x < picture->width; x++, place += walk.across, rgba += RGBA_SIZE) {
            memcpy(rgba, from.rgba + place * RGBA_SIZE, RGBA_SIZE);
        }
    }
}

static read_result read_edited(void *state, frame *next) {
    picture_editor *editor = state;
    const shape_options *asked = editor->asked;
    const read_result result = read_frame(&editor->source, next);
    if (result != READ_FRAME) {
        return result;
    }
    if (editor->gif_measures != NULL) {
        editor->gif_measures->has_others |= !next->is_from_gif;
    }
    if (!has_usual_size(editor, next) || (next->full_width == 0 && !reshape(editor, next))) {
        return READ_FAILED;
    }
    if (asked->quarter_turns > 0 || asked->flip > 0) {
        turn(editor, next);
    }
    return READ_FRAME;
}

static void close_editor(void *state) {
    picture_editor *editor = state;
    free(editor->cropped.bytes);
    free(editor->smoothed.bytes);
    free(editor->resized.bytes);
    free(editor->turned.bytes);
    close_wrapper(editor);
}

frame_stream edit_pictures(frame_stream source, const shape_options *asked,
                           const lzgif_resources *resources, resized_gif *gif_measures) {
    picture_editor *editor = allocate_zeroed(1, sizeof *editor);
    *editor = (picture_editor){
        .source = source, .asked = asked, .resources = resources, .gif_measures = gif_measures};
    return (frame_stream){read_edited, close_editor, editor};
}
