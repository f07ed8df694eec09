/* Resizing mixes a GIF's few colours into many, and to draw those more exactly than the source drew
 * its own subject is waste. The error that the source's colours would make tells how exact it was.
 */
#include "edit/resized_gif.h"

#include "support/memory.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

enum {
    SAMPLES = 256,
    /* A canvas with more, built up of many palettes, is finer than any quality here. */
    MOST_COLORS = 1024,
    SLOTS = 4 * MOST_COLORS
};

typedef struct suit {
    double error;   /* the mean square that the source's colours make */
    double quality; /* at which the search is a little more exact than that */
    double power; /* of the width that the bytes may follow; a coarse source has little to refine */
} suit;

static const suit SUITS[] = {{3, 91, 1.3}, {8, 84, 1.6}, {20, 73, 1.8}, {50, 55, 1.95}};

typedef struct shown_colors {
    uint8_t rgba[MOST_COLORS][RGBA_SIZE];
    size_t count;
} shown_colors;

static void list_colors(const frame *picture, shown_colors *colors) {
    uint32_t slots[SLOTS] = {0};
    colors->count = 0;
    for (size_t i = 0; i < frame_size(picture) && colors->count < MOST_COLORS; i += RGBA_SIZE) {
        const uint32_t color = load_be32(picture->rgba + i);
        size_t slot = (color * UINT64_C(0x9E3779B1) >> 20) % SLOTS;
        while (slots[slot] != 0 && slots[slot] != color) {
            slot = (slot + 1) % SLOTS;
        }
        if (slots[slot] == 0 && picture->rgba[i + ALPHA] != 0) {
            slots[slot] = color;
            memcpy(colors->rgba[colors->count++], picture->rgba + i, RGBA_SIZE);
        }
    }
}

static int32_t least_squares(const shown_colors *colors, const uint8_t *rgb) {
    int32_t least = INT32_MAX;
    for (size_t i = 0; i < colors->count; i++) {
        int32_t squares = 0;
        for (size_t k = 0; k < ALPHA; k++) {
            squares += (rgb[k] - colors->rgba[i][k]) * (rgb[k] - colors->rgba[i][k]);
        }
        least = squares < least ? squares : least;
    }
    return least;
}

void measure_resized(resized_gif *resized, const frame *from, const frame *to) {
    shown_colors colors;
    list_colors(from, &colors);
    resized->scale = fmax(resized->scale, sqrt((double)frame_size(to) / (double)frame_size(from)));
    for (size_t i = 0; i < SAMPLES; i++) {
        const uint8_t *rgba = scattered_pixel(to, i);
        const int32_t squares = rgba[ALPHA] == UINT8_MAX ? least_squares(&colors, rgba) : 0;
        resized->squares += squares / 3.0;
        resized->misses += squares > 0;
    }
}

static suit suit_of(const resized_gif *resized) {
    const double error = fmax(resized->squares / fmax((double)resized->misses, 1), SUITS[0].error);
    const suit *below = SUITS;
    while (below + 2 < SUITS + COUNT_OF(SUITS) && error > below[1].error) {
        below++;
    }
    const double way = fmin(log(error / below->error) / log(below[1].error / below->error), 1);
    return (suit){error, below->quality + way * (below[1].quality - below->quality),
                  below->power + way * (below[1].power - below->power)};
}

uint32_t quality_that_suits(const resized_gif *resized) {
    return (uint32_t)round(suit_of(resized).quality);
}

/* Below half the width, bytes only fall as that does, since palettes and headers stay. */
double share_that_suits(const resized_gif *resized) {
    return resized->scale * pow(fmax(resized->scale, 0.5), suit_of(resized).power - 1);
}
