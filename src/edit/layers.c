#include "edit/layers.h"

#include "edit/source.h"

/* As browsers composite: on sRGB values. `result` may be either of the others. */
static void blend(const uint8_t *over, const uint8_t *under, uint8_t *result) {
    const uint32_t top = over[ALPHA] * 255U;
    const uint32_t bottom = under[ALPHA] * (255U - over[ALPHA]);
    const uint32_t sum = top + bottom;
    for (size_t k = 0; k < ALPHA && sum > 0; k++) {
        result[k] = low_u8((over[k] * top + under[k] * bottom + sum / 2) / sum);
    }
    result[ALPHA] = low_u8((sum + 127) / 255);
}

static void fill_border(const lzgif_edits *edits, uint8_t *rgba, size_t size) {
    uint8_t border[RGBA_SIZE] = {0};
    if (edits->matte != NULL && edits->background == NULL) {
        memcpy(border, edits->matte, ALPHA);
        border[ALPHA] = UINT8_MAX;
    }
    for (size_t i = 0; i < size; i += RGBA_SIZE) {
        memcpy(rgba + i, border, RGBA_SIZE);
    }
}

/* Returns the canvas, or null if out of memory. Only its changed part is laid anew, and there is no
 * telling what a caller's drawing changes. */
static uint8_t *center_on_canvas(lzg_layers *stage, lzg_edit_frame *frame, lzg_size canvas) {
    const lzgif_edits *edits = &stage->settings->edits;
    const lzg_edit_frame from = *frame;
    uint8_t *rgba = lzg_replace_pixels(frame, &stage->pixels, canvas);
    if (rgba == NULL) {
        return NULL;
    }
    const lzgif_rect part = edits->draw != NULL ? size_rect(from.size) : from.changed;
    const uint32_t left = (canvas.width - from.size.width) / 2 + part.x;
    const uint32_t top = (canvas.height - from.size.height) / 2 + part.y;
    if (rect_area(part) < size_area(from.size)) {
        frame->changed = rect_between(left, top, left + part.width, top + part.height);
    } else if (!sizes_are_equal(canvas, from.size)) {
        fill_border(edits, rgba, frame_bytes(frame));
    }
    for (size_t y = 0; y < part.height; y++) {
        memcpy(rgba + ((top + y) * canvas.width + left) * RGBA_SIZE,
               frame_at(&from, part.x, part.y + y), (size_t)part.width * RGBA_SIZE);
    }
    return rgba;
}

static lzgif_status take_overlay(lzg_layers *stage, lzg_size canvas) {
    const lzgif_edits *edits = &stage->settings->edits;
    lzgif_failure *failure = stage->settings->resources->failure;
    lzgif_picture picture;
    if (edits->overlay_x >= canvas.width || edits->overlay_y >= canvas.height) {
        return lzg_refuse(failure, edits->overlay_x >= canvas.width ? "overlay_x" : "overlay_y",
                          "puts the overlay outside the picture, which is #x#",
                          NUMBERS(canvas.width, canvas.height));
    }
    return lzg_copy_sized(&picture, sizeof picture, edits->overlay)
               ? lzg_take_picture(&picture, "overlay", &stage->overlay_pixels, &stage->overlay)
               : lzg_refuse(failure, "overlay", "has a wrong struct_size", NULL);
}

/* The pixels of one side that the overlay covers. */
typedef struct overlap {
    uint32_t start;   /* on the canvas */
    uint32_t skipped; /* of the overlay */
    uint32_t length;
} overlap;

typedef enum alignment { AT_START, AT_END, IN_MIDDLE } alignment;

static overlap overlap_of(uint32_t inset, alignment from, uint32_t side, uint32_t overlay_side) {
    const uint32_t length = min_u32(overlay_side, side - (from == IN_MIDDLE ? 0 : inset));
    if (from == IN_MIDDLE) {
        return (overlap){(side - length) / 2, (overlay_side - length) / 2, length};
    }
    return from == AT_END ? (overlap){side - inset - length, overlay_side - length, length}
                          : (overlap){inset, 0, length};
}

