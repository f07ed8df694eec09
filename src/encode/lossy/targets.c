/* Most pixels are free: any colour will do, at the price of its error. Three kinds are fixed, and
 * take no part in diffusion:
 *
 * - A hole is transparent in the source, and stays so.
 * - A solid pixel lies in a flat area whose colour the palette has, and gets that colour.
 * - A settled pixel lies in a cell or a long run that does not change, and keeps its look. It was
 *   drawn with a weight that allowed for how long it would stay.
 */
#include "encode/lossy/targets.h"

#include "color/arithmetic.h"
#include "lzw/runs.h"
#include "tuning/fitted.h"

/* No colour is as dark, so only the transparent symbol can match a hole. */
static const lzg_color HOLE = {{-COLOR_STEP, 0, 0, NO_SYMBOL}};

/* The marks of a solid pixel. One that is being mended may have any of the palette's colours. */
enum { SOLID = 1, SOLID_IN_ANY_COLOR };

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

/* Spreads one row of a record's set of pixels over four bytes. */
static void unpack_row(uint32_t set, uint32_t y, uint8_t *marks) {
    store_le32(marks, (set >> y % CELL_SIDE * CELL_SIDE & 0xFU) * 0x204081U & 0x01010101U);
}

static const lzg_cell *first_cell(const lzg_target_builder *builder) {
    return cell_at(&builder->task.frame->cells, builder->span.x / CELL_SIDE,
                   builder->span.y / CELL_SIDE);
}

/* Marks the long runs that do not change, and each cell that does not. */
static void find_settled(const lzg_target_builder *builder) {
    const lzg_cell *cells = first_cell(builder);
    const size_t count = cells_of(builder->span).width;
    uint8_t *marks = builder->settled - builder->span.x % CELL_SIDE;
    if (builder->task.palette->transparent == NO_SYMBOL) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        unpack_row(cells[i].changed ^ ALL_PIXELS, builder->span.y, marks + i * CELL_SIDE);
    }
    keep_long_runs(builder->settled, builder->span.width, SETTLED_RUN);
    for (size_t i = 0; i < count; i++) {
        if (cells[i].changed == 0) {
            unpack_row(ALL_PIXELS, 0, marks + i * CELL_SIDE);
        }
    }
}

/* Marks the runs of flat pixels, each with the pixel that it repeats. Where codes are dear, exact
 * edges would take most of the bytes, so a run has to be ever longer. */
static void mark_flat_runs(const lzg_target_builder *builder) {
    const lzg_cell *cells = first_cell(builder);
    const size_t width = builder->span.width;
    const size_t fine = saturate_u32(SOLID_LAMBDA);
    const size_t coarse = max_size(saturate_u32(builder->task.frame->lambda) / 1024, fine);
    uint8_t *solid = builder->solid;
    for (size_t i = 0, count = cells_of(builder->span).width; i < count; i++) {
        unpack_row(cells[i].flat, builder->span.y,
                   solid - builder->span.x % CELL_SIDE + i * CELL_SIDE);
    }
    solid[width] = 0;
    keep_long_runs(solid, width, min_size(SOLID_RUN * coarse / fine * coarse / fine - 1, width));
    for (size_t x = 0; x < width; x++) {
        solid[x] |= solid[x + 1];
    }
}

/* In a flat cell that is being mended, no error is small enough to leave. */
static void find_solid(const lzg_target_builder *builder) {
    const lzg_frame_palette *palette = builder->task.palette;
    const lzg_cell *cells = first_cell(builder);
    const bool is_exact =
        builder->task.settings->is_best && palette->solid_count == palette->colors.count;
    if (is_exact || palette->solid_count == 0) {
        memset(builder->solid, is_exact ? SOLID : 0, builder->span.width);
    } else {
        mark_flat_runs(builder);
    }
    for (size_t i = 0, count = cells_of(builder->span).width; i < count; i++) {
        if (cells[i].mends > 0 && cells[i].flat != 0) {
            memset(builder->solid - builder->span.x % CELL_SIDE + i * CELL_SIDE, SOLID_IN_ANY_COLOR,
                   CELL_SIDE);
        }
    }
}

