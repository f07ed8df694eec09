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
#include "lzw/runs.h"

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

/* Floyd and Steinberg's share for the pixel to the right, of 256. */
enum { SPARSE_CARRY = 112 };

/* No colour is as dark, so only the transparent symbol can match a hole. */
static const lzg_color HOLE = {{-COLOR_STEP, 0, 0, NO_SYMBOL}};

/* A gain of 1 makes a step 8 units, and leaves room for weights of up to 64. */
enum { UNIT_GAIN = (FULL_GAIN + 1) / MATCH_UNIT };

/* Clears the marks that are not in a run of `shortest`. A run at either end may go on outside. */
static void keep_long_runs(uint8_t *marks, size_t count, size_t shortest) {
    size_t done = run_length(marks, count, 1);
    while (count > done && marks[count - 1] != 0) {
        count--;
    }
    for (size_t probe = done + shortest; probe < count; probe += shortest) {
        if (marks[probe] == 0) {
            continue;
        }
        size_t first = probe;
        while (marks[first - 1] != 0) {
            first--;
        }
        probe += run_length(marks + probe, count - probe, 1);
        if (probe - first >= shortest) {
            memset(marks + done, 0, first - done);
            done = probe;
        }
    }
    memset(marks + done, 0, count - done);
}

static const uint32_t *span_of(const lzg_target_builder *builder, const lzg_picture *picture) {
    return picture_at(picture, builder->span.x, builder->span.y);
}

static void mark_equal(const uint32_t *a, const uint32_t *b, size_t count,
                       uint8_t *restrict marks) {
    for (size_t x = 0; x < count; x++) {
        marks[x] = a[x] == b[x];
    }
}

static void find_settled(const lzg_target_builder *builder) {
    const lzg_frame *frame = builder->task.frame;
    const size_t width = builder->span.width;
    if (builder->task.palette->transparent != NO_SYMBOL) {
        mark_equal(span_of(builder, frame->before), span_of(builder, frame->source.picture), width,
                   builder->settled);
        keep_long_runs(builder->settled, width, SETTLED_RUN);
    }
}

/* Marks the runs of one colour that have more of it above or below each pixel. */
static void find_solid(const lzg_target_builder *builder) {
    const lzg_picture *picture = builder->task.frame->source.picture;
    const lzgif_rect span = builder->span;
    const uint32_t *pixels = span_of(builder, picture);
    const uint32_t *above = picture_at(picture, span.x, max_u32(span.y, 1) - 1);
    const uint32_t *below = picture_at(picture, span.x, min_u32(span.y + 1, picture->height - 1));
    const size_t width = span.width;
    const bool is_all_exact =
        builder->task.settings->is_best &&
        builder->task.palette->solid_count == builder->task.palette->colors.count;
    uint8_t *restrict solid = builder->solid;
    if (is_all_exact || builder->task.palette->solid_count == 0) {
        memset(solid, is_all_exact, width);
        return;
    }
    uint8_t *joins = builder->joins;
    const size_t coarseness =
        max_u32(saturate_u32(builder->task.frame->source.lambda) / 1024, FINE_LAMBDA);
    joins[0] = joins[width] = 0;
    mark_equal(pixels, pixels + 1, width - 1, joins + 1);
    keep_long_runs(joins + 1, width,
                   SOLID_RUN * coarseness * coarseness / FINE_LAMBDA / FINE_LAMBDA - 1);
    for (size_t x = 0; x < width; x++) {
        solid[x] = (joins[x] | joins[x + 1]) & ((above[x] == pixels[x]) | (below[x] == pixels[x]));
    }
}

/* For each pixel that will be settled in the next frame, how many frames it will stay so. */
static void find_lives(const lzg_target_builder *builder) {
    const lzg_frame *frame = builder->task.frame;
    const uint32_t *pixels = span_of(builder, frame->source.picture);
    uint8_t *restrict life = builder->life;
    if (frame->future_count == 0) {
        return;
    }
    size_t end = builder->span.width;
    mark_equal(pixels, span_of(builder, frame->future[0].picture), end, life);
    keep_long_runs(life, end, SETTLED_RUN);
    size_t first = run_length(life, end, 0);
    for (uint8_t age = 1; age < frame->future_count && first < end; age++) {
        const uint32_t *later = span_of(builder, frame->future[age].picture);
        for (size_t x = first; x < end; x++) {
            life[x] += (life[x] == age) & (pixels[x] == later[x]);
        }
        const uint8_t *alive = memchr(life + first, age + 1, end - first);
        first = alive != NULL ? bytes_between(life, alive) : end;
    }
}

