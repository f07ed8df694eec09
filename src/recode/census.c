/* A frame can use the global palette only if that has all its colours, and has narrow codes only if
 * they all come early. So the palette grows by whole frames, each time by the one that needs the
 * fewest new colours for its worth. Its worth is the number of frames like it, or the size of their
 * local palettes; either can mislead, so both are tried. */
#include "recode/census.h"

#include "base/rect.h"
#include "gif/blend.h"
#include "gif/format.h"
#include "lzw/runs.h"

enum {
    /* Pixels that are compared at once, to pass quickly over what has not changed. */
    STRETCH = 64,
    /* Choosing takes time by the square. Later frames seldom bring what these have not. */
    MOST_DEMANDS = 1024,
    /* Frames that need every one of more colours are film, in which transparency seldom pays. */
    MOST_FLAT_COLORS = 32
};

/* The colours that some frames need. */
typedef struct demand {
    uint64_t hash; /* of those, in any order */
    uint64_t frames;
    size_t start;
    uint32_t count;
    uint32_t lacking; /* in the palette so far; those come first */
} demand;

/* Two sets with one hash cost some bytes at worst. */
static void add_demand(lzg_census *census, const uint32_t *pixels, uint32_t count) {
    demand wanted = {.frames = 1, .start = census->pixels.size / sizeof *pixels, .count = count};
    for (size_t i = 0; i < count; i++) {
        const uint64_t spread = low_u32((uint64_t)pixels[i] * GOLDEN_RATIO);
        wanted.hash += spread * spread;
    }
    demand *all = buffer_items(&census->demands);
    const size_t known = census->demands.size / sizeof *all;
    for (size_t i = 0; i < known; i++) {
        if (all[i].hash == wanted.hash) {
            all[i].frames++;
            return;
        }
    }
    census->lacks_memory |= known < MOST_DEMANDS &&
                            !(lzg_buffer_append(&census->pixels, pixels, count * sizeof *pixels) &&
                              lzg_buffer_append(&census->demands, &wanted, sizeof wanted));
}

void lzg_count_frame(lzg_census *census, lzg_color_set *used) {
    uint32_t *pixels = used->pixels;
    const uint32_t count = used->count;
    uint32_t opaque = 0;
    uint32_t lacking = 0;
    for (size_t i = 0; i < count; i++) {
        pixels[opaque] = pixels[i];
        lacking += pixels[i] != TRANSPARENT_PIXEL &&
                   color_set_find(&census->colors, pixels[i]) == NO_SYMBOL;
        opaque += pixels[i] != TRANSPARENT_PIXEL;
    }
    census->frames++;
    census->has_transparency |= opaque < count;
    const bool joins = lacking > 0 && census->colors.count + lacking <= MAX_COLORS;
    for (size_t i = 0; joins && i < opaque; i++) {
        color_set_add(&census->colors, pixels[i], MAX_COLORS);
    }
    add_demand(census, pixels, opaque);
}

void lzg_count_stored_frame(lzg_census *census, const lzgif_frame *frame) {
    bool is_used[MAX_COLORS] = {0};
    lzg_color_set used = {0};
    lzg_paint paint;
    lzg_paint_prepare(&paint, frame);
    const uint8_t *indexes = frame->image->indexes;
    const size_t area = rect_area(frame->image->rect);
    for (size_t i = 0; i < area; i += run_length(indexes + i, area - i, indexes[i - 1])) {
        for (const size_t end = min_size(i + STRETCH / 4, area); i < end; i++) {
            is_used[indexes[i]] = true;
        }
    }
    for (size_t i = 0; i < MAX_COLORS; i++) {
        if (is_used[i]) {
            color_set_add(&used, paint.pixels[i], MAX_COLORS);
        }
    }
    lzg_count_frame(census, &used);
}

static bool add_changes(lzg_color_set *used, const uint8_t *rgba, const uint8_t *before,
                        size_t start, size_t end) {
    uint32_t known = 1; /* no pixel has this value */
    for (size_t i = start; i < end; i += sizeof(uint32_t)) {
        const uint32_t pixel = pixel_from_rgba(rgba + i);
        if (pixel != known && (before == NULL || pixel != pixel_from_rgba(before + i))) {
            known = pixel;
            if (color_set_add(used, pixel, MAX_COLORS) == NO_SYMBOL) {
                return false;
            }
        }
    }
    return true;
}

