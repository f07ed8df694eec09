/* Resizing mixes a GIF's few colours into many, and to draw those more exactly than the source drew
 * its own subject is waste. The error that the source's colours would make tells how exact it was.
 */
#include "edit/resized_gif.h"

#include "base/hash.h"
#include "base/logarithm.h"

enum {
    SAMPLES = 256,
    /* A canvas with more, built up of many palettes, is finer than any quality here. */
    MOST_COLORS = 1024,
    SLOT_BITS = 12,
    SHARE_UNIT = 1 << 16
};

typedef struct resize_preset {
    uint32_t error;  /* the mean square that the source's colours make */
    int32_t quality; /* at which the search is a little more exact than that */
    /* The power of the width that the bytes may follow, in hundredths. It is higher for a coarse
     * source, which has little to refine. */
    int32_t power;
} resize_preset;

static const resize_preset PRESETS[] = {{3, 91, 130}, {8, 84, 160}, {20, 73, 180}, {50, 55, 195}};

typedef struct shown_colors {
    uint8_t rgba[MOST_COLORS][RGBA_SIZE];
    size_t count;
} shown_colors;

static void list_colors(const lzg_edit_frame *frame, shown_colors *colors) {
    uint32_t slots[1 << SLOT_BITS] = {0};
    colors->count = 0;
    for (size_t i = 0; i < frame_bytes(frame) && colors->count < MOST_COLORS; i += RGBA_SIZE) {
        uint32_t color = 0;
        memcpy(&color, frame->rgba + i, sizeof color);
        size_t slot = (color * GOLDEN_RATIO) >> (32 - SLOT_BITS);
        while (slots[slot] != 0 && slots[slot] != color) {
            slot = (slot + 1) % COUNT_OF(slots);
        }
        if (slots[slot] == 0 && frame->rgba[i + ALPHA] != 0) {
            slots[slot] = color;
            memcpy(colors->rgba[colors->count++], &color, RGBA_SIZE);
        }
    }
}

static uint32_t least_squares(const shown_colors *colors, const uint8_t *rgb) {
    int32_t least = INT32_MAX;
    for (size_t i = 0; i < colors->count; i++) {
        least = min_i32(least, squares_between(rgb, colors->rgba[i], ALPHA));
    }
    return saturate_u32(least);
}

void lzg_measure_resized(lzg_resized_gif *resized, const lzg_edit_frame *from,
                         const lzg_edit_frame *to) {
    shown_colors colors;
    list_colors(from, &colors);
    const int32_t level = (log2_fixed(size_area(to->size)) - log2_fixed(size_area(from->size))) / 2;
    resized->scale_level = resized->frames++ > 0 ? max_i32(resized->scale_level, level) : level;
    resized->has_grown |= size_area(to->size) >= size_area(from->size);
    for (size_t i = 0; i < SAMPLES; i++) {
        const uint8_t *rgba = scattered_pixel(to, i);
        const uint32_t squares = rgba[ALPHA] == UINT8_MAX ? least_squares(&colors, rgba) : 0;
        resized->squares += squares;
        resized->misses += squares > 0;
    }
}

/* Between the presets, the error's logarithm is a straight line. */
static resize_preset preset_for(const lzg_resized_gif *resized) {
    const int32_t level = log2_fixed(resized->squares) - log2_fixed(ALPHA * resized->misses);
    const resize_preset *below = PRESETS;
    while (below + 2 < PRESETS + COUNT_OF(PRESETS) && level > log2_fixed(below[1].error)) {
        below++;
    }
    const int32_t span = log2_fixed(below[1].error) - log2_fixed(below->error);
    const int32_t way = clamp_i32(level - log2_fixed(below->error), 0, span);
    return (resize_preset){
        .quality = (below->quality * (span - way) + below[1].quality * way + span / 2) / span,
        .power = (below->power * (span - way) + below[1].power * way) / span};
}

uint32_t lzg_resized_quality(const lzg_resized_gif *resized) {
    return saturate_u32(preset_for(resized).quality);
}

/* Below half the width, bytes only fall as that does, since palettes and headers stay. */
uint64_t lzg_resized_size(const lzg_resized_gif *resized, uint64_t source_size) {
    const int32_t scale = resized->scale_level;
    const int32_t level = scale + max_i32(scale, -OCTAVE) * (preset_for(resized).power - 100) / 100;
    const uint32_t share = min_u32(saturate_u32(exp2_fixed(SHARE_UNIT, level)), SHARE_UNIT - 1);
    return rescale(source_size, share, SHARE_UNIT);
}