/* A gain is the root of a weight. */
static lzg_color gain_of(lzg_cell_weight weight, int32_t persistence) {
    const int32_t light = exp2_fixed(UNIT_GAIN, (weight.light_masking + persistence) / 2);
    const int32_t color = exp2_fixed(UNIT_GAIN, (weight.color_masking + persistence) / 2);
    return color_from(min_i32(light, FULL_GAIN), min_i32(color * RED_GAIN / 256, FULL_GAIN),
                      min_i32(color * BLUE_GAIN / 256, FULL_GAIN), 0);
}

/* An error that is only paid for in the row below lets a string run on in one colour, and the next
 * row make up for it in another. Nothing hides such streaks in a smooth place. */
static lzg_color carry_of(lzg_cell_weight weight, const lzg_lossy_settings *settings) {
    const int32_t smoothness = weight.smoothness;
    const int32_t unit = FULL_GAIN * settings->dither / 256;
    if (settings->sparse_gap > 0) {
        const int32_t carry = unit * SPARSE_CARRY / 256;
        return color_from(carry, carry, carry, 0);
    }
    return color_from(unit * (LIGHT_CARRY + (SMOOTH_LIGHT_CARRY * smoothness >> 8)) >> 8,
                      unit * (RED_CARRY + (SMOOTH_RED_CARRY * smoothness >> 8)) >> 8,
                      unit * (BLUE_CARRY + (SMOOTH_BLUE_CARRY * smoothness >> 8)) >> 8, 0);
}

/* As color_share takes them. No texture hides the want of a sparse palette's dither. */
static lzg_color dither_of(lzg_cell_weight weight, const lzg_lossy_settings *settings) {
    const bool is_full = settings->sparse_gap > 0;
    const int32_t color = is_full ? 256 : weight.color_dither;
    return color_from(64 * (is_full ? 256 : weight.light_dither), 64 * color, 64 * color, 0);
}

void lzg_weigh_span(const lzg_target_builder *builder, lzg_span span, uint32_t y) {
    const uint32_t first = span.x / CELL_SIDE;
    const uint32_t end = cells_in(span.x + span.width);
    lzg_weigh_cells(builder->task.frame, first, end - first, y / CELL_SIDE, builder->cells + first);
    for (size_t column = first; column < end; column++) {
        const lzg_cell_weight cell = builder->cells[column];
        const lzg_color gain = gain_of(cell, cell.persistence);
        const lzg_color dither = dither_of(cell, builder->task.settings);
        const lzg_color carry = carry_of(cell, builder->task.settings);
        for (size_t x = column * CELL_SIDE; x < (column + 1) * CELL_SIDE; x++) {
            builder->cell_gains[x] = gain;
            builder->cell_dither[x] = dither;
            builder->cell_carries[x] = carry;
        }
    }
}

/* A pixel may be known to last longer than its cell is likely to. */
static void set_gains(const lzg_target_builder *builder) {
    const size_t left = builder->span.x;
    const size_t width = builder->span.width;
    const uint8_t *life = builder->life;
    lzg_color *gains =
        memcpy(builder->targets.gains, builder->cell_gains + left, width * sizeof *gains);
    size_t last_column = SIZE_MAX;
    uint8_t last_life = 0;
    lzg_color gain = {0};
    for (size_t x = 0; x < width; x++) {
        if (life[x] == 0 || (builder->targets.rules[x] & IS_FIXED) != 0) {
            x += run_length(life + x + 1, width - x - 1, 0);
            continue;
        }
        const size_t column = (left + x) / CELL_SIDE;
        if (column != last_column || life[x] != last_life) {
            const lzg_cell_weight *cell = &builder->cells[column];
            gain = gain_of(*cell, max_i32(builder->persistence[life[x]], cell->persistence));
            last_column = column;
            last_life = life[x];
        }
        gains[x] = gain;
    }
}

