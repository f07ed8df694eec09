/* Only the pixels that change need a colour; the others can be transparent. So a canvas may have
 * any number of colours, as long as no frame brings more than a palette holds. */
#include "encode/palette.h"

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

static bool has_all_colors(const lzg_job *job, const lzg_color_set *colors) {
    for (uint32_t y = job->rect.y; y < job->rect.y + job->rect.height; y++) {
        const uint32_t *pixels = picture_at(job->shot.picture, job->rect.x, y);
        for (size_t x = 0; x < job->rect.width; x++) {
            if (color_set_find(colors, pixels[x]) == NO_SYMBOL) {
                return false;
            }
        }
    }
    return true;
}

/* Adds the colours of the frames to come, for as long as whole frames fit. */
static void add_future_colors(lzg_job *job) {
    const lzg_picture *before = job->shot.picture;
    const lzgif_rect all = {0, 0, before->width, before->height};
    const uint32_t limit = colors_beside_transparent(&job->shared->settings);
    for (size_t i = 0; i < job->future_count; i++) {
        lzg_color_set colors = job->palette.colors;
        census found = {.changed = &colors};
        if (!count_changes(&found, before, job->future[i].picture, all, limit)) {
            return;
        }
        job->palette.colors = colors;
        before = job->future[i].picture;
    }
}

/* An index that has no colour, or else the rarest that the frame can do without and that does not
 * widen its codes. NO_SYMBOL if there is none. */
static uint32_t spare_index(const lzg_shared *shared, const bool is_needed[MAX_COLORS],
                            uint32_t highest) {
    const uint32_t reserved = color_set_find(&shared->global, TRANSPARENT_PIXEL);
    if (reserved != NO_SYMBOL || shared->global.count < shared->global_slots) {
        return reserved != NO_SYMBOL ? reserved : shared->global.count;
    }
    const uint32_t narrow = min_u32(1U << code_size_for(highest + 1), shared->global_slots);
    for (uint32_t index = narrow; index > 0; index--) {
        if (!is_needed[index - 1]) {
            return index - 1;
        }
    }
    return narrow < shared->global_slots ? narrow : NO_SYMBOL;
}

/* Switches to the global palette if it has the changed colours and an index to spare. */
static void prefer_global(lzg_job *job, bool wants_transparent) {
    const lzg_shared *shared = job->shared;
    lzg_frame_palette *palette = &job->palette;
    bool is_needed[MAX_COLORS] = {0};
    uint32_t highest = 0;
    for (size_t i = 0; i < palette->colors.count; i++) {
        const uint32_t index = color_set_find(&shared->global, palette->colors.pixels[i]);
        if (index == NO_SYMBOL) {
            return;
        }
        is_needed[index] = true;
        highest = max_u32(highest, index);
    }
    const uint32_t spare = spare_index(shared, is_needed, highest);
    if (wants_transparent && spare == NO_SYMBOL && !has_all_colors(job, &shared->global)) {
        return;
    }
    palette->colors = shared->global;
    palette->transparent = wants_transparent ? spare : NO_SYMBOL;
    palette->is_global = true;
}

bool lzg_choose_exact_palette(lzg_job *job) {
    const lzg_settings *settings = &job->shared->settings;
    lzg_frame_palette *palette = &job->palette;
    census found = {.changed = &palette->colors};
    if (!count_changes(&found, job->before, job->shot.picture, job->rect,
                       settings->options.colors)) {
        return false;
    }
    const bool has_room = palette->colors.count <= colors_beside_transparent(settings);
    if (!has_room && found.has_unchanged && !has_all_colors(job, &palette->colors)) {
        return false;
    }
    const bool is_first_choice = job->is_first && job->shared->global_slots == 0;
    if (is_first_choice) {
        add_future_colors(job);
    }
    const bool wants_transparent = found.has_unchanged || job->disposal != LZGIF_DISPOSE_KEEP ||
                                   (job->is_lossy && !job->is_first);
    palette->transparent = has_room && wants_transparent ? palette->colors.count : NO_SYMBOL;
    if (is_first_choice) {
        adopt_as_global(job);
    } else {
        prefer_global(job, wants_transparent);
    }
    palette->solid_count = palette->colors.count;
    return true;
}
