/* What goes over the finished picture, and under it. */
#include "edit/edits.h"
#include "input/resize.h"
#include "input/sequence.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct layers {
    frame_stream source;
    const shape_options *asked;
    const common_options *common;
    const source_options *reading;
    frame overlay; /* with no pixels until it is read */
    byte_list overlay_pixels;
    byte_list pixels;
} layers;

/* As browsers composite: on sRGB values. `result` may be either of the others. */
static void blend(const uint8_t *over, const uint8_t *under, uint8_t *result) {
    const uint32_t top = over[ALPHA] * 255U;
    const uint32_t bottom = under[ALPHA] * (255U - over[ALPHA]);
    const uint32_t sum = top + bottom;
    for (size_t k = 0; k < ALPHA && sum > 0; k++) {
        result[k] = ((over[k] * top + under[k] * bottom + sum / 2) / sum) & 0xFFU;
    }
    result[ALPHA] = ((sum + 127) / 255) & 0xFFU;
}

static bool keep_overlay(void *state, const frame *picture) {
    layers *stack = state;
    if (stack->overlay.rgba != NULL) {
        report_warning(picture->name, "only its first frame is the overlay");
        return false;
    }
    list_append(&stack->overlay_pixels, picture->rgba, frame_size(picture));
    stack->overlay = *picture;
    stack->overlay.rgba = stack->overlay_pixels.bytes;
    return true;
}

static int64_t start_of(edge_offset offset, uint32_t side, uint32_t overlay_side) {
    return offset.is_from_end ? (int64_t)side - overlay_side - offset.pixels : offset.pixels;
}

static bool draw_overlay(layers *stack, const frame *picture, uint8_t *rgba) {
    const frame *overlay = &stack->overlay;
    const optional_place place = stack->asked->overlay_place;
    if (place.x.pixels >= picture->width || place.y.pixels >= picture->height) {
        return FAIL(picture->name,
                    "--at puts the overlay outside the picture, which is %" PRIu32 "x%" PRIu32,
                    picture->width, picture->height);
    }
    if (overlay->rgba == NULL &&
        !visit_frames(stack->asked->overlay, stack->common, stack->reading, keep_overlay, stack)) {
        return false;
    }
    const int64_t left = start_of(place.x, picture->width, overlay->width);
    const int64_t top = start_of(place.y, picture->height, overlay->height);
    for (int64_t y = top > 0 ? top : 0; y < top + overlay->height && y < picture->height; y++) {
        for (int64_t x = left > 0 ? left : 0; x < left + overlay->width && x < picture->width;
             x++) {
            uint8_t *pixel = rgba + (y * picture->width + x) * RGBA_SIZE;
            blend(overlay->rgba + ((y - top) * overlay->width + x - left) * RGBA_SIZE, pixel,
                  pixel);
        }
    }
    return true;
}

/* On a matte, a soft edge becomes what a browser would show of it there, but holes stay holes. */
static void put_on_ground(const optional_color *color, bool fills_holes, uint8_t *rgba,
                          size_t size) {
    const uint8_t ground[RGBA_SIZE] = {color->rgb[0], color->rgb[1], color->rgb[2], UINT8_MAX};
    for (uint8_t *pixel = rgba; pixel < rgba + size; pixel += RGBA_SIZE) {
        if (pixel[ALPHA] < UINT8_MAX && (pixel[ALPHA] > 0 || fills_holes)) {
            blend(pixel, ground, pixel);
        }
    }
}

static read_result read_layered(void *state, frame *next) {
    layers *stack = state;
    const shape_options *asked = stack->asked;
    const read_result result = read_frame(&stack->source, next);
    if (result != READ_FRAME) {
        return result;
    }
    const uint8_t *from = next->rgba;
    uint8_t *rgba = replace_pixels(next, &stack->pixels, next->width, next->height);
    memcpy(rgba, from, frame_size(next));
    if (asked->overlay != NULL && !draw_overlay(stack, next, rgba)) {
        return READ_FAILED;
    }
    if (asked->background.is_given || asked->matte.is_given) {
        put_on_ground(asked->background.is_given ? &asked->background : &asked->matte,
                      asked->background.is_given, rgba, frame_size(next));
    }
    return READ_FRAME;
}

static void close_layers(void *state) {
    layers *stack = state;
    free(stack->overlay_pixels.bytes);
    free(stack->pixels.bytes);
    close_wrapper(stack);
}

frame_stream edit_layers(frame_stream source, const shape_options *asked,
                         const common_options *common, const source_options *reading) {
    if (!has_layers(asked)) {
        return source;
    }
    layers *stack = allocate_zeroed(1, sizeof *stack);
    *stack = (layers){.source = source, .asked = asked, .common = common, .reading = reading};
    return (frame_stream){read_layered, close_layers, stack};
}
