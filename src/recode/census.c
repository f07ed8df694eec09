#include "recode/census.h"

#include "base/rect.h"
#include "gif/blend.h"
#include "gif/format.h"

/* Pixels that are compared at once, to pass quickly over what has not changed. */
enum { STRETCH = 64 };

/* A frame's colours join all together or not at all, since a part of them would not serve it. */
static void count_colors(lzg_census *census, const lzg_color_set *used) {
    lzg_color_set joined = census->colors;
    census->frames++;
    census->has_transparency |= color_set_find(used, TRANSPARENT_PIXEL) != NO_SYMBOL;
    for (size_t i = 0; i < used->count; i++) {
        if (used->pixels[i] != TRANSPARENT_PIXEL &&
            color_set_add(&joined, used->pixels[i], MAX_COLORS) == NO_SYMBOL) {
            return;
        }
    }
    census->colors = joined;
    for (size_t i = 0; i < used->count; i++) {
        census->frames_using[color_set_find(&joined, used->pixels[i]) % MAX_COLORS] +=
            used->pixels[i] != TRANSPARENT_PIXEL;
    }
}

void lzg_count_stored_frame(lzg_census *census, const lzgif_frame *frame) {
    bool is_used[MAX_COLORS] = {0};
    lzg_color_set used = {0};
    lzg_paint paint;
    lzg_paint_prepare(&paint, frame);
    const uint8_t *indexes = frame->image->indexes;
    for (size_t i = 0, area = rect_area(frame->image->rect); i < area; i++) {
        is_used[indexes[i]] = true;
    }
    for (size_t i = 0; i < MAX_COLORS; i++) {
        if (is_used[i]) {
            color_set_add(&used, paint.pixels[i], MAX_COLORS);
        }
    }
    count_colors(census, &used);
}

static bool add_changes(lzg_color_set *used, const uint8_t *rgba, const uint8_t *before,
                        size_t start, size_t end) {
    for (size_t i = start; i < end; i += sizeof(uint32_t)) {
        const uint32_t pixel = pixel_from_rgba(rgba + i);
        if ((before == NULL || pixel != pixel_from_rgba(before + i)) &&
            color_set_add(used, pixel, MAX_COLORS) == NO_SYMBOL) {
            return false;
        }
    }
    return true;
}

bool lzg_count_new_colors(lzg_census *census, const uint8_t *rgba, const uint8_t *before,
                          size_t count) {
    lzg_color_set used = {0};
    const size_t size = count * sizeof(uint32_t);
    for (size_t start = 0; start < size; start += STRETCH * sizeof(uint32_t)) {
        const size_t end = min_size(start + STRETCH * sizeof(uint32_t), size);
        if ((before == NULL || memcmp(rgba + start, before + start, end - start) != 0) &&
            !add_changes(&used, rgba, before, start, end)) {
            return false;
        }
    }
    count_colors(census, &used);
    return true;
}

/* With the commonest colours first, and transparency before them if it fits, a frame that needs
 * few colours has narrow codes. */
void lzg_conclude_census(lzg_census *census, lzg_color_set *global) {
    const uint32_t colors = census->colors.count;
    const bool wants_transparent = census->has_transparency || census->frames > 1;
    if (colors == 0 || (wants_transparent && code_size_for(colors + 1) == code_size_for(colors))) {
        color_set_add(global, TRANSPARENT_PIXEL, MAX_COLORS);
    }
    for (size_t n = 0; n < colors; n++) {
        size_t best = 0;
        for (size_t i = 1; i < colors; i++) {
            best = census->frames_using[i] > census->frames_using[best] ? i : best;
        }
        census->frames_using[best] = 0;
        color_set_add(global, census->colors.pixels[best], MAX_COLORS);
    }
}
