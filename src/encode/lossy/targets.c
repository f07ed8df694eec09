/* Most pixels are free: any colour will do, at the price of its error. Three kinds are fixed, and
 * take no part in diffusion:
 *
 * - A hole is transparent in the source, and stays so.
 * - A solid pixel lies in a flat area whose colour the palette has, and gets that colour.
 * - A settled pixel lies in a stretch that has not changed in the source, and keeps its look. It
 *   was drawn with a weight that allowed for how long it would stay.
 */
#include "encode/lossy/targets.h"

#include "base/logarithm.h"
#include "color/arithmetic.h"
#include "lzw/dictionary.h"

/* Fitted together, as docs/encoder.md describes. Shares are of 256. */
enum {
    /* Shorter runs are chance, and fixing them would break up strings. */
    SETTLED_RUN = 12,
    SOLID_RUN = 4,
    /* From this lambda on, in units of 1024, exact edges would take most of the bytes, so solid
     * runs have to be ever longer. */
    FINE_LAMBDA = 11,
    /* Errors of colour count for less than they do in the palette. */
    RED_GAIN = 152,
    BLUE_GAIN = 108,
    /* The share of an error that is carried to the right, and what smooth places add to it. */
    LIGHT_CARRY = 11,
    RED_CARRY = 6,
    BLUE_CARRY = 58,
    SMOOTH_LIGHT_CARRY = 90,
    SMOOTH_RED_CARRY = 80,
    SMOOTH_BLUE_CARRY = 80,
    /* The share of the old error that is repeated. More steadies the picture and costs bytes. */
    LIGHT_STEADINESS = 58,
    COLOR_STEADINESS = 18,
    /* The share of its error that a kept pixel is forgiven: it does not flicker, and strings of it
       fit anywhere. */
    LIGHT_LENIENCY = 25,
    COLOR_LENIENCY = 19,
    /* Both apply to small errors only, so that they leave no trails. */
    OLD_ERROR_LIMIT = 2100
};

/* No colour is as dark, so only the transparent symbol can match a hole. */
static const lzg_color HOLE = {{-COLOR_STEP, 0, 0, NO_SYMBOL}};
static const lzg_color EXACT_GAIN = {{FULL_GAIN, FULL_GAIN, FULL_GAIN}};

/* A gain of 1 makes a step 8 units, and leaves room for weights of up to 64. */
enum { UNIT_GAIN = (FULL_GAIN + 1) / MATCH_UNIT };

/* Clears the marks that are not in a run of `shortest`. A run at either end may go on outside. */
static void keep_long_runs(uint8_t *marks, size_t count, size_t shortest) {
    size_t x = run_length(marks, count, 1);
    while (x < count) {
        x += run_length(marks + x, count - x, 0);
        const size_t length = run_length(marks + x, count - x, 1);
        if (length < shortest && x + length < count) {
            memset(marks + x, 0, length);
        }
        x += length;
    }
}

static void find_settled(const lzg_target_builder *builder, uint32_t y) {
    const lzg_frame *frame = builder->task.frame;
    const uint32_t *old = picture_at(frame->before, frame->rect.x, y);
    const uint32_t *pixels = picture_at(frame->source.picture, frame->rect.x, y);
    const size_t width = frame->rect.width;
    const bool can_keep = builder->task.palette->transparent != NO_SYMBOL;
    uint8_t *restrict settled = builder->settled;
    for (size_t x = 0; x < width; x++) {
        settled[x] = can_keep & (pixels[x] == old[x]);
    }
    keep_long_runs(settled, width, SETTLED_RUN);
}

/* Marks the runs of one colour that have more of it above or below each pixel. */
static void find_solid(const lzg_target_builder *builder, uint32_t y) {
    const lzg_frame *frame = builder->task.frame;
    const lzg_picture *picture = frame->source.picture;
    const uint32_t *pixels = picture_at(picture, frame->rect.x, y);
    const uint32_t *above = picture_at(picture, frame->rect.x, y > 0 ? y - 1 : y);
    const uint32_t *below = picture_at(picture, frame->rect.x, min_u32(y + 1, picture->height - 1));
    const size_t width = frame->rect.width;
    const bool is_all_exact =
        builder->task.settings->is_best &&
        builder->task.palette->solid_count == builder->task.palette->colors.count;
    uint8_t *restrict solid = builder->solid;
    if (is_all_exact || builder->task.palette->solid_count == 0) {
        memset(solid, is_all_exact, width);
        return;
    }
    solid[width - 1] = 0;
    for (size_t x = 0; x + 1 < width; x++) {
        solid[x] = pixels[x] == pixels[x + 1];
    }
    const size_t coarseness =
        max_u32(saturate_u32(builder->task.frame->source.lambda) / 1024, FINE_LAMBDA);
    keep_long_runs(solid, width,
                   SOLID_RUN * coarseness * coarseness / FINE_LAMBDA / FINE_LAMBDA - 1);
    uint8_t *restrict shifted = builder->lasting;
    shifted[0] = 0;
    memcpy(shifted + 1, solid, width);
    for (size_t x = 0; x < width; x++) {
        solid[x] =
            (shifted[x] | shifted[x + 1]) & ((above[x] == pixels[x]) | (below[x] == pixels[x]));
    }
}

