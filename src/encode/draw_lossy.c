/* Row by row: aim, search, paint the canvas with the result, and pass its errors on. */
#include "base/resources.h"
#include "encode/aimer.h"
#include "encode/diffusion.h"
#include "encode/draw.h"
#include "encode/search.h"
#include "gif/format.h"

enum {
    /* A frame that has caught up with the one before lets it get this far ahead again. */
    ROWS_OF_HEADWAY = 12
};

typedef struct painter {
    lzg_strip *strip;
    lzg_search *search;
    lzg_aimer aimer;
    lzg_diffusion diffusion;
    uint8_t *symbols;
    lzg_color *own_shown; /* one row of canvas, for a still */
    lzg_color *own_source;
} painter;

static void *carve(uint8_t **memory, size_t count, size_t size) {
    void *part = *memory;
    *memory += count * size;
    return part;
}

/* Each array has a margin at either end, and starts zeroed. */
static bool lay_out_rows(painter *painting, lzg_buffer *rows) {
    lzg_aimer *aimer = &painting->aimer;
    lzg_diffusion *diffusion = &painting->diffusion;
    lzg_color **color_rows[] = {&aimer->aims.targets, &aimer->aims.gains,   &aimer->aims.under,
                                &aimer->cell_gains,   &aimer->cell_dither,  &aimer->source,
                                &diffusion->errors,   &diffusion->slow,     &diffusion->aged,
                                &diffusion->shift,    &painting->own_shown, &painting->own_source};
    uint8_t **byte_rows[] = {&aimer->aims.rules, &aimer->settled, &aimer->solid,
                             &aimer->lasting,    &aimer->life,    &painting->symbols};
    const size_t count = painting->strip->rect.width + 2 * DIFFUSION_MARGIN;
    const size_t size = count * (sizeof(lzg_cell_weight) +
                                 COUNT_OF(color_rows) * sizeof(lzg_color) + COUNT_OF(byte_rows));
    if (!lzg_buffer_reserve(rows, size)) {
        return false;
    }
    uint8_t *memory = memset(rows->bytes, 0, size);
    aimer->cells = carve(&memory, count, sizeof(lzg_cell_weight));
    for (size_t i = 0; i < COUNT_OF(color_rows); i++) {
        *color_rows[i] = carve(&memory, count, sizeof(lzg_color));
        *color_rows[i] += DIFFUSION_MARGIN;
    }
    for (size_t i = 0; i < COUNT_OF(byte_rows); i++) {
        *byte_rows[i] = carve(&memory, count, 1);
    }
    return true;
}

static bool start_painting(painter *painting, lzg_workspace *workspace) {
    lzg_strip *strip = painting->strip;
    const lzg_job *job = strip->job;
    const lzg_settings *settings = &job->shared->settings;
    painting->search =
        lzg_buffer_aligned(&workspace->search, sizeof(lzg_search), _Alignof(lzg_search));
    if (painting->search == NULL || !lay_out_rows(painting, &workspace->rows)) {
        return false;
    }
    const lzg_search_setup setup = {
        .colors = &job->table,
        .transparent = job->palette.transparent,
        .min_code_size = job->min_code_size,
        .width = strip->rect.width,
        .rows = strip->rect.height,
        .lambda = settings->lambda,
        .beam_width = settings->effort.beam_width,
        .start_blocks = settings->effort.start_blocks,
        .dither = saturate_i32(settings->options.dither * 256 / LZGIF_MAX_DITHER),
        .clear_when_full = settings->options.clear_when_full,
    };
    lzg_aimer_start(&painting->aimer, job);
    painting->diffusion.width = strip->rect.width;
    painting->diffusion.strength = setup.dither;
    lzg_search_start(painting->search, &setup, &strip->codes);
    return true;
}

