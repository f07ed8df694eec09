/* Weights are logarithms, so these add up:
 *
 * - Persistence: an error in a cell that stays is seen for longer, and is worth more bits now.
 * - Masking: texture hides errors. Sharp marks on a flat ground, such as text, vary a lot too but
 *   hide nothing. Nor does texture in an animation, where errors flicker.
 * - Smoothness: where there is no texture, a band of another hue shows.
 * - Mending: each try at a cell weighs more than the last.
 */
#include "encode/lossy/weights.h"

#include "base/logarithm.h"
#include "color/arithmetic.h"
#include "color/quantize.h"
#include "tuning/fitted.h"

enum {
    /* A gain of 1 makes a step 8 units, and leaves room for weights of up to 64. */
    UNIT_GAIN = (FULL_GAIN + 1) / MATCH_UNIT,
    /* What each step of urgency adds to a weight: more than a doubling, so that three tries reach
       the largest gain. A few cells have to outweigh a whole frame to get their colours. */
    MEND_WEIGHT = 300,
    MEND_PALETTE_WEIGHT = 2 * OCTAVE
};

/* The texture that hides errors. */
static int32_t masking_of(const lzg_cell *cell) {
    return cell->mends == 0 ? cell->texture * (MOST_SYNTHETIC - cell->synthetic) / 256 : 0;
}

/* Of 256. */
static int32_t smoothness_of(const lzg_cell *cell) {
    return max_i32(256 - cell->texture * 256 / SMOOTH_TEXTURE, 0);
}

static int32_t urgency_of(const lzg_cell *cell) {
    return cell->mends > 0 ? cell->mends + 1 : 0;
}

/* Texture counts for less than in the search; full masking would starve small bright things. */
uint32_t lzg_sample_weight(const lzg_cell *cell) {
    const int32_t weight =
        (cell->stay * PALETTE_STAY_POWER - masking_of(cell) * PALETTE_MASKING_POWER +
         smoothness_of(cell) * SMOOTH_PALETTE_WEIGHT) /
            256 +
        urgency_of(cell) * MEND_PALETTE_WEIGHT;
    return saturate_u32(max_i32(exp2_fixed(UNIT_SAMPLE_WEIGHT, weight), 1));
}

static int32_t gain_at(int32_t weight, int32_t share) {
    return min_i32(exp2_fixed(UNIT_GAIN / 256 * share, weight / 2), FULL_GAIN);
}

/* A cell is often mended for its hue, which then counts in full. */
static lzg_color gain_of(const lzg_cell *cell, int32_t masking_power, int32_t discount) {
    const int32_t weight =
        cell->stay * STAY_POWER / 256 + urgency_of(cell) * MEND_WEIGHT - discount;
    const int32_t chroma = weight + smoothness_of(cell) * SMOOTH_CHROMA_WEIGHT / 256;
    return color_from(gain_at(weight - masking_of(cell) * masking_power / 256, 256),
                      gain_at(chroma, cell->mends > 0 ? 256 : X_GAIN),
                      gain_at(chroma, cell->mends > 0 ? 256 : B_GAIN), 0);
}

/* An error that is only paid for in the row below lets a string run on in one colour, and the next
 * row make up for it in another. Nothing hides such streaks in a smooth place. */
static lzg_color carry_of(const lzg_cell *cell, const lzg_filter *filter) {
    const int32_t unit = (FULL_GAIN + 1) / 256;
    const int32_t extra = filter->smooth_carry * smoothness_of(cell) / 256;
    return color_from(unit * (filter->carry + extra), unit * (filter->carry + extra),
                      unit * (filter->b_carry + extra), 0);
}

/* A smooth cell carries more to the right instead, and in a busy one dither is only noise. Noise of
 * hue shows less, so that loses half as much. */
static lzg_color dither_of(const lzg_cell *cell, const lzg_filter *filter) {
    const int32_t loss = filter->smooth_loss * smoothness_of(cell) / 256 +
                         filter->busy_loss * cell->texture / (4 * OCTAVE);
    const int32_t chroma = SHARE_UNIT * max_i32(256 - loss / 2, 0);
    return color_from(SHARE_UNIT * max_i32(256 - loss, 0), chroma, chroma, 0);
}

/* A change of error is flicker, but in a cell that stays the old error would be a trail. */
static lzg_color steadiness_of(const lzg_cell *cell) {
    const int32_t unit =
        cell->mends == 0 ? exp2_fixed(SHARE_UNIT, -cell->stay * STEADINESS_DECAY / 256) : 0;
    return color_from(unit * Y_STEADINESS, unit * CHROMA_STEADINESS, unit * CHROMA_STEADINESS, 0);
}

/* A cell that does not change is not searched, so it just repeats the one before. */
void lzg_weigh_cells(const lzg_frame *frame, const lzg_filter *filter, lzgif_rect part,
                     lzg_weight_rows rows) {
    const lzgif_rect rect = cells_of(part);
    const lzg_cell *cells = cell_at(&frame->cells, rect.x, rect.y);
    const int32_t masking_power = is_still(frame) ? MASKING_POWER : 0;
    const int32_t discount =
        max_i32(log2_fixed(saturate_u32(frame->lambda)) - log2_fixed(MAX_SEARCH_LAMBDA), 0);
    lzg_color gain = {0};
    lzg_color carry = {0};
    lzg_color dither = {0};
    lzg_color steadiness = {0};
    for (size_t i = 0; i < rect.width; i++) {
        if (cells[i].changed != 0 || i == 0) {
            gain = gain_of(&cells[i], masking_power, discount);
            carry = carry_of(&cells[i], filter);
            dither = dither_of(&cells[i], filter);
            steadiness = steadiness_of(&cells[i]);
        }
        for (size_t x = (rect.x + i) * CELL_SIDE, end = x + CELL_SIDE; x < end; x++) {
            rows.gains[x] = gain;
            rows.carries[x] = carry;
            rows.dither[x] = dither;
            rows.steadiness[x] = steadiness;
        }
    }
}