/* For each pixel that will be settled in the next frame, how many frames it will stay so. */
static void find_lives(const lzg_target_builder *builder, uint32_t y) {
    const lzg_frame *frame = builder->task.frame;
    const uint32_t *pixels = picture_at(frame->source.picture, frame->rect.x, y);
    const size_t width = frame->rect.width;
    uint8_t *restrict lasting = builder->lasting;
    uint8_t *restrict life = builder->life;
    memset(lasting, 1, width);
    memset(life, 0, width);
    for (size_t i = 0; i < frame->future_count && memchr(lasting, 1, width) != NULL; i++) {
        const uint32_t *later = picture_at(frame->future[i].picture, frame->rect.x, y);
        for (size_t x = 0; x < width; x++) {
            lasting[x] &= pixels[x] == later[x];
        }
        if (i == 0) {
            keep_long_runs(lasting, width, SETTLED_RUN);
        }
        for (size_t x = 0; x < width; x++) {
            life[x] += lasting[x];
        }
    }
}

/* A gain is the root of a weight. */
static lzg_color gain_of(lzg_cell_weight weight, int32_t persistence) {
    const int32_t light = exp2_fixed(UNIT_GAIN, (weight.light_masking + persistence) / 2);
    const int32_t color = exp2_fixed(UNIT_GAIN, (weight.color_masking + persistence) / 2);
    return (lzg_color){{saturate_i16(light), saturate_i16(color * RED_GAIN / 256),
                        saturate_i16(color * BLUE_GAIN / 256)}};
}

/* An error that is only paid for in the row below lets a string run on in one colour, and the next
 * row make up for it in another. Nothing hides such streaks in a smooth place. */
static lzg_color carry_of(lzg_cell_weight weight, int32_t dither) {
    const int32_t usual[AXES] = {LIGHT_CARRY, RED_CARRY, BLUE_CARRY};
    const int32_t smooth[AXES] = {SMOOTH_LIGHT_CARRY, SMOOTH_RED_CARRY, SMOOTH_BLUE_CARRY};
    lzg_color carry = {0};
    for (size_t k = 0; k < AXES; k++) {
        const int32_t share = usual[k] + smooth[k] * weight.smoothness / 256;
        carry.axis[k] = saturate_i16(FULL_GAIN * dither / 256 * share / 256);
    }
    return carry;
}

static void weigh_cells(lzg_target_builder *builder, uint32_t y) {
    const lzgif_rect rect = builder->task.frame->rect;
    const uint32_t first = rect.x / CELL_SIDE;
    builder->cell_row = y / CELL_SIDE;
    lzg_weigh_cells(builder->task.frame, first, cells_in(rect.x + rect.width) - first,
                    builder->cell_row, builder->cells);
    const lzg_cell_weight *cell = builder->cells;
    for (size_t x = 0; x < rect.width; cell++) {
        const lzg_color gain = gain_of(*cell, cell->persistence);
        const lzg_color dither = {{low_i16(64 * cell->light_dither),
                                   low_i16(64 * cell->color_dither),
                                   low_i16(64 * cell->color_dither)}};
        const lzg_color carry = carry_of(*cell, builder->task.settings->dither);
        do {
            builder->targets.carries[x] = carry;
            builder->cell_dither[x] = dither;
            builder->cell_gains[x++] = gain;
        } while ((rect.x + x) % CELL_SIDE != 0 && x < rect.width);
    }
}

static void set_gains(lzg_target_builder *builder, uint32_t y) {
    const lzgif_rect rect = builder->task.frame->rect;
    if (builder->cell_row != y / CELL_SIDE) {
        weigh_cells(builder, y);
    }
    memcpy(builder->targets.gains, builder->cell_gains, rect.width * sizeof(lzg_color));
    for (size_t x = run_length(builder->life, rect.width, 0); x < rect.width; x++) {
        const lzg_cell_weight cell = builder->cells[(rect.x % CELL_SIDE + x) / CELL_SIDE];
        const int32_t own = builder->persistence[builder->life[x]];
        if (builder->life[x] > 0 && builder->settled[x] == 0 && own > cell.persistence) {
            builder->targets.gains[x] = gain_of(cell, own);
        }
    }
}

