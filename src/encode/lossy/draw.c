/* Row by row: set the targets, search, paint the canvas with the result, and pass its errors on. */
#include "encode/lossy/diffusion.h"
#include "encode/lossy/targets.h"
#include "search/search.h"

enum {
    /* A frame that has caught up with the one before lets it get this far ahead again. */
    ROWS_OF_HEADWAY = 12,
    /* For the heartbeat: a pixel takes about as long as parsing this many symbols. */
    WORK_PER_PIXEL = 4
};

typedef struct painter {
    const lzg_lossy_task *task;
    lzg_strip *strip;
    bool is_interlaced;
    lzg_search *search;
    lzg_target_builder builder;
    lzg_diffusion diffusion;
    uint8_t *symbols;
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
    lzg_color **color_rows[] = {
        &builder->targets.colors, &builder->targets.gains, &builder->targets.under,
        &builder->cell_gains,     &builder->cell_dither,   &builder->source,
        &diffusion->errors,       &diffusion->slow,        &diffusion->aged,
        &diffusion->shift,        &painting->own_shown,    &painting->own_source,
        &builder->targets.carries};
    uint8_t **byte_rows[] = {&builder->targets.rules, &builder->settled, &builder->solid,
                             &builder->lasting,       &builder->life,    &painting->symbols};
    const size_t count = painting->strip->rect.width + 2 * DIFFUSION_MARGIN;
    const size_t size = count * (sizeof(lzg_cell_weight) +
                                 COUNT_OF(color_rows) * sizeof(lzg_color) + COUNT_OF(byte_rows));
    if (!lzg_buffer_reserve(rows, size)) {
        return false;
    }
    uint8_t *memory = memset(rows->bytes, 0, size);
    builder->cells = carve(&memory, count, sizeof(lzg_cell_weight));
    for (size_t i = 0; i < COUNT_OF(color_rows); i++) {
        *color_rows[i] = carve(&memory, count, sizeof(lzg_color));
        *color_rows[i] += DIFFUSION_MARGIN;
    }
    for (size_t i = 0; i < COUNT_OF(byte_rows); i++) {
        *byte_rows[i] = carve(&memory, count, 1);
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
        .width = strip->rect.width,
        .rows = strip->rect.height,
        .lambda = task->frame->source.lambda,
        .beam_width = task->settings->effort.beam_width,
        .seed_blocks = task->settings->effort.seed_blocks,
        .clear_when_full = task->settings->clear_when_full,
    };
    lzg_target_builder_start(&painting->builder, task);
    painting->diffusion.width = strip->rect.width;
    painting->diffusion.strength = task->settings->dither;
    lzg_search_start(painting->search, &setup, &strip->codes);
    return true;
}

static void paint_row(const painter *painting, lzg_color *shown) {
    const lzg_color *colors = painting->task->table->colors;
    const uint32_t transparent = painting->task->palette->transparent;
    for (size_t x = 0; x < painting->strip->rect.width; x++) {
        const uint32_t symbol = painting->symbols[x];
        ASSERT(symbol != transparent || (painting->builder.targets.rules[x] & MAY_KEEP) != 0);
        const lzg_color *either[] = {&colors[symbol], &shown[x]};
        shown[x] = *either[symbol == transparent];
    }
}

static bool is_restored(const painter *painting) {
    return painting->task->frame->disposal == LZGIF_DISPOSE_RESTORE;
}

/* Rows that follow each other in an interlaced stream are not neighbours. But those of the last
 * pass lie between finished rows, and can make up for their errors. */
static void shift_interlaced_row(painter *painting, uint32_t y) {
    const lzgif_rect rect = painting->strip->rect;
    const lzg_canvas *canvas = painting->task->canvas;
    memset(painting->diffusion.shift, 0, rect.width * sizeof(lzg_color));
    if ((y - rect.y) % 2 == 0 || is_restored(painting)) {
        return;
    }
    for (uint32_t row = y - 1; row <= y + 1 && row < rect.y + rect.height; row += 2) {
        const size_t start = row * canvas->width + rect.x;
        lzg_diffuse_from(&painting->diffusion, canvas->source + start, canvas->shown + start);
    }
}

/* What a restored frame paints must not reach the canvas. */
static lzg_color *row_to_paint(const painter *painting, lzg_color *plane, uint32_t y,
                               lzg_color *own) {
    const lzgif_rect rect = painting->strip->rect;
    if (plane == NULL) {
        return own;
    }
    lzg_color *row = plane + y * painting->task->canvas->width + rect.x;
    return is_restored(painting) ? memcpy(own, row, rect.width * sizeof *row) : row;
}

static bool draw_row(painter *painting, uint32_t y) {
    const lzgif_rect rect = painting->strip->rect;
    const lzg_canvas *canvas = painting->task->canvas;
    lzg_color *shown = row_to_paint(painting, canvas->shown, y, painting->own_shown);
    lzg_color *source = row_to_paint(painting, canvas->source, y, painting->own_source);
    lzg_target_builder *builder = &painting->builder;
    if (painting->is_interlaced) {
        shift_interlaced_row(painting, y);
    }
    lzg_build_targets(builder, y, shown, source, painting->diffusion.shift);
    if (!lzg_search_row(painting->search, &builder->targets, painting->symbols)) {
        return false;
    }
    paint_row(painting, shown);
    if (painting->task->usage != NULL) {
        const lzg_drawn_row row = {&builder->targets,
                                   builder->source,
                                   shown,
                                   painting->symbols,
                                   painting->task->palette->transparent,
                                   rect.width};
        lzg_count_usage(painting->task->usage, &row);
    }
    memcpy(source, builder->source, rect.width * sizeof *source);
    lzg_diffuse_down(&painting->diffusion, builder->targets.colors, shown);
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
    painter painting = {task, strip,
                        .is_interlaced = is_interlaced(task->frame, task->frame->rect)};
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
    return goes_on;
}
