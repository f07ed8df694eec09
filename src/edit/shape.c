#include "edit/shape.h"

#include "edit/geometry.h"

lzgif_status lzg_resize_frame(lzg_edit_frame *frame, lzg_size size, lzgif_filter filter,
                              lzg_buffer *pixels) {
    const lzg_edit_frame from = *frame;
    const lzgif_resize_options options = {.struct_size = sizeof options,
                                          .resources = pixels->resources,
                                          .source_width = from.size.width,
                                          .source_height = from.size.height,
                                          .width = size.width,
                                          .height = size.height,
                                          .filter = filter};
    if (sizes_are_equal(size, from.size)) {
        return LZGIF_OK;
    }
    if (size_area(size) > pixels->resources->max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    uint8_t *rgba = lzg_replace_pixels(frame, pixels, size);
    return rgba != NULL ? lzgif_resize(&options, from.rgba, rgba) : LZGIF_ERROR_MEMORY;
}

static lzgif_status check_size(lzg_shaper *stage, const lzg_edit_frame *frame) {
    const lzgif_edits *edits = &stage->settings->edits;
    const lzg_size size = frame->full.width > 0 ? frame->full : frame->size;
    stage->first = stage->first.width > 0 ? stage->first : size;
    if (sizes_are_equal(size, stage->first) || (edits->width > 0 && edits->height > 0)) {
        return LZGIF_OK;
    }
    return lzg_refuse_frame(
        stage->settings->resources->failure, frame->number, "picture",
        "is #x# and the first frame is #x#",
        NUMBERS(size.width, size.height, stage->first.width, stage->first.height));
}

/* False if out of memory. */
static bool crop(lzg_edit_frame *frame, lzgif_rect part, lzg_buffer *pixels) {
    const lzg_edit_frame whole = *frame;
    const lzg_size size = {part.width, part.height};
    if (sizes_are_equal(size, whole.size)) {
        return true;
    }
    uint8_t *rgba = lzg_replace_pixels(frame, pixels, size);
    const lzgif_rect from = rect_intersection(whole.changed, part);
    const lzgif_rect to = rect_is_empty(from) ? from
                                              : (lzgif_rect){from.x - part.x, from.y - part.y,
                                                             from.width, from.height};
    frame->changed = to;
    for (size_t y = 0; rgba != NULL && y < to.height; y++) {
        memcpy(rgba + ((to.y + y) * size.width + to.x) * RGBA_SIZE,
               frame_at(&whole, from.x, from.y + y), (size_t)to.width * RGBA_SIZE);
    }
    return rgba != NULL;
}

static lzgif_status resize(lzg_shaper *stage, lzg_edit_frame *frame, lzg_size size) {
    const lzg_edit_settings *settings = stage->settings;
    const lzg_edit_frame from = *frame;
    const bool mixes_gif = from.origin == LZGIF_ORIGIN_GIF && !sizes_are_equal(size, from.size) &&
                           settings->edits.filter != LZGIF_FILTER_NEAREST;
    stage->has_mixed_gif |= mixes_gif;
    if (mixes_gif && settings->undithers && !lzg_undither(frame, &stage->smoothed)) {
        return LZGIF_ERROR_MEMORY;
    }
    const lzgif_status status =
        lzg_resize_frame(frame, size, settings->edits.filter, &stage->resized);
    if (status == LZGIF_OK && mixes_gif && stage->measures != NULL) {
        lzg_measure_resized(stage->measures, &from, frame);
    }
    return status;
}

static lzgif_status crop_and_resize(lzg_shaper *stage, lzg_edit_frame *frame) {
    const bool is_done = frame->full.width > 0;
    lzgif_geometry geometry;
    const lzgif_status status =
        lzg_plan_geometry(stage->settings, is_done ? frame->full : frame->size, &geometry);
    if (status != LZGIF_OK) {
        return status;
    }
    frame->full = (lzg_size){0};
    return is_done || crop(frame, geometry.crop, &stage->cropped)
               ? resize(stage, frame, (lzg_size){geometry.width, geometry.height})
               : LZGIF_ERROR_MEMORY;
}

/* The place in the source of the result's first pixel, and the steps to its neighbours. */
typedef struct pixel_walk {
    int64_t start;
    int64_t across;
    int64_t down;
} pixel_walk;

static pixel_walk walk_of(const lzgif_edits *edits, lzg_size from, lzg_size to) {
    pixel_walk walk = {0, 1, from.width};
    for (uint32_t degrees = 0; degrees < edits->rotate; degrees += 90) {
        walk = (pixel_walk){0, -walk.down, walk.across};
    }
    walk.across *= edits->flip_horizontal ? -1 : 1;
    walk.down *= edits->flip_vertical ? -1 : 1;
    walk.start =
        max_i64(-walk.across, 0) * (to.width - 1) + max_i64(-walk.down, 0) * (to.height - 1);
    return walk;
}

/* Where a part of a picture of that size goes. */
static lzgif_rect turned_part(const lzgif_edits *edits, lzgif_rect part, lzg_size size) {
    for (uint32_t degrees = 0; degrees < edits->rotate; degrees += 90) {
        part = (lzgif_rect){size.height - part.y - part.height, part.x, part.height, part.width};
        size = (lzg_size){size.height, size.width};
    }
    part.x = edits->flip_horizontal ? size.width - part.x - part.width : part.x;
    part.y = edits->flip_vertical ? size.height - part.y - part.height : part.y;
    return rect_intersection(part, part);
}

/* False if out of memory. */
static bool turn(const lzgif_edits *edits, lzg_edit_frame *frame, lzg_buffer *pixels) {
    const lzg_edit_frame from = *frame;
    const lzg_size size = lzg_turned_size(edits, from.size);
    const pixel_walk walk = walk_of(edits, from.size, size);
    const lzgif_rect part = turned_part(edits, from.changed, from.size);
    uint8_t *rgba = lzg_replace_pixels(frame, pixels, size);
    frame->changed = part;
    for (uint32_t y = part.y; rgba != NULL && y < part.y + part.height; y++) {
        uint8_t *row = rgba + ((size_t)y * size.width + part.x) * RGBA_SIZE;
        int64_t place = walk.start + y * walk.down + part.x * walk.across;
        for (size_t x = 0; x < part.width; x++, place += walk.across) {
            memcpy(row + x * RGBA_SIZE, from.rgba + place * RGBA_SIZE, RGBA_SIZE);
        }
    }
    return rgba != NULL;
}

static lzgif_status read_reshaped(void *state, lzg_edit_frame *frame) {
    lzg_shaper *stage = state;
    const lzgif_edits *edits = &stage->settings->edits;
    lzgif_status status = read_frame(stage->source, frame);
    if (status == LZGIF_OK && (status = check_size(stage, frame)) == LZGIF_OK) {
        status = crop_and_resize(stage, frame);
    }
    const bool turns = edits->rotate > 0 || edits->flip_horizontal || edits->flip_vertical;
    return status == LZGIF_OK && turns && !turn(edits, frame, &stage->turned) ? LZGIF_ERROR_MEMORY
                                                                              : status;
}

lzg_frames lzg_reshape(lzg_shaper *stage, lzg_frames source, const lzg_edit_settings *settings) {
    const lzg_buffer empty = {.resources = settings->resources};
    *stage = (lzg_shaper){source,           settings,       .cropped = empty, .smoothed = empty,
                          .resized = empty, .turned = empty};
    return (lzg_frames){read_reshaped, stage};
}

void lzg_shaper_free(lzg_shaper *stage) {
    lzg_buffer_free(&stage->cropped);
    lzg_buffer_free(&stage->smoothed);
    lzg_buffer_free(&stage->resized);
    lzg_buffer_free(&stage->turned);
}
