#include "edit/edits.h"
#include "support/memory.h"

#include <inttypes.h>
#include <limits.h>
#include <stb_image_resize.h>
#include <stdlib.h>
#include <string.h>

typedef struct picture_editor {
    frame_stream source;
    const request *asked;
    uint32_t first_width; /* 0 before the first frame */
    uint32_t first_height;
    byte_list cropped;
    byte_list resized;
    byte_list matted;
} picture_editor;

/* Points the frame at new pixels, and returns them. */
static uint8_t *replace_pixels(frame *picture, byte_list *list, uint32_t width, uint32_t height) {
    picture->width = width;
    picture->height = height;
    list->size = 0;
    picture->rgba = list_extend(list, frame_size(picture));
    return list->bytes;
}

static bool has_usual_size(picture_editor *editor, const frame *picture) {
    if (editor->first_width == 0) {
        editor->first_width = picture->width;
        editor->first_height = picture->height;
    }
    return (picture->width == editor->first_width && picture->height == editor->first_height) ||
           (editor->asked->width > 0 && editor->asked->height > 0) ||
           FAIL(picture->name,
                "it is %" PRIu32 "x%" PRIu32 " and the first frame is %" PRIu32 "x%" PRIu32
                "; --width and --height together fit all into one box",
                picture->width, picture->height, editor->first_width, editor->first_height);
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

static void resize_nearest(const frame *from, const frame *to, uint8_t *rgba) {
    for (uint64_t y = 0; y < to->height; y++) {
        const uint8_t *row =
            from->rgba + (2 * y + 1) * from->height / to->height / 2 * from->width * RGBA_SIZE;
        for (uint64_t x = 0; x < to->width; x++, rgba += RGBA_SIZE) {
            memcpy(rgba, row + (2 * x + 1) * from->width / to->width / 2 * RGBA_SIZE, RGBA_SIZE);
        }
    }
}

/* In linear light, with colours weighed by their alpha. The library counts bytes in ints. */
static bool resize_smooth(const frame *from, const frame *to, uint8_t *rgba) {
    return frame_size(from) <= INT_MAX && frame_size(to) <= INT_MAX &&
           stbir_resize_uint8_generic(from->rgba, (int)from->width, (int)from->height, 0, rgba,
                                      (int)to->width, (int)to->height, 0, RGBA_SIZE, ALPHA, 0,
                                      STBIR_EDGE_CLAMP, STBIR_FILTER_CATMULLROM,
                                      STBIR_COLORSPACE_SRGB, NULL) != 0;
}

static uint64_t scaled(uint64_t side, uint64_t to, uint64_t from) {
    const uint64_t result = (side * to + from / 2) / from;
    return result > 0 ? result : 1;
}

static bool resize(picture_editor *editor, frame *picture) {
    const request *asked = editor->asked;
    const frame from = *picture;
    const bool is_bound_by_width =
        asked->height == 0 || (asked->width > 0 && (uint64_t)asked->width * from.height <=
                                                       (uint64_t)asked->height * from.width);
    const uint64_t width =
        is_bound_by_width ? asked->width : scaled(from.width, asked->height, from.height);
    const uint64_t height =
        is_bound_by_width ? scaled(from.height, asked->width, from.width) : asked->height;
    if (width == from.width && height == from.height) {
        return true;
    }
    if (width > LZGIF_MAX_SIDE || height > LZGIF_MAX_SIDE) {
        return FAIL(from.name,
                    "resized it would be %" PRIu64 "x%" PRIu64 ", and a GIF's sides end at 65535",
                    width, height);
    }
    if (width * height > asked->resources.max_pixels) {
        return fail_with_status(from.name, LZGIF_ERROR_PIXEL_LIMIT);
    }
    uint8_t *rgba =
        replace_pixels(picture, &editor->resized, width & UINT16_MAX, height & UINT16_MAX);
    if (asked->filter == FILTER_NEAREST) {
        resize_nearest(&from, picture, rgba);
        return true;
    }
    return resize_smooth(&from, picture, rgba) ||
           FAIL(from.name, "the picture is too large to resize smoothly; --filter nearest can");
}

/* A soft edge becomes what a browser would show of it on that ground; holes stay holes. */
static void blend_onto_matte(picture_editor *editor, frame *picture) {
    const uint8_t *matte = editor->asked->matte.rgb;
    const uint8_t *from = picture->rgba;
    uint8_t *rgba = replace_pixels(picture, &editor->matted, picture->width, picture->height);
    for (size_t i = 0; i < frame_size(picture); i += RGBA_SIZE) {
        const uint32_t alpha = from[i + ALPHA];
        for (size_t k = 0; k < ALPHA; k++) {
            rgba[i + k] = ((from[i + k] * alpha + matte[k] * (255 - alpha) + 127) / 255) & 0xFFU;
        }
        rgba[i + ALPHA] = alpha > 0 ? UINT8_MAX : 0;
    }
}

static read_result read_edited(void *state, frame *next) {
    picture_editor *editor = state;
    const request *asked = editor->asked;
    const read_result result = read_frame(&editor->source, next);
    if (result != READ_FRAME) {
        return result;
    }
    if (!has_usual_size(editor, next) || (asked->crop.width > 0 && !crop(editor, next)) ||
        ((asked->width > 0 || asked->height > 0) && !resize(editor, next))) {
        return READ_FAILED;
    }
    if (asked->matte.is_given) {
        blend_onto_matte(editor, next);
    }
    return READ_FRAME;
}

static void close_editor(void *state) {
    picture_editor *editor = state;
    close_stream(&editor->source);
    free(editor->cropped.bytes);
    free(editor->resized.bytes);
    free(editor->matted.bytes);
    free(editor);
}

frame_stream edit_pictures(frame_stream source, const request *asked) {
    picture_editor *editor = allocate_zeroed(1, sizeof *editor);
    *editor = (picture_editor){.source = source, .asked = asked};
    return (frame_stream){read_edited, close_editor, editor};
}
