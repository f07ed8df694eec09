/* A window's error is the CIELAB distance between the means of its light on the screen and in the
 * source, so fine dither does not count. The plainer a place is, the less it hides:
 *
 * - A busy window may be wrong by twice the bound, and a smooth one by the bound.
 * - Where something has passed over a smooth place, an error shows as a trail beside what was left
 *   alone. Two thirds of the bound apply there.
 * - In a patch of one colour, each pixel is held to the bound, as levels. The ghost of a
 *   thin line hardly moves a mean.
 */
#include "encode/mend/audit.h"

#include "base/compiler.h"
#include "base/logarithm.h"
#include "base/rect.h"

#include <stdlib.h>

enum {
    /* The widest range of a channel in a smooth window, and the narrowest in a busy one. Between
       them the bound rises evenly, so that noise cannot make a place wrong all at once. */
    SMOOTH_RANGE = 4,
    BUSY_RANGE = 8,
    /* The share of a bound, of 256, from which a window is mended. The rest allows for rounding. A
       window's first audit leaves more, so that noise in the source seldom calls for a frame. */
    MEND_SHARE = 243,
    FIRST_MEND_SHARE = 215,
    /* The farthest that a level in each channel moves a colour, in LAB_UNITs. */
    LEVEL_DISTANCE = 3 * LAB_UNIT / 2,
    PATCH_SIDE = TILE_SIDE + CELL_SIDE - 1,
    PIXEL_BYTES = sizeof(uint32_t),
    ROW_BYTES = TILE_SIDE * PIXEL_BYTES
};

_Static_assert(1 * CELL_AREA == LIGHTS_IN_SUM, "a window is a sum of lights");

/* The cells of a patch that a window touches are the product of these, by its offset each way. */
static const uint8_t CELLS_ACROSS[TILE_SIDE] = {1, 3, 3, 3, 2, 6, 6, 6};
static const uint8_t CELLS_DOWN[TILE_SIDE] = {1, 9, 9, 9, 8, 72, 72, 72};

/* Past the picture's edge it is 0. */
typedef union patch_pixels {
    uint32_t pixels[PATCH_SIDE][PATCH_SIDE + 1];
    uint8_t bytes[PATCH_SIDE][(PATCH_SIDE + 1) * PIXEL_BYTES];
} patch_pixels;

/* Each array has an entry for each window. */
typedef struct windows {
    uint64_t wanted[TILE_SIDE][TILE_SIDE]; /* sums of light */
    uint64_t shown[TILE_SIDE][TILE_SIDE];
    uint8_t lows[TILE_SIDE][ROW_BYTES]; /* of each channel in the source */
    uint8_t ranges[TILE_SIDE][ROW_BYTES];
} windows;

/* The cell that holds a pixel of a patch. */
static uint32_t cell_bit(size_t x, size_t y) {
    return 1U << (y / CELL_SIDE * PATCH_CELLS + x / CELL_SIDE);
}

static void load_patch(const lzg_picture *picture, lzgif_rect rect, patch_pixels *patch) {
    *patch = (patch_pixels){0};
    for (uint32_t y = 0; y < rect.height; y++) {
        const uint32_t *first = picture_at(picture, rect.x, rect.y + y);
        /* A constant size compiles to straight moves. */
        if (rect.width == PATCH_SIDE) {
            memcpy(patch->pixels[y], first, PATCH_SIDE * sizeof *first);
        } else {
            memcpy(patch->pixels[y], first, rect.width * sizeof *first);
        }
    }
}

static int32_t peak_between(const patch_pixels *a, const patch_pixels *b) {
    const uint8_t *first = (const uint8_t *)a;
    const uint8_t *second = (const uint8_t *)b;
    uint8_t peak = 0;
    for (size_t i = 0; i < sizeof *a; i++) {
        peak = max_u8(peak,
                      low_u8((uint32_t)max_u8(first[i], second[i]) - min_u8(first[i], second[i])));
    }
    return peak;
}