static void set_targets(const lzg_target_builder *builder, const lzg_color *shown,
                        const lzg_color *old_source, const lzg_color *shift) {
    const color_vector limit = color_axes(STEADINESS_LIMIT, STEADINESS_LIMIT, STEADINESS_LIMIT);
    const lzg_target_builder rows = *builder;
    for (size_t x = 0; x < rows.span.width; x += VECTOR_COLORS) {
        const size_t place = rows.span.x + x;
        const color_vector old_error =
            color_limit(color_load(&shown[x]) - color_load(&old_source[x]), limit);
        color_store(
            &rows.targets.colors[x],
            color_load(&rows.source[x]) +
                color_share(color_load(&shift[x]), color_load(&rows.weights.dither[place])) +
                color_share(old_error, color_load(&rows.weights.steadiness[place])));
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

static inline void fix_pixel(lzg_targets targets, size_t x, lzg_color color, uint32_t symbol) {
    targets.rules[x] |= is_same_color(color, targets.under[x]) ? IS_FIXED | IS_SHOWN : IS_FIXED;
    targets.colors[x] = with_spare(color, symbol);
}

static void fix_holes(const lzg_target_builder *builder) {
    const lzg_picture *picture = builder->task.frame->source.picture;
    const uint32_t *pixels = span_of(builder, picture);
    for (size_t x = 0; picture->has_holes && x < builder->span.width; x++) {
        if (pixels[x] == TRANSPARENT_PIXEL) {
            builder->targets.rules[x] = MAY_KEEP;
            fix_pixel(builder->targets, x, HOLE, NO_SYMBOL);
        }
    }
}

/* The last pixel that was looked up in the palette. */
typedef struct lookup {
    uint32_t pixel;
    uint32_t symbol;
} lookup;

static inline uint32_t look_up(lookup *last, const lzg_frame_palette *palette, uint32_t pixel) {
    if (pixel != last->pixel) {
        *last = (lookup){pixel, symbol_of(palette, pixel)};
    }
    return last->symbol;
}

static void fix_pixels(const lzg_target_builder *builder, const lzg_color *shown) {
    const lzg_target_builder rows = *builder;
    const uint32_t *pixels = span_of(builder, rows.task.frame->source.picture);
    const uint32_t solid_count = rows.task.palette->solid_count;
    lookup last = {TRANSPARENT_PIXEL, NO_SYMBOL};
    for (size_t x = 0; x < rows.span.width; x++) {
        if ((load_le64(rows.solid + x) | load_le64(rows.settled + x)) == 0) {
            x += sizeof(uint64_t) - 1;
        } else if (rows.settled[x] != 0) {
            const bool is_exact = is_same_color(shown[x], rows.source[x]);
            rows.targets.rules[x] |= IS_FIXED | IS_SHOWN;
            rows.targets.colors[x] = with_spare(
                shown[x], is_exact ? look_up(&last, rows.task.palette, pixels[x]) : NO_SYMBOL);
        } else if (rows.solid[x] != 0 && look_up(&last, rows.task.palette, pixels[x]) <
                                             (rows.solid[x] == SOLID ? solid_count : NO_SYMBOL)) {
            fix_pixel(rows.targets, x, rows.source[x], last.symbol);
        }
    }
}

void lzg_build_targets(lzg_target_builder *builder, lzg_span span, uint32_t y, lzg_color *shown,
                       lzg_color *old_source, const lzg_color *shift) {
    builder->span = (lzgif_rect){span.x, y, span.width, 1};
    builder->targets.carries = builder->weights.carries + span.x;
    builder->targets.gains = builder->weights.gains + span.x;
    builder->targets.under = shown;
    lzg_colors_of(builder->task.space, span_of(builder, builder->task.frame->source.picture),
                  span.width, builder->source);
    find_settled(builder);
    find_solid(builder);
    set_rules(builder, shown, old_source);
    set_targets(builder, shown, old_source, shift);
    fix_pixels(builder, shown);
    fix_holes(builder);
}
