/* Only the pixels that change need a colour; the others can be transparent. So a canvas may have
 * any number of colours, as long as no frame brings more than a palette holds. */
#include "base/compiler.h"
#include "base/rect.h"
#include "encode/lossless/lossless.h"
#include "picture/changes.h"

typedef struct census {
    lzg_color_set *changed;
    bool has_unchanged;
} census;

static bool count_row(census *found, const uint32_t *old, const uint32_t *pixels, size_t width,
                      uint32_t limit) {
    for (size_t x = 0; x < width; x++) {
        while (x % TILE_SIDE == 1 && x + TILE_SIDE < width &&
               is_one_color(pixels + x - 1, TILE_SIDE + 1) &&
               is_one_color(old + x - 1, TILE_SIDE + 1)) {
            x += TILE_SIDE;
        }
        const bool is_unchanged = (pixels[x] == old[x]) | (pixels[x] == TRANSPARENT_PIXEL);
        found->has_unchanged |= is_unchanged;
        /* Most colours are known, so asking that first makes the only branch predictable. */
        if (RARELY((color_set_find(found->changed, pixels[x]) == NO_SYMBOL) & !is_unchanged) &&
            color_set_add(found->changed, pixels[x], limit) == NO_SYMBOL) {
            return false;
        }
    }
    return true;
}

static bool count_changes(census *found, const lzg_picture *before, const lzg_picture *picture,
                          lzgif_rect rect, uint32_t limit) {
    size_t area = 0;
    for (lzg_changes walk = changes_in(before, picture, rect); lzg_next_change(&walk);) {
        const lzgif_rect part = walk.part;
        area += rect_area(part);
        for (uint32_t y = part.y; y < part.y + part.height; y++) {
            const bool is_counted =
                y >= rect.y + TILE_SIDE && repeats_band(before, y) && repeats_band(picture, y);
            if (!is_counted && !count_row(found, picture_at(before, part.x, y),
                                          picture_at(picture, part.x, y), part.width, limit)) {
                return false;
            }
        }
    }
    found->has_unchanged |= area < rect_area(rect);
    return true;
}

static bool has_all_colors(const lzg_frame *frame, const lzg_color_set *colors) {
    for (uint32_t y = frame->rect.y; y < frame->rect.y + frame->rect.height; y++) {
        const uint32_t *pixels = picture_at(frame->source.picture, frame->rect.x, y);
        for (size_t x = 0; x < frame->rect.width; x++) {
            if (color_set_find(colors, pixels[x]) == NO_SYMBOL) {
                return false;
            }
        }
    }
    return true;
}

/* Adds the colours of the frames to come, for as long as whole frames fit. */
static void add_future_colors(const lzg_frame *frame, uint32_t limit, lzg_frame_palette *palette) {
    const lzg_picture *before = frame->source.picture;
    for (size_t i = 0; i < frame->future_count; i++) {
        lzg_color_set colors = palette->colors;
        census found = {.changed = &colors};
        if (!count_changes(&found, before, frame->future[i].picture, picture_rect(before), limit)) {
            return;
        }
        palette->colors = colors;
        before = frame->future[i].picture;
    }
}

/* An index that does not widen the frame's codes: one that has no colour, or else the rarest that
 * the frame can do without. Failing that, one that widens them, or NO_SYMBOL. */
static uint32_t spare_index(const lzg_global_palette *global, const bool is_needed[MAX_COLORS],
                            uint32_t highest) {
    const uint32_t narrow = min_u32(1U << code_size_for(highest + 1), global->slots);
    const uint32_t empty =
        min_u32(color_set_find(&global->colors, TRANSPARENT_PIXEL), global->colors.count);
    if (empty < narrow) {
        return empty;
    }
    for (uint32_t index = narrow; index > 0; index--) {
        if (!is_needed[index - 1]) {
            return index - 1;
        }
    }
    return narrow < global->slots ? narrow : NO_SYMBOL;
}

/* Switches to the global palette if it has the changed colours and an index to spare. */
static void prefer_global(const lzg_frame *frame, const lzg_global_palette *global,
                          bool wants_transparent, lzg_frame_palette *palette) {
    bool is_needed[MAX_COLORS] = {0};
    uint32_t highest = 0;
    for (size_t i = 0; i < palette->colors.count; i++) {
        const uint32_t index = color_set_find(&global->colors, palette->colors.pixels[i]);
        if (index == NO_SYMBOL) {
            return;
        }
        is_needed[index] = true;
        highest = max_u32(highest, index);
    }
    const uint32_t spare = spare_index(global, is_needed, highest);
    if (wants_transparent && spare == NO_SYMBOL && !has_all_colors(frame, &global->colors)) {
        return;
    }
    palette->colors = global->colors;
    palette->transparent = wants_transparent ? spare : NO_SYMBOL;
    palette->is_global = true;
}

bool lzg_choose_exact_palette(const lzg_frame *frame, const lzg_global_palette *global,
                              uint32_t max_colors, bool may_keep_any, lzg_frame_palette *palette) {
    *palette = (lzg_frame_palette){0};
    max_colors = global->is_only ? MAX_COLORS : max_colors;
    census found = {.changed = &palette->colors};
    if (!count_changes(&found, frame->before, frame->source.picture, frame->rect, max_colors)) {
        return false;
    }
    const bool has_room = palette->colors.count <= colors_beside_transparent(max_colors);
    if (!has_room && found.has_unchanged && !has_all_colors(frame, &palette->colors)) {
        return false;
    }
    /* With no global palette yet, this one will become it. */
    if (global->slots == 0) {
        add_future_colors(frame, colors_beside_transparent(max_colors), palette);
    }
    const bool wants_transparent =
        found.has_unchanged || frame->disposal != LZGIF_DISPOSE_KEEP || may_keep_any;
    palette->transparent = has_room && wants_transparent ? palette->colors.count : NO_SYMBOL;
    if (global->slots > 0) {
        prefer_global(frame, global, wants_transparent, palette);
    }
    palette->solid_count = palette->colors.count;
    return palette->is_global || !global->is_only;
}