static void paint_row(const painter *painting, lzg_color *shown) {
    const lzg_job *job = painting->strip->job;
    for (size_t x = 0; x < job->rect.width; x++) {
        const uint32_t symbol = painting->symbols[x];
        const lzg_color *choices[] = {&job->table.colors[symbol], &shown[x]};
        shown[x] = *choices[symbol == job->palette.transparent];
    }
}

/* Rows that follow each other in an interlaced stream are not neighbours. But those of the last
 * pass lie between finished rows, and can make up for their errors. */
static void shift_interlaced_row(painter *painting, uint32_t y) {
    const lzgif_rect rect = painting->strip->rect;
    const lzg_canvas *canvas = &painting->strip->job->shared->canvas;
    memset(painting->diffusion.shift, 0, rect.width * sizeof(lzg_color));
    if ((y - rect.y) % 2 == 0) {
        return;
    }
    for (uint32_t row = y - 1; row <= y + 1 && row < rect.y + rect.height; row += 2) {
        const size_t start = row * canvas->width + rect.x;
        lzg_diffuse_from(&painting->diffusion, canvas->source + start, canvas->shown + start);
    }
}

static bool draw_row(painter *painting, uint32_t y) {
    const lzg_job *job = painting->strip->job;
    const lzg_canvas *canvas = &job->shared->canvas;
    const bool is_interlaced = job->shared->settings.options.interlace;
    const size_t start = y * canvas->width + job->rect.x;
    lzg_color *shown = canvas->shown != NULL ? canvas->shown + start : painting->own_shown;
    lzg_color *source = canvas->shown != NULL ? canvas->source + start : painting->own_source;
    lzg_aimer *aimer = &painting->aimer;
    if (is_interlaced) {
        shift_interlaced_row(painting, y);
    }
    lzg_aim_row(aimer, y, shown, source, painting->diffusion.shift);
    if (!lzg_search_row(painting->search, &aimer->aims, painting->symbols)) {
        return false;
    }
    paint_row(painting, shown);
    memcpy(source, aimer->source, job->rect.width * sizeof *source);
    lzg_diffuse_down(&painting->diffusion, aimer->aims.targets, shown);
    return true;
}

static void wait_for_row(const lzg_strip *strip, uint32_t y) {
    const lzg_job *job = strip->job;
    lzg_canvas *canvas = &job->shared->canvas;
    if (job->turns != NULL && !lzg_canvas_has_turn(canvas, y, job->turns[y - job->rect.y], false)) {
        const uint32_t ahead = min_u32(y + ROWS_OF_HEADWAY, strip->rect.y + strip->rect.height - 1);
        if (!job->shared->settings.options.interlace) {
            lzg_canvas_has_turn(canvas, ahead, job->turns[ahead - job->rect.y], true);
        }
        lzg_canvas_has_turn(canvas, y, job->turns[y - job->rect.y], true);
    }
}

static void hand_on_rows(const lzg_strip *strip, uint32_t first, uint32_t count) {
    for (uint32_t y = first; strip->job->turns != NULL && y < first + count; y++) {
        lzg_canvas_end_turn(&strip->job->shared->canvas, y);
    }
}

/* A strip takes its turns even after a failure, since later frames wait for them. */
void lzg_draw_lossy(void *strip, uint32_t worker) {
    painter painting = {.strip = strip};
    const lzgif_rect rect = painting.strip->rect;
    lzg_shared *shared = painting.strip->job->shared;
    const bool is_interlaced = shared->settings.options.interlace;
    bool goes_on = start_painting(&painting, &shared->workspaces[worker]);
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y = rect.y + picture_row(n, rect.height, is_interlaced);
        wait_for_row(strip, y);
        goes_on = goes_on && !atomic_load(&shared->is_abandoned) && draw_row(&painting, y);
        hand_on_rows(strip, y, is_interlaced ? 0 : 1);
    }
    hand_on_rows(strip, rect.y, is_interlaced ? rect.height : 0);
    painting.strip->has_failed = !goes_on;
}
