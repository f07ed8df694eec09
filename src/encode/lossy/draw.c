/* Span by span: set the targets, search, paint the canvas with the result, and pass its errors on.
 */
#include "base/rect.h"
#include "encode/lossy/targets.h"
#include "search/search.h"

enum {
    /* A frame that has caught up with the one before lets it get this far ahead again. */
    ROWS_OF_HEADWAY = 12,
    /* For the heartbeat: a pixel takes about as long as parsing this many symbols. */
    WORK_PER_PIXEL = 4,
    /* Above this lambda, a film's pixel seldom gets its very nearest colour. */
    FINE_SEED_LAMBDA = 1000,
    /* With fewer colours than this, fine seeds are quick to find at any lambda. */
    FINE_SEED_COLORS = 128
};

typedef struct painter {
    const lzg_lossy_task *task;
    lzg_strip *strip;
    bool is_interlaced;
    lzg_search *search;
    lzg_target_builder builder;
    lzg_diffusion diffusion;
    lzg_span *spans;
    lzg_span *old_spans; /* of the row of cells before */
    size_t span_count;
    uint32_t cell_row;    /* for which the spans are found and weighed */
    size_t kept;          /* pixels since the last span, that the search has yet to hear of */
    lzg_color *own_shown; /* one row of canvas, for a still or a frame that is restored */
    lzg_color *own_source;
} painter;

static void *carve(uint8_t **memory, size_t count, size_t size) {
    void *part = *memory;
    *memory += count * size;
    return part;
}

/* Each array has a margin at either end, and starts zeroed. */
static bool lay_out_rows(painter *painting, lzg_buffer *rows) {
    lzg_target_builder *builder = &painting->builder;
    lzg_diffusion *diffusion = &painting->diffusion;
    lzg_weight_rows *weights = &builder->weights;
    lzg_color **color_rows[] = {
        &builder->targets.colors, &builder->source,     &weights->gains,
        &weights->carries,        &weights->dither,     &weights->steadiness,
        &diffusion->errors,       &diffusion->slow,     &diffusion->aged,
        &diffusion->shift,        &painting->own_shown, &painting->own_source};
    uint8_t **byte_rows[] = {&builder->targets.rules, &builder->settled, &builder->solid};
    const size_t count = painting->task->frame->before->width + 2 * DIFFUSION_MARGIN;
    const size_t size =
        count * (sizeof(lzg_span) / CELL_SIDE + COUNT_OF(color_rows) * sizeof(lzg_color)) +
        (count + sizeof(uint64_t)) * COUNT_OF(byte_rows);
    if (!lzg_buffer_reserve(rows, size)) {
        return false;
    }
    uint8_t *memory = memset(rows->bytes, 0, size);
    painting->spans = carve(&memory, count / TILE_SIDE, sizeof(lzg_span));
    painting->old_spans = carve(&memory, count / TILE_SIDE, sizeof(lzg_span));
    for (size_t i = 0; i < COUNT_OF(color_rows); i++) {
        *color_rows[i] = carve(&memory, count, sizeof(lzg_color));
        *color_rows[i] += DIFFUSION_MARGIN;
    }
    for (size_t i = 0; i < COUNT_OF(byte_rows); i++) {
        *byte_rows[i] = carve(&memory, count + sizeof(uint64_t), 1);
        *byte_rows[i] += CELL_SIDE;
    }
    return true;
}

