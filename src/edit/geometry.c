#include "edit/geometry.h"

/* To the nearest pixel, and at least one. */
static uint32_t scaled_side(uint32_t side, uint64_t to, uint64_t from) {
    return low_u32(min_u64(max_u64((side * to + from / 2) / from, 1), UINT32_MAX));
}

lzg_size lzg_turned_size(const lzgif_edits *edits, lzg_size size) {
    return edits->rotate % 180 != 0 ? (lzg_size){size.height, size.width} : size;
}

lzg_size lzg_size_at_width(lzg_size size, uint32_t width) {
    return (lzg_size){width, scaled_side(size.height, width, size.width)};
}

/* The largest size of that shape in a box, either side of which may be 0 for no bound. */
static lzg_size size_inside(lzg_size box, lzg_size shape) {
    const bool is_wider = (uint64_t)box.width * shape.height <= (uint64_t)box.height * shape.width;
    return box.height == 0 || (box.width > 0 && is_wider)
               ? lzg_size_at_width(shape, box.width)
               : (lzg_size){scaled_side(shape.width, box.height, shape.height), box.height};
}

static lzgif_rect middle_part(lzgif_rect rect, lzg_size shape) {
    const lzg_size size = size_inside((lzg_size){rect.width, rect.height}, shape);
    return (lzgif_rect){rect.x + (rect.width - size.width) / 2,
                        rect.y + (rect.height - size.height) / 2, size.width, size.height};
}

static lzg_size resized_size(const lzg_edit_settings *settings, lzg_size box, lzg_size from) {
    const lzgif_fit fit = settings->edits.fit;
    if (settings->scale > 0) {
        return (lzg_size){scaled_side(from.width, settings->scale, FACTOR_UNIT),
                          scaled_side(from.height, settings->scale, FACTOR_UNIT)};
    }
    if (box.width == 0 && box.height == 0) {
        return from;
    }
    return fit == LZGIF_FIT_COVER || fit == LZGIF_FIT_STRETCH ? box : size_inside(box, from);
}

lzgif_status lzg_plan_geometry(const lzg_edit_settings *settings, lzg_size size,
                               lzgif_geometry *geometry) {
    const lzgif_edits *edits = &settings->edits;
    const lzg_size box = lzg_turned_size(edits, (lzg_size){edits->width, edits->height});
    lzgif_rect crop =
        edits->crop.width > 0 ? edits->crop : (lzgif_rect){0, 0, size.width, size.height};
    if ((uint64_t)crop.x + crop.width > size.width ||
        (uint64_t)crop.y + crop.height > size.height) {
        return lzg_refuse(settings->resources->failure, "crop",
                          "reaches past the picture, which is #x#",
                          NUMBERS(size.width, size.height));
    }
    if (settings->crop_aspect > 0) {
        crop = middle_part(crop, (lzg_size){low_u32(settings->crop_aspect), FACTOR_UNIT});
    }
    if (edits->fit == LZGIF_FIT_COVER) {
        crop = middle_part(crop, box);
    }
    const lzg_size taken = {crop.width, crop.height};
    lzg_size resized = resized_size(settings, box, taken);
    if (edits->no_enlarge && (resized.width > taken.width || resized.height > taken.height)) {
        resized = taken;
    }
    if (!sizes_are_equal(resized, taken) &&
        max_u32(resized.width, resized.height) > LZGIF_MAX_SIDE) {
        return lzg_refuse(settings->resources->failure,
                          settings->scale > 0 ? "scale"
                          : edits->width > 0  ? "width"
                                              : "height",
                          "would make it #x#, and a GIF's sides end at 65535",
                          NUMBERS(resized.width, resized.height));
    }
    *geometry = (lzgif_geometry){sizeof *geometry, crop, resized.width, resized.height};
    return LZGIF_OK;
}

lzgif_status lzgif_edit_geometry(const lzgif_edits *edits, uint32_t width, uint32_t height,
                                 lzgif_geometry *geometry) {
    const lzgif_resources resources = {0};
    lzg_edit_settings settings;
    lzgif_geometry whole;
    if (geometry == NULL || width == 0 || height == 0 ||
        lzg_resolve_edits(&settings, edits, &resources) != LZGIF_OK ||
        lzg_plan_geometry(&settings, (lzg_size){width, height}, &whole) != LZGIF_OK) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzg_fill_sized(geometry, &whole, sizeof whole);
    return LZGIF_OK;
}