/* Some of the error that is on the canvas is repeated, since a change of error is flicker. */
static void set_targets(const lzg_target_builder *builder, const lzg_color *shown,
                        const lzg_color *old_source, const lzg_color *shift) {
    const color_vector steadiness =
        color_shares(LIGHT_STEADINESS, COLOR_STEADINESS, COLOR_STEADINESS, 256);
    const color_vector leniency = color_shares(LIGHT_LENIENCY, COLOR_LENIENCY, COLOR_LENIENCY, 256);
    const color_vector limit = color_axes(OLD_ERROR_LIMIT, OLD_ERROR_LIMIT, OLD_ERROR_LIMIT);
    const lzg_target_builder rows = *builder;
    for (size_t x = 0; x < rows.span.width; x += VECTOR_COLORS) {
        const color_vector under = color_load(&shown[x]);
        const color_vector old_error = color_limit(under - color_load(&old_source[x]), limit);
        const color_vector diffused =
            color_share(color_load(&shift[x]), color_load(&rows.cell_dither[rows.span.x + x]));
        const color_vector target =
            color_load(&rows.source[x]) + diffused + color_share(old_error, steadiness);
        color_store(&rows.targets.colors[x], target);
        color_store(&rows.targets.under[x],
                    under + color_share(color_limit(target - under, limit), leniency));
    }
}

/* Where there is nothing under a pixel, there is no old error either. */
static void set_rules(const lzg_target_builder *builder, lzg_color *shown, lzg_color *old_source) {
    const lzg_picture *before = builder->task.frame->before;
    const uint32_t *old = span_of(builder, before);
    const size_t width = builder->span.width;
    uint8_t *rules = builder->targets.rules;
    memset(rules, builder->task.palette->transparent != NO_SYMBOL ? MAY_KEEP : 0, width);
    for (size_t x = 0; before->has_holes && x < width; x++) {
        if (old[x] == TRANSPARENT_PIXEL) {
            rules[x] = 0;
            shown[x] = HOLE;
            old_source[x] = HOLE;
        }
    }
}

static inline void fix_pixel(lzg_targets targets, size_t x, lzg_color color, uint32_t symbol,
                             lzg_color under) {
    targets.rules[x] |= is_same_color(color, under) ? IS_FIXED | IS_SHOWN : IS_FIXED;
    targets.under[x] = under;
    targets.colors[x] = with_spare(color, symbol);
}

static void fix_holes(const lzg_target_builder *builder) {
    const lzg_picture *picture = builder->task.frame->source.picture;
    const uint32_t *pixels = span_of(builder, picture);
    for (size_t x = 0; picture->has_holes && x < builder->span.width; x++) {
        if (pixels[x] == TRANSPARENT_PIXEL) {
            builder->targets.rules[x] = MAY_KEEP;
            fix_pixel(builder->targets, x, HOLE, NO_SYMBOL, HOLE);
        }
    }
}

static void fix_pixels(const lzg_target_builder *builder, const lzg_color *shown) {
    const lzg_target_builder rows = *builder;
    const uint32_t *pixels = span_of(builder, rows.task.frame->source.picture);
    const uint32_t solid_count = rows.task.palette->solid_count;
    uint32_t pixel = TRANSPARENT_PIXEL;
    uint32_t symbol = NO_SYMBOL;
    for (size_t x = 0; x < rows.span.width; x++) {
        if ((load_le64(rows.solid + x) | load_le64(rows.settled + x)) == 0) {
            x += sizeof(uint64_t) - 1;
            continue;
        }
        if (pixels[x] != pixel) {
            pixel = pixels[x];
            symbol = symbol_of(rows.task.palette, pixel);
        }
        if (rows.solid[x] != 0 && symbol < solid_count) {
            fix_pixel(rows.targets, x, rows.source[x], symbol, shown[x]);
        } else if (rows.settled[x] != 0) {
            fix_pixel(rows.targets, x, shown[x],
                      is_same_color(shown[x], rows.source[x]) ? symbol : NO_SYMBOL, shown[x]);
        }
    }
}

void lzg_target_builder_start(lzg_target_builder *builder, const lzg_lossy_task *task) {
    builder->task = *task;
    for (size_t life = 0; life <= task->frame->future_count; life++) {
        builder->persistence[life] = lzg_persistence_of(task->frame, life);
    }
}

void lzg_build_targets(lzg_target_builder *builder, lzg_span span, uint32_t y, lzg_color *shown,
                       lzg_color *old_source, const lzg_color *shift) {
    builder->span = (lzgif_rect){span.x, y, span.width, 1};
    builder->targets.carries = builder->cell_carries + span.x;
    lzg_colors_of(builder->task.space, span_of(builder, builder->task.frame->source.picture),
                  span.width, builder->source);
    find_settled(builder);
    find_solid(builder);
    find_lives(builder);
    set_rules(builder, shown, old_source);
    set_targets(builder, shown, old_source, shift);
    fix_pixels(builder, shown);
    fix_holes(builder);
    set_gains(builder);
}
