/* Only the pixels that change need a colour; the others can be transparent. So a canvas may have
 * any number of colours, as long as no frame brings more than a palette holds. */
#include "encode/lossless/lossless.h"

typedef struct census {
    lzg_color_set *changed;
    bool has_unchanged;
} census;

static bool count_changes(census *found, const lzg_picture *before, const lzg_picture *picture,
                          lzgif_rect rect, uint32_t limit) {
    uint32_t last = TRANSPARENT_PIXEL;
    for (uint32_t y = rect.y; y < rect.y + rect.height; y++) {
        const uint32_t *old = picture_at(before, rect.x, y);
        const uint32_t *pixels = picture_at(picture, rect.x, y);
        for (size_t x = 0; x < rect.width; x++) {
            if (pixels[x] == old[x] || pixels[x] == TRANSPARENT_PIXEL) {
                found->has_unchanged = true;
            } else if (pixels[x] != last) {
                last = pixels[x];
                if (color_set_add(found->changed, last, limit) == NO_SYMBOL) {
                    return false;
                }
            }
        }
    }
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
    const lzgif_rect all = {0, 0, before->width, before->height};
    for (size_t i = 0; i < frame->future_count; i++) {
        lzg_color_set colors = palette->colors;
        census found = {.changed = &colors};
        if (!count_changes(&found, before, frame->future[i].picture, all, limit)) {
            return;
        }
        palette->colors = colors;
        before = frame->future[i].picture;
    }
}

/* An index that has no colour, or else the rarest that the frame can do without and that does not
 * widen its codes. NO_SYMBOL if there is none. */
static uint32_t spare_index(const lzg_global_palette *global, const bool is_needed[MAX_COLORS],
                            uint32_t highest) {
    const uint32_t reserved = color_set_find(&global->colors, TRANSPARENT_PIXEL);
    if (reserved != NO_SYMBOL || global->colors.count < global->slots) {
        return reserved != NO_SYMBOL ? reserved : global->colors.count;
    }
    const uint32_t narrow = min_u32(1U << code_size_for(highest + 1), global->slots);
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
    return true;
}