static void sum_lights(const lzg_lab *lab, const patch_pixels *patch,
                       uint64_t sums[TILE_SIDE][TILE_SIDE]) {
    uint64_t rows[PATCH_SIDE][TILE_SIDE];
    for (size_t y = 0; y < PATCH_SIDE; y++) {
        uint64_t lights[PATCH_SIDE + 1] = {0}; /* of the pixels before each */
        for (size_t x = 0; x < PATCH_SIDE; x++) {
            lights[x + 1] = lights[x] + light_of(lab, patch->pixels[y][x]);
        }
        for (size_t x = 0; x < TILE_SIDE; x++) {
            rows[y][x] = lights[x + CELL_SIDE] - lights[x];
        }
    }
    for (size_t y = 0; y < TILE_SIDE; y++) {
        for (size_t x = 0; x < TILE_SIDE; x++) {
            sums[y][x] = rows[y][x] + rows[y + 1][x] + rows[y + 2][x] + rows[y + 3][x];
        }
    }
}

static inline uint8_t lowest(const uint8_t *first, size_t step) {
    return min_u8(min_u8(first[0], first[step]), min_u8(first[2 * step], first[3 * step]));
}

static inline uint8_t highest(const uint8_t *first, size_t step) {
    return max_u8(max_u8(first[0], first[step]), max_u8(first[2 * step], first[3 * step]));
}

static void find_ranges(const patch_pixels *source, windows *found) {
    uint8_t lows[PATCH_SIDE * ROW_BYTES];
    uint8_t highs[PATCH_SIDE * ROW_BYTES];
    for (size_t y = 0; y < PATCH_SIDE; y++) {
        for (size_t i = 0; i < ROW_BYTES; i++) {
            lows[y * ROW_BYTES + i] = lowest(&source->bytes[y][i], PIXEL_BYTES);
            highs[y * ROW_BYTES + i] = highest(&source->bytes[y][i], PIXEL_BYTES);
        }
    }
    for (size_t y = 0; y < TILE_SIDE; y++) {
        for (size_t i = 0; i < ROW_BYTES; i++) {
            const uint8_t low = lowest(&lows[y * ROW_BYTES + i], ROW_BYTES);
            found->lows[y][i] = low;
            found->ranges[y][i] = saturate_u8(highest(&highs[y * ROW_BYTES + i], ROW_BYTES) - low);
        }
    }
}

/* The nearest colour that a frame can have. */
static uint32_t nearest_allowed(const lzg_audit *audit, uint32_t pixel) {
    if (audit->table.count == 0) {
        return pixel;
    }
    return audit->pixels[nearest_index(audit->nearest, &audit->table, audit->space, pixel)];
}

/* The error that limited colours force on a window. */
static int32_t forced_error(const lzg_audit *audit, const uint8_t *lows, const uint8_t *ranges) {
    uint8_t rgb[3];
    for (size_t k = 0; k < 3; k++) {
        rgb[k] = saturate_u8(lows[k] + ranges[k] / 2);
    }
    const uint32_t middle = pixel_from_rgb(rgb);
    return sqrt_fixed(
        lab_between_pixels(&audit->space->lab, middle, nearest_allowed(audit, middle)));
}

/* Fills a bound for each range up to BUSY_RANGE. */
static void fill_bounds(int32_t smooth, int32_t busy, int32_t *bounds) {
    for (int32_t range = 0; range <= BUSY_RANGE; range++) {
        bounds[range] = smooth + (busy - smooth) * max_i32(range - SMOOTH_RANGE, 0) /
                                     (BUSY_RANGE - SMOOTH_RANGE);
    }
}

static lzg_verdict judge_windows(const lzg_audit *audit, lzg_patch patch, lzgif_rect rect,
                                 const windows *found) {
    const int32_t smooth =
        audit->bound * (patch.is_new || patch.mended != 0 ? FIRST_MEND_SHARE : MEND_SHARE) / 256;
    int32_t bounds[2][BUSY_RANGE + 1];
    fill_bounds(smooth, 2 * smooth, bounds[false]);
    fill_bounds(smooth * 2 / 3, 2 * smooth, bounds[true]);
    lzg_verdict verdict = {.slack = smooth / 2};
    for (uint32_t y = 0; y + CELL_SIDE <= rect.height; y++) {
        for (uint32_t x = 0; x + CELL_SIDE <= rect.width; x++) {
            const uint8_t *lows = found->lows[y] + (size_t)x * PIXEL_BYTES;
            const uint8_t *ranges = found->ranges[y] + (size_t)x * PIXEL_BYTES;
            const uint32_t cells = (uint32_t)CELLS_ACROSS[x] * CELLS_DOWN[y];
            if ((cells & ~(patch.ready | patch.mended)) != 0 || lows[3] == 0) {
                continue;
            }
            const int64_t error =
                lab_squared_distance(&audit->space->lab, found->wanted[y][x], found->shown[y][x]);
            const uint8_t range = max_u8(max_u8(ranges[0], ranges[1]), ranges[2]);
            const int32_t bound = bounds[(cells & patch.redrawn) != 0][min_u8(range, BUSY_RANGE)];
            if (RARELY(error > (int64_t)(bound - verdict.slack) * (bound - verdict.slack))) {
                int32_t slack = bound - sqrt_fixed(error);
                slack += slack < 0 ? 2 * forced_error(audit, lows, ranges) : 0;
                verdict.faults |= slack < 0 ? cells : 0;
                verdict.slack = clamp_i32(slack, 0, verdict.slack);
            }
        }
    }
    return verdict;
}