bool lzg_find_new_colors(lzg_color_set *used, const uint8_t *rgba, const uint8_t *before,
                         uint32_t width, lzgif_rect part) {
    for (size_t y = part.y; y < part.y + part.height; y++) {
        const size_t first = (y * width + part.x) * sizeof(uint32_t);
        const size_t last = first + part.width * sizeof(uint32_t);
        for (size_t start = first; start < last; start += STRETCH * sizeof(uint32_t)) {
            const size_t end = min_size(start + STRETCH * sizeof(uint32_t), last);
            if ((before == NULL || memcmp(rgba + start, before + start, end - start) != 0) &&
                !add_changes(used, rgba, before, start, end)) {
                return false;
            }
        }
    }
    return true;
}

static void count_lacking(demand *frame, uint32_t *pixels, const lzg_color_set *palette) {
    uint32_t lacking = 0;
    for (size_t i = 0; i < frame->lacking; i++) {
        const uint32_t pixel = pixels[frame->start + i];
        if (color_set_find(palette, pixel) == NO_SYMBOL) {
            pixels[frame->start + i] = pixels[frame->start + lacking];
            pixels[frame->start + lacking++] = pixel;
        }
    }
    frame->lacking = lacking;
}

static uint64_t worth_of(const demand *frame, bool by_size) {
    return by_size ? frame->frames << palette_bits(frame->count + 1) : frame->frames;
}

/* Null if no more will fit. */
static const demand *cheapest_demand(const lzg_census *census, const lzg_color_set *palette,
                                     bool by_size) {
    demand *all = buffer_items(&census->demands);
    const demand *best = NULL;
    for (size_t i = 0; i < census->demands.size / sizeof *all; i++) {
        demand *next = &all[i];
        count_lacking(next, buffer_items(&census->pixels), palette);
        if (next->lacking > 0 && palette->count + next->lacking <= MAX_COLORS &&
            (best == NULL ||
             next->lacking * worth_of(best, by_size) < best->lacking * worth_of(next, by_size))) {
            best = next;
        }
    }
    return best;
}

static void add_colors(lzg_color_set *set, const uint32_t *pixels, size_t count) {
    for (size_t i = 0; i < count; i++) {
        color_set_add(set, pixels[i], MAX_COLORS);
    }
}

/* Returns the size of the local palettes that are still needed. */
static uint64_t grow_palette(const lzg_census *census, bool by_size, lzg_color_set *palette) {
    const uint32_t *pixels = buffer_items(&census->pixels);
    demand *all = buffer_items(&census->demands);
    const size_t count = census->demands.size / sizeof *all;
    for (size_t i = 0; i < count; i++) {
        all[i].lacking = all[i].count;
    }
    for (const demand *next = NULL; (next = cheapest_demand(census, palette, by_size)) != NULL;) {
        add_colors(palette, pixels + next->start, next->lacking);
    }
    uint64_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += all[i].lacking > 0 ? worth_of(&all[i], true) : 0;
    }
    return size;
}

/* Those that would have no index to spare for transparency. */
static uint64_t frames_with_all(const lzg_census *census, uint32_t colors) {
    const demand *all = buffer_items(&census->demands);
    uint64_t frames = 0;
    for (size_t i = 0; i < census->demands.size / sizeof *all; i++) {
        frames += all[i].count == colors ? all[i].frames : 0;
    }
    return frames;
}

/* Transparency comes first if that does not widen the codes, and last if frames after the first
 * would have none otherwise. */
bool lzg_conclude_census(lzg_census *census, lzg_color_set *global) {
    lzg_color_set chosen = {0};
    lzg_color_set other = {0};
    const uint64_t local_size = grow_palette(census, false, &chosen);
    if (local_size > 0 && grow_palette(census, true, &other) < local_size) {
        chosen = other;
    }
    if (census->demands.size / sizeof(demand) == MOST_DEMANDS) {
        add_colors(&chosen, census->colors.pixels, census->colors.count);
    }
    const uint32_t colors = chosen.count;
    const bool wants_transparent = census->has_transparency || census->frames > 1;
    if (colors == 0 || (wants_transparent && code_size_for(colors + 1) == code_size_for(colors))) {
        color_set_add(global, TRANSPARENT_PIXEL, MAX_COLORS);
    }
    add_colors(global, chosen.pixels, colors);
    if (colors <= MOST_FLAT_COLORS && frames_with_all(census, colors) > 1) {
        color_set_add(global, TRANSPARENT_PIXEL, MAX_COLORS);
    }
    lzg_buffer_free(&census->demands);
    lzg_buffer_free(&census->pixels);
    return !census->lacks_memory;
}
