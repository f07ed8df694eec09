#include "input/resize.h"

#include "lzgif/resize.h"

#include <inttypes.h>
#include <math.h>

static uint64_t scaled(uint64_t side, uint64_t to, uint64_t from) {
    const uint64_t result = (side * to + from / 2) / from;
    return result > 0 ? result : 1;
}

static picture_size fitted_size(picture_size box, picture_size from) {
    if (box.height == 0 || (box.width > 0 && box.width * from.height <= box.height * from.width)) {
        return (picture_size){box.width, scaled(from.height, box.width, from.width)};
    }
    return (picture_size){scaled(from.width, box.height, from.height), box.height};
}

picture_size turned_size(const shape_options *asked, picture_size size) {
    return asked->quarter_turns % 2 == 1 ? (picture_size){size.height, size.width} : size;
}

static picture_size scaled_size(double scale, picture_size from) {
    return (picture_size){stretched_width(from.width & UINT32_MAX, scale),
                          stretched_width(from.height & UINT32_MAX, scale)};
}

picture_size resized_size(const shape_options *asked, picture_size from) {
    if (!resizes(asked)) {
        return from;
    }
    const picture_size box = turned_size(asked, (picture_size){asked->width, asked->height});
    const picture_size size = asked->scale > 0   ? scaled_size(asked->scale, from)
                              : asked->stretches ? box
                                                 : fitted_size(box, from);
    const bool is_larger = size.width > from.width || size.height > from.height;
    return asked->never_enlarges && is_larger ? from : size;
}

uint32_t stretched_width(uint32_t width, double aspect) {
    return (uint32_t)fmin(fmax(round(width * aspect), 1), UINT32_MAX);
}

uint8_t *replace_pixels(frame *picture, byte_list *pixels, uint32_t width, uint32_t height) {
    picture->width = width;
    picture->height = height;
    pixels->size = 0;
    picture->rgba = list_extend(pixels, frame_size(picture));
    return pixels->bytes;
}

bool resize_frame(frame *picture, picture_size size, uint32_t filter,
                  const lzgif_resources *resources, byte_list *pixels) {
    const frame from = *picture;
    if (size.width == from.width && size.height == from.height) {
        return true;
    }
    if (size.width > LZGIF_MAX_SIDE || size.height > LZGIF_MAX_SIDE) {
        return FAIL(from.name,
                    "resized it would be %" PRIu64 "x%" PRIu64 ", and a GIF's sides end at 65535",
                    size.width, size.height);
    }
    if (size.width * size.height > resources->max_pixels) {
        return fail_with_status(from.name, LZGIF_ERROR_PIXEL_LIMIT);
    }
    const lzgif_resize_options options = {
        .struct_size = sizeof options,
        .resources = resources,
        .source_width = from.width,
        .source_height = from.height,
        .width = size.width & UINT16_MAX,
        .height = size.height & UINT16_MAX,
        .filter = filter == FILTER_NEAREST  ? LZGIF_FILTER_NEAREST
                  : filter == FILTER_LINEAR ? LZGIF_FILTER_LINEAR
                                            : LZGIF_FILTER_SMOOTH,
    };
    uint8_t *rgba = replace_pixels(picture, pixels, options.width, options.height);
    const lzgif_status status = lzgif_resize(&options, from.rgba, rgba);
    return status == LZGIF_OK || fail_with_status(from.name, status);
}
