/* The filter has a narrow part and a wide one. The narrow part, like Floyd and Steinberg's, trades
 * error between neighbours. The wide part is a slow blur, which cancels what remains over several
 * pixels: the scale at which the eye sees blotches and bands.
 *
 * A designed palette has a colour near every pixel, so both parts are weak; noise costs bytes and
 * looks. A given palette may be so sparse that only mixing makes its tones, and gets the narrow
 * part at nearly full strength. */
#include "encode/lossy/diffusion.h"

#include "color/arithmetic.h"
#include "tuning/fitted.h"

#include <stdlib.h>

enum {
    /* Closer colours, such as 16 greys or the web's 216, need no more than the weak filter. */
    LEAST_SPARSE_GAP = 20 * COLOR_STEP,
    /* Half the way from black to white, which is as large as an error needs to be. */
    MOST_SPARSE_GAP = 110 * COLOR_STEP
};

/* The mean distance from a colour to the nearest other, by the axis on which they differ most. */
static int32_t mean_gap(const lzg_color_set *given, const lzg_color_space *space) {
    lzg_color colors[MAX_COLORS];
    lzg_colors_of(space, given->pixels, given->count, colors);
    int64_t sum = 0;
    for (size_t i = 0; i < given->count; i++) {
        int32_t nearest = INT16_MAX;
        for (size_t j = 0; j < given->count; j++) {
            int32_t distance = 0;
            for (size_t k = 0; k < AXES; k++) {
                distance = max_i32(distance, abs(colors[i].axis[k] - colors[j].axis[k]));
            }
            nearest = j != i ? min_i32(nearest, distance) : nearest;
        }
        sum += nearest;
    }
    return given->count > 1 ? saturate_i32(sum / given->count) : 0;
}

/* Floyd and Steinberg's proportions, with a little lost, so that a colour out of the palette's
 * reach leaves no long trail. */
static lzg_filter sparse_filter(int32_t gap) {
    return (lzg_filter){.carry = 112,
                        .b_carry = 112,
                        .carry_limit = gap / 2,
                        .below = 122,
                        .behind = 73,
                        .ahead = 24,
                        .error_limit = gap};
}

static lzg_filter weak_filter(void) {
    return (lzg_filter){.carry = CARRY,
                        .b_carry = B_CARRY,
                        .carry_limit = CARRY_LIMIT,
                        .below = DIFFUSION_BELOW,
                        .behind = DIFFUSION_DIAGONAL,
                        .ahead = DIFFUSION_DIAGONAL,
                        .wide = DIFFUSION_WIDE,
                        .error_limit = DIFFUSION_LIMIT,
                        .smooth_carry = SMOOTH_CARRY,
                        .smooth_loss = SMOOTH_DITHER_LOSS,
                        .busy_loss = BUSY_DITHER_LOSS};
}

lzg_filter lzg_filter_for(const lzg_color_set *given, const lzg_color_space *space,
                          int32_t strength) {
    const int32_t gap = mean_gap(given, space);
    lzg_filter filter =
        gap >= LEAST_SPARSE_GAP ? sparse_filter(min_i32(gap, MOST_SPARSE_GAP)) : weak_filter();
    int32_t *shares[] = {&filter.carry, &filter.b_carry, &filter.below,       &filter.behind,
                         &filter.ahead, &filter.wide,    &filter.smooth_carry};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        *shares[i] = *shares[i] * strength / 256;
    }
    return filter;
}

static color_vector share_of(int32_t share) {
    return color_shares(share, share, share);
}

static color_vector error_of(const lzg_color *wanted, const lzg_color *shown, int32_t limit) {
    return color_limit(color_load(wanted) - color_load(shown), color_axes(limit, limit, limit));
}

void lzg_diffuse_down(const lzg_diffusion *diffusion, size_t left, size_t width,
                      const lzg_color *targets, const lzg_color *shown) {
    const lzg_filter filter = *diffusion->filter;
    const lzg_diffusion rows = {diffusion->errors, diffusion->aged, diffusion->slow + left,
                                .shift = diffusion->shift + left};
    /* Without a wide part the blur is fed nothing, since large errors would overflow it. */
    const color_vector memory = share_of(WIDE_MEMORY);
    const color_vector intake = share_of(filter.wide > 0 ? 256 - WIDE_MEMORY : 0);
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        const color_vector error = error_of(&targets[x], &shown[x], filter.error_limit);
        color_store(&rows.errors[x], error);
        color_store(&rows.aged[x],
                    color_share(error, intake) + color_share(color_load(&rows.slow[x]), memory));
    }
    memset(rows.errors + width, 0, DIFFUSION_MARGIN * sizeof(lzg_color));
    memset(rows.aged + width, 0, DIFFUSION_MARGIN * sizeof(lzg_color));
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        const lzg_color *aged = rows.aged + x;
        const lzg_color *above = rows.errors + x;
        const color_vector inner = color_load(aged - 1) + color_load(aged) + color_load(aged + 1);
        const color_vector slow =
            (color_load(aged - 2) + 2 * inner + color_load(aged + 2) + 4) >> 3;
        color_store(&rows.slow[x], slow);
        color_store(&rows.shift[x],
                    color_share(color_load(above), share_of(filter.below)) +
                        color_share(color_load(above + 1), share_of(filter.behind)) +
                        color_share(color_load(above - 1), share_of(filter.ahead)) +
                        color_share(slow, share_of(filter.wide)));
    }
}

void lzg_diffuse_from(const lzg_diffusion *diffusion, size_t left, size_t width,
                      const lzg_color *source, const lzg_color *shown) {
    const lzg_filter filter = *diffusion->filter;
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        lzg_color *shift = &diffusion->shift[left + x];
        const color_vector error = error_of(&source[x], &shown[x], filter.error_limit);
        color_store(shift, color_load(shift) + color_share(error, share_of(filter.below)));
    }
}

void lzg_diffusion_reset(const lzg_diffusion *diffusion, size_t left, size_t width) {
    memset(diffusion->slow + left, 0, width * sizeof(lzg_color));
    memset(diffusion->shift + left, 0, width * sizeof(lzg_color));
}