static void draw_overlay(const lzg_layers *stage, const lzg_edit_frame *frame, uint8_t *rgba) {
    /* Across and down, for each anchor. */
    static const uint8_t ALIGNMENTS[][2] = {
        {AT_START, AT_START},  {AT_END, AT_START},    {AT_START, AT_END},
        {AT_END, AT_END},      {IN_MIDDLE, AT_START}, {IN_MIDDLE, AT_END},
        {AT_START, IN_MIDDLE}, {AT_END, IN_MIDDLE},   {IN_MIDDLE, IN_MIDDLE}};
    const lzgif_edits *edits = &stage->settings->edits;
    const lzg_size canvas = frame->size;
    const uint8_t *from = ALIGNMENTS[edits->overlay_anchor];
    const lzg_edit_frame *overlay = &stage->overlay;
    const overlap across = overlap_of(edits->overlay_x, from[0], canvas.width, overlay->size.width);
    const overlap down = overlap_of(edits->overlay_y, from[1], canvas.height, overlay->size.height);
    const lzgif_rect part = rect_intersection(
        frame->changed, (lzgif_rect){across.start, down.start, across.length, down.length});
    for (size_t y = part.y; y < part.y + part.height; y++) {
        uint8_t *pixel = rgba + (y * canvas.width + part.x) * RGBA_SIZE;
        for (size_t x = part.x; x < part.x + part.width; x++, pixel += RGBA_SIZE) {
            blend(
                frame_at(overlay, across.skipped + x - across.start, down.skipped + y - down.start),
                pixel, pixel);
        }
    }
}

/* On a matte, a soft edge becomes what a browser would show of it there, but holes stay holes. */
static void put_on_ground(const uint8_t *rgb, bool fills_holes, uint8_t *rgba, size_t size) {
    const uint8_t ground[RGBA_SIZE] = {rgb[0], rgb[1], rgb[2], UINT8_MAX};
    for (uint8_t *pixel = rgba; pixel < rgba + size; pixel += RGBA_SIZE) {
        if (pixel[ALPHA] < UINT8_MAX && (pixel[ALPHA] > 0 || fills_holes)) {
            blend(pixel, ground, pixel);
        }
    }
}

static lzgif_status draw_layers(lzg_layers *stage, lzg_edit_frame *frame, lzg_size canvas) {
    const lzgif_edits *edits = &stage->settings->edits;
    if (size_area(canvas) > stage->settings->resources->max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    const lzgif_status status = edits->overlay != NULL && stage->overlay.rgba == NULL
                                    ? take_overlay(stage, canvas)
                                    : LZGIF_OK;
    uint8_t *rgba = status == LZGIF_OK ? center_on_canvas(stage, frame, canvas) : NULL;
    if (rgba == NULL) {
        return status == LZGIF_OK ? LZGIF_ERROR_MEMORY : status;
    }
    if (edits->overlay != NULL) {
        draw_overlay(stage, frame, rgba);
    }
    if (edits->draw != NULL &&
        !edits->draw(edits->draw_context, frame->clock_us, rgba, canvas.width, canvas.height)) {
        return LZGIF_ERROR_CANCELLED;
    }
    const uint8_t *ground = edits->background != NULL ? edits->background : edits->matte;
    const lzgif_rect part = frame->changed;
    for (size_t y = part.y; ground != NULL && y < part.y + part.height; y++) {
        put_on_ground(ground, edits->background != NULL,
                      rgba + (y * canvas.width + part.x) * RGBA_SIZE,
                      (size_t)part.width * RGBA_SIZE);
    }
    return LZGIF_OK;
}

static lzgif_status read_layered(void *state, lzg_edit_frame *frame) {
    lzg_layers *stage = state;
    const lzgif_edits *edits = &stage->settings->edits;
    const lzgif_status status = read_frame(stage->source, frame);
    if (status != LZGIF_OK) {
        return status;
    }
    const lzg_size canvas = edits->fit == LZGIF_FIT_PAD
                                ? (lzg_size){edits->width, edits->height}
                                : (lzg_size){max_u32(frame->size.width, stage->least->width),
                                             max_u32(frame->size.height, stage->least->height)};
    const bool is_bare = edits->overlay == NULL && edits->draw == NULL &&
                         edits->background == NULL && edits->matte == NULL &&
                         sizes_are_equal(canvas, frame->size);
    return is_bare ? LZGIF_OK : draw_layers(stage, frame, canvas);
}

lzg_frames lzg_add_layers(lzg_layers *stage, lzg_frames source, const lzg_edit_settings *settings,
                          const lzg_size *least) {
    const lzg_buffer empty = {.resources = settings->resources};
    *stage = (lzg_layers){source, settings, least, .overlay_pixels = empty, .pixels = empty};
    return (lzg_frames){read_layered, stage};
}

void lzg_layers_free(lzg_layers *stage) {
    lzg_buffer_free(&stage->overlay_pixels);
    lzg_buffer_free(&stage->pixels);
}
