/* The search often draws a pixel with a colour that is not the nearest, so a colour ends up
 * standing for other pixels than it was designed for. Moving it to their mean costs no byte. The
 * mean is of the targets, which include what diffusion asked for; that of the source's pixels would
 * undo the dither's balance and wash the picture out. */
#include "encode/lossy/refit.h"

#include "tuning/fitted.h"

/* A gain's square, less these bits, leaves room in the sums for any strip. */
enum { WEIGHT_SHIFT = 16 };

void lzg_count_usage(lzg_usage *usage, const lzg_drawn_row *row) {
    for (size_t x = 0; x < row->width; x++) {
        if (row->symbols[x] == row->transparent || row->symbols[x] < row->solid_count) {
            continue;
        }
        const lzg_color target = row->targets->colors[x];
        const int32_t gain = (row->targets->rules[x] & IS_FIXED) != 0
                                 ? FULL_GAIN
                                 : row->targets->gains[x].axis[AXIS_Y];
        const int32_t weight = (gain * gain >> WEIGHT_SHIFT) + 1;
        lzg_use *use = &usage->symbols[row->symbols[x]];
        for (size_t k = 0; k < AXES; k++) {
            use->errors[k] += (int64_t)weight * (target.axis[k] - row->shown[x].axis[k]);
        }
        use->weight += weight;
        use->exact_weight += is_same_color(row->source[x], row->shown[x]) ? weight : 0;
    }
}

static int32_t distance_from(const lzg_color_space *space, const uint8_t rgb[3], lzg_color goal) {
    const lzg_color gain = {{FULL_GAIN / 2, FULL_GAIN / 4, FULL_GAIN / 4}};
    return color_distance(lzg_color_of(space, pixel_from_rgb(rgb)), goal, gain);
}

/* Walks through sRGB, which keeps the result in gamut. */
static uint32_t pixel_nearest(const lzg_color_space *space, uint32_t start, lzg_color goal) {
    static const int8_t WAYS[][3] = {{1, 1, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                     {1, 1, 0}, {0, 1, 1}, {1, 0, 1}};
    uint8_t best[3];
    pixel_to_rgb(start, best);
    int32_t least = distance_from(space, best, goal);
    for (size_t way = 0, failures = 0; failures < 2 * COUNT_OF(WAYS);) {
        uint8_t rgb[3];
        for (size_t k = 0; k < 3; k++) {
            rgb[k] = saturate_u8(best[k] + WAYS[way / 2][k] * (way % 2 == 0 ? 1 : -1));
        }
        const int32_t distance = distance_from(space, rgb, goal);
        if (distance < least) {
            least = distance;
            memcpy(best, rgb, sizeof best);
            failures = 0;
        } else {
            way = (way + 1) % (2 * COUNT_OF(WAYS));
            failures++;
        }
    }
    return pixel_from_rgb(best);
}

static lzg_use total_use(const lzg_usage *usages, size_t count, size_t symbol) {
    lzg_use total = {0};
    for (size_t i = 0; i < count; i++) {
        const lzg_use *use = &usages[i].symbols[symbol];
        for (size_t k = 0; k < AXES; k++) {
            total.errors[k] += use->errors[k];
        }
        total.weight += use->weight;
        total.exact_weight += use->exact_weight;
    }
    return total;
}

/* A colour that is mostly drawn exactly is one of the source's own, and stays. */
static uint32_t refitted(uint32_t pixel, lzg_use use, const lzg_color_space *space) {
    if (2 * use.exact_weight >= use.weight) {
        return pixel;
    }
    lzg_color goal = lzg_color_of(space, pixel);
    for (size_t k = 0; k < AXES; k++) {
        goal.axis[k] = saturate_i16(goal.axis[k] +
                                    saturate_i32(use.errors[k] / use.weight) * REFIT_STEP / 256);
    }
    return pixel_nearest(space, pixel, goal);
}

void lzg_refit_palette(lzg_frame_palette *palette, const lzg_usage *usages, size_t count,
                       const lzg_color_space *space) {
    const lzg_color_set old = palette->colors;
    palette->colors = (lzg_color_set){0};
    for (uint32_t symbol = 0; symbol < old.count; symbol++) {
        uint32_t pixel = old.pixels[symbol];
        if (symbol >= palette->solid_count) {
            pixel = refitted(pixel, total_use(usages, count, symbol), space);
        }
        /* Each symbol needs a colour of its own to keep its number. */
        const bool is_taken = color_set_find(&palette->colors, pixel) != NO_SYMBOL ||
                              color_set_find(&old, pixel) != NO_SYMBOL;
        color_set_add(&palette->colors, is_taken ? old.pixels[symbol] : pixel, MAX_COLORS);
    }
}