static bool start_painting(painter *painting, lzg_lossy_scratch *scratch) {
    const lzg_lossy_task *task = painting->task;
    lzg_strip *strip = painting->strip;
    painting->search =
        lzg_buffer_aligned(&scratch->search, sizeof(lzg_search), _Alignof(lzg_search));
    if (painting->search == NULL || !lay_out_rows(painting, &scratch->rows)) {
        return false;
    }
    const lzg_search_setup setup = {
        .colors = task->table,
        .transparent = task->palette->transparent,
        .min_code_size = min_code_size_of(task->palette),
        .pixels = rect_area(strip->rect),
        .lambda = min_i32(task->frame->lambda, MAX_SEARCH_LAMBDA),
        .beam_width = task->settings->effort.beam_width,
        .seed_blocks = task->settings->effort.seed_blocks,
        .has_fine_seeds = task->frame->is_first || task->frame->lambda <= FINE_SEED_LAMBDA ||
                          task->palette->colors.count < FINE_SEED_COLORS,
        .carry_limit = task->settings->filter.carry_limit,
        .clear_when_full = task->settings->clear_when_full,
    };
    painting->builder.task = *task;
    painting->diffusion.filter = &task->settings->filter;
    lzg_search_start(painting->search, &setup, &strip->codes);
    return true;
}

static bool is_restored(const painter *painting) {
    return painting->task->frame->disposal == LZGIF_DISPOSE_RESTORE;
}

/* Rows that follow each other in an interlaced stream are not neighbours. But those of the last
 * pass lie between finished rows, and can make up for their errors. */
static void shift_interlaced_span(const painter *painting, lzg_span span, uint32_t y) {
    const lzgif_rect rect = painting->strip->rect;
    const lzg_canvas *canvas = painting->task->canvas;
    lzg_diffusion_reset(&painting->diffusion, span.x, span.width);
    if ((y - rect.y) % 2 == 0 || is_restored(painting)) {
        return;
    }
    for (uint32_t row = y - 1; row <= y + 1 && row < rect.y + rect.height; row += 2) {
        const size_t start = row * canvas->stride + span.x;
        lzg_diffuse_from(&painting->diffusion, span.x, span.width, canvas->source + start,
                         canvas->shown + start);
    }
}

/* What a restored frame paints must not reach the canvas. */
static lzg_color *span_to_paint(const painter *painting, lzg_color *plane, lzg_span span,
                                uint32_t y, lzg_color *own) {
    if (plane == NULL) {
        return own;
    }
    lzg_color *row = plane + y * painting->task->canvas->stride + span.x;
    return is_restored(painting) ? memcpy(own, row, span.width * sizeof *row) : row;
}

static uint8_t *symbols_at(const lzg_lossy_task *task, uint32_t x, uint32_t y) {
    const lzgif_rect rect = task->frame->rect;
    return task->symbols + (size_t)(y - rect.y) * rect.width + (x - rect.x);
}

static bool pass_on_kept(painter *painting) {
    const size_t count = painting->kept;
    painting->kept = 0;
    return count == 0 || lzg_search_keep(painting->search, count);
}

static bool draw_span(painter *painting, lzg_span span, uint32_t y) {
    const lzg_lossy_task *task = painting->task;
    lzg_color *shown = span_to_paint(painting, task->canvas->shown, span, y, painting->own_shown);
    lzg_color *source =
        span_to_paint(painting, task->canvas->source, span, y, painting->own_source);
    lzg_target_builder *builder = &painting->builder;
    uint8_t *symbols = symbols_at(task, span.x, y);
    if (painting->is_interlaced) {
        shift_interlaced_span(painting, span, y);
    }
    lzg_build_targets(builder, span, y, shown, source, painting->diffusion.shift + span.x);
    if (!pass_on_kept(painting) ||
        !lzg_search_span(painting->search, &builder->targets, span.width, symbols)) {
        return false;
    }
    paint_symbols(shown, symbols, span.width, task->table->colors, task->palette->transparent);
    if (task->usage != NULL) {
        const lzg_drawn_row row = {
            &builder->targets,          builder->source, shown, symbols, task->palette->transparent,
            task->palette->solid_count, span.width};
        lzg_count_usage(task->usage, &row);
    }
    memcpy(source, builder->source, span.width * sizeof *source);
    lzg_diffuse_down(&painting->diffusion, span.x, span.width, builder->targets.colors, shown);
    return true;
}