/* The largest difference in a channel. */
static int32_t gap_between(uint32_t a, uint32_t b) {
    int32_t gap = 0;
    for (uint32_t k = 0; k < 3; k++) {
        gap = max_i32(gap, abs(low_u8(pixel_channel(a, k)) - low_u8(pixel_channel(b, k))));
    }
    return gap;
}

bool lzg_is_one_color(const lzg_picture *picture, lzgif_rect rect) {
    const uint32_t color = *picture_at(picture, rect.x, rect.y);
    bool is_plain = color != TRANSPARENT_PIXEL;
    for (uint32_t y = rect.y; is_plain && y < rect.y + rect.height; y++) {
        const uint32_t *pixels = picture_at(picture, rect.x, y);
        is_plain = *pixels == color && is_one_color(pixels, rect.width);
    }
    return is_plain;
}

/* The cells of a patch of one colour that have a pixel of another on the screen. A level stretch
 * of a gradient may be such a patch too, and is dithered in hue. So hue counts only where the
 * screen mostly has the very colour. */
static uint32_t find_ghosts(const lzg_audit *audit, lzgif_rect rect, const patch_pixels *screen) {
    const uint32_t color = *picture_at(audit->source, rect.x, rect.y);
    const int32_t most = (audit->bound + LAB_UNIT / 2) / LAB_UNIT +
                         2 * gap_between(color, nearest_allowed(audit, color));
    uint32_t off_in_luma = 0;
    uint32_t off_in_hue = 0;
    size_t inexact = 0;
    for (uint32_t y = 0; y < rect.height; y++) {
        for (uint32_t x = 0; x < rect.width; x++) {
            const uint32_t pixel = screen->pixels[y][x];
            if (pixel != color) {
                const uint32_t cell = cell_bit(x, y);
                off_in_luma |= abs(luma_of(pixel) - luma_of(color)) > most ? cell : 0;
                off_in_hue |= gap_between(color, pixel) > most ? cell : 0;
                inexact++;
            }
        }
    }
    return 2 * inexact < rect_area(rect) ? off_in_hue : off_in_luma;
}

lzg_verdict lzg_audit_patch(const lzg_audit *audit, lzg_patch patch) {
    const lzgif_rect rect = {patch.tile.x, patch.tile.y,
                             min_u32(audit->source->width - patch.tile.x, PATCH_SIDE),
                             min_u32(audit->source->height - patch.tile.y, PATCH_SIDE)};
    patch_pixels source;
    patch_pixels screen;
    load_patch(audit->source, rect, &source);
    load_patch(audit->screen, rect, &screen);
    for (size_t i = 0; patch.mended != 0 && i < (size_t)PATCH_SIDE * PATCH_SIDE; i++) {
        const size_t x = i % PATCH_SIDE;
        const size_t y = i / PATCH_SIDE;
        screen.pixels[y][x] =
            ((patch.mended & cell_bit(x, y)) != 0 ? &source : &screen)->pixels[y][x];
    }
    const int32_t slack =
        audit->bound * 2 / 3 * MEND_SHARE / 256 - peak_between(&source, &screen) * LEVEL_DISTANCE;
    if (slack >= 0) {
        return (lzg_verdict){.slack = slack};
    }
    windows found;
    sum_lights(&audit->space->lab, &source, found.wanted);
    sum_lights(&audit->space->lab, &screen, found.shown);
    find_ranges(&source, &found);
    lzg_verdict verdict = judge_windows(audit, patch, rect, &found);
    verdict.slack +=
        patch.is_new ? audit->bound * (MEND_SHARE - FIRST_MEND_SHARE) / 256 * 2 / 3 : 0;
    if (lzg_is_one_color(audit->source, rect)) {
        verdict.faults |= find_ghosts(audit, rect, &screen) & patch.ready;
    }
    return verdict;
}