/* Some of the error that is on the canvas is repeated, since a change of error is flicker. */
static void set_targets(const lzg_target_builder *builder, const lzg_color *shown,
                        const lzg_color *old_source, const lzg_color *shift) {
    const color_vector steadiness =
        color_shares(LIGHT_STEADINESS, COLOR_STEADINESS, COLOR_STEADINESS, 256);
    const color_vector leniency = color_shares(LIGHT_LENIENCY, COLOR_LENIENCY, COLOR_LENIENCY, 256);
    const color_vector limit = {OLD_ERROR_LIMIT, OLD_ERROR_LIMIT, OLD_ERROR_LIMIT};
    const lzg_target_builder rows = *builder;
    const size_t width = builder->task.frame->rect.width;
    for (size_t x = 0; x < width; x++) {
        const color_vector under = color_load(&shown[x]);
        const color_vector old_error = color_limit(under - color_load(&old_source[x]), limit);
        const color_vector diffused =
            color_share(color_load(&shift[x]), color_load(&rows.cell_dither[x]));
        const color_vector target =
            color_load(&rows.source[x]) + diffused + color_share(old_error, steadiness);
        color_store(&rows.targets.colors[x], target);
        color_store(&rows.targets.under[x],
                    under + color_share(color_limit(target - under, limit), leniency));
    }
}

/* Where there is nothing under a pixel, there is no old error either. */
static void set_rules(const lzg_target_builder *builder, uint32_t y, lzg_color *shown,
                      lzg_color *old_source) {
    const lzg_frame *frame = builder->task.frame;
    const uint32_t *old = picture_at(frame->before, frame->rect.x, y);
    memset(builder->targets.rules, builder->task.palette->transparent != NO_SYMBOL ? MAY_KEEP : 0,
           frame->rect.width);
    for (size_t x = 0; frame->before->has_holes && x < frame->rect.width; x++) {
        if (old[x] == TRANSPARENT_PIXEL) {
            builder->targets.rules[x] = 0;
            shown[x] = HOLE;
            old_source[x] = HOLE;
        }
    }
}

static void fix_pixel(const lzg_target_builder *builder, size_t x, lzg_color color, uint32_t symbol,
                      lzg_color under) {
    builder->targets.under[x] = under;
    color.symbol = low_u16(symbol);
    builder->targets.colors[x] = color;
    builder->targets.gains[x] = EXACT_GAIN;
    builder->targets.rules[x] |= IS_FIXED;
}

static void fix_pixels(const lzg_target_builder *builder, uint32_t y, const lzg_color *shown) {
    const lzg_frame *frame = builder->task.frame;
    const uint32_t *pixels = picture_at(frame->source.picture, frame->rect.x, y);
    const bool has_holes = frame->source.picture->has_holes;
    for (size_t x = 0; x < frame->rect.width; x++) {
        if (has_holes && pixels[x] == TRANSPARENT_PIXEL) {
            builder->targets.rules[x] = MAY_KEEP;
            fix_pixel(builder, x, HOLE, NO_SYMBOL, HOLE);
        } else if ((builder->solid[x] | builder->settled[x]) != 0) {
            const uint32_t symbol = symbol_of(builder->task.palette, pixels[x]);
            const lzg_color under = shown[x];
            if (builder->solid[x] != 0 && symbol < builder->task.palette->solid_count) {
                fix_pixel(builder, x, builder->source[x], symbol, under);
            } else if (builder->settled[x] != 0) {
                fix_pixel(builder, x, under,
                          is_same_color(under, builder->source[x]) ? symbol : NO_SYMBOL, under);
            }
        }
    }
}

void lzg_target_builder_start(lzg_target_builder *builder, const lzg_lossy_task *task) {
    builder->task = *task;
    builder->cell_row = UINT32_MAX;
    for (size_t life = 0; life <= task->frame->future_count; life++) {
        builder->persistence[life] = lzg_persistence_of(task->frame, life);
    }
}

void lzg_build_targets(lzg_target_builder *builder, uint32_t y, lzg_color *shown,
                       lzg_color *old_source, const lzg_color *shift) {
    const lzg_frame *frame = builder->task.frame;
    lzg_colors_of(builder->task.space, picture_at(frame->source.picture, frame->rect.x, y),
                  frame->rect.width, builder->source);
    find_settled(builder, y);
    find_solid(builder, y);
    find_lives(builder, y);
    set_gains(builder, y);
    set_rules(builder, y, shown, old_source);
    set_targets(builder, shown, old_source, shift);
    fix_pixels(builder, y, shown);
}