/* Errors do not cross the pixels that are kept. */
static void forget_old_spans(const painter *painting, size_t old_count) {
    const lzg_span *span = painting->spans;
    const lzg_span *past = span + painting->span_count;
    for (const lzg_span *old = painting->old_spans; old < painting->old_spans + old_count; old++) {
        for (uint32_t x = old->x, end = x + old->width; x < end;) {
            while (span < past && span->x + span->width <= x) {
                span++;
            }
            const uint32_t gap_end = span < past ? min_u32(max_u32(span->x, x), end) : end;
            lzg_diffusion_reset(&painting->diffusion, x, gap_end - x);
            x = span < past ? span->x + span->width : end;
        }
    }
}

/* Without a transparent symbol no pixel can be kept. */
static void begin_cell_row(painter *painting, uint32_t y) {
    const lzg_frame *frame = painting->task->frame;
    for (size_t i = 0; i < painting->span_count; i++) {
        painting->old_spans[i] = painting->spans[i];
    }
    const size_t old_count = painting->span_count;
    painting->cell_row = y / CELL_SIDE;
    painting->spans[0] = (lzg_span){frame->rect.x, frame->rect.width};
    painting->span_count = painting->task->palette->transparent != NO_SYMBOL
                               ? lzg_find_spans(frame, y, painting->spans)
                               : 1;
    for (size_t i = 0; i < painting->span_count; i++) {
        const lzgif_rect part = {painting->spans[i].x, y, painting->spans[i].width, 1};
        lzg_weigh_cells(frame, painting->diffusion.filter, part, painting->builder.weights);
    }
    forget_old_spans(painting, old_count);
}

static bool draw_row(painter *painting, uint32_t y) {
    const lzgif_rect rect = painting->strip->rect;
    if (painting->cell_row != y / CELL_SIDE) {
        begin_cell_row(painting, y);
    }
    /* What no span covers is kept. */
    memset(symbols_at(painting->task, rect.x, y), low_u8(painting->task->palette->transparent),
           rect.width);
    uint32_t x = rect.x;
    for (size_t i = 0; i < painting->span_count; i++) {
        const lzg_span span = painting->spans[i];
        painting->kept += span.x - x;
        if (!draw_span(painting, span, y)) {
            return false;
        }
        x = span.x + span.width;
    }
    painting->kept += rect.x + rect.width - x;
    return true;
}

static bool has_turn(const lzg_lossy_task *task, uint32_t y, bool waits) {
    return lzg_canvas_has_turn(task->canvas, y, task->turns[y - task->frame->rect.y], waits);
}

static void wait_for_row(const painter *painting, uint32_t y) {
    const lzgif_rect rect = painting->strip->rect;
    if (painting->task->turns != NULL && !has_turn(painting->task, y, false)) {
        if (!painting->is_interlaced) {
            has_turn(painting->task, min_u32(y + ROWS_OF_HEADWAY, rect.y + rect.height - 1), true);
        }
        has_turn(painting->task, y, true);
    }
}

static void hand_on_rows(const lzg_lossy_task *task, uint32_t first, uint32_t count) {
    for (uint32_t y = first; task->turns != NULL && y < first + count; y++) {
        lzg_canvas_end_turn(task->canvas, y);
    }
}

/* A strip takes its turns even after a failure, since later frames wait for them. */
bool lzg_draw_lossy(const lzg_lossy_task *task, lzg_lossy_scratch *scratch, lzg_strip *strip) {
    const lzgif_rect rect = strip->rect;
    painter painting = {task, strip, .is_interlaced = is_interlaced(task->frame, task->frame->rect),
                        .cell_row = UINT32_MAX};
    bool goes_on = start_painting(&painting, scratch);
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y = rect.y + picture_row(n, rect.height, painting.is_interlaced);
        wait_for_row(&painting, y);
        goes_on = goes_on &&
                  goes_on_after(scratch->heartbeat, WORK_PER_PIXEL * (size_t)rect.width) &&
                  draw_row(&painting, y);
        hand_on_rows(task, y, painting.is_interlaced ? 0 : 1);
    }
    hand_on_rows(task, rect.y, painting.is_interlaced ? rect.height : 0);
    return goes_on && pass_on_kept(&painting);
}
