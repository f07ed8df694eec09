/* A pixel that equals the canvas may be drawn in its colour or left transparent. To let the parser
 * choose usually wins, but its mixed strings can crowd the dictionary, so each pure way is tried
 * as well. */
#include "encode/draw.h"
#include "gif/format.h"
#include "gif/rect.h"

/* Returns whether any pixel has a choice. */
static bool list_symbols(const lzg_job *job, uint8_t *kept, uint8_t *painted) {
    const lzgif_rect rect = job->rect;
    const uint32_t transparent = job->palette.transparent;
    bool has_choice = false;
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y =
            rect.y + picture_row(n, rect.height, job->shared->settings.options.interlace);
        const uint32_t *old = picture_at(job->before, rect.x, y);
        const uint32_t *pixels = picture_at(job->shot.picture, rect.x, y);
        for (size_t x = 0; x < rect.width; x++) {
            const uint32_t symbol = symbol_of(&job->palette, pixels[x]);
            *painted = low_u8(symbol != NO_SYMBOL ? symbol : transparent);
            *kept =
                pixels[x] == old[x] && transparent != NO_SYMBOL ? low_u8(transparent) : *painted;
            has_choice |= *kept++ != *painted++;
        }
    }
    return has_choice;
}

/* Leaves the cheapest way in the task. False if out of memory. */
static bool choose_way(lzg_parser *parser, lzg_parse_task *task, size_t way_count) {
    const uint8_t *kept = task->preferred;
    const uint8_t *painted = task->other;
    const uint8_t *const ways[][2] = {
        {kept, painted}, {kept, kept}, {painted, kept}, {painted, painted}};
    uint64_t fewest = UINT64_MAX;
    for (size_t i = 0; i < way_count; i++) {
        lzg_parse_task trial = *task;
        trial.preferred = ways[i][0];
        trial.other = ways[i][1];
        const uint64_t bits = lzg_estimate_bits(parser, &trial);
        if (bits < fewest) {
            fewest = bits;
            *task = trial;
        }
    }
    return fewest > 0;
}

static bool draw(lzg_strip *strip, lzg_workspace *workspace) {
    const lzg_job *job = strip->job;
    const lzg_settings *settings = &job->shared->settings;
    const size_t count = rect_area(job->rect);
    if (!lzg_buffer_reserve(&workspace->rows, 2 * count)) {
        return false;
    }
    uint8_t *kept = workspace->rows.bytes;
    const bool has_choice = list_symbols(job, kept, kept + count);
    lzg_parse_task task = {kept,
                           has_choice ? kept + count : kept,
                           count,
                           job->min_code_size,
                           settings->options.clear_when_full,
                           settings->effort.parse};
    if (has_choice && settings->effort.ways > 1 &&
        !choose_way(&workspace->parser, &task, settings->effort.ways)) {
        return false;
    }
    return lzg_parse(&workspace->parser, &task, &strip->codes);
}

void lzg_draw_exact(void *strip, uint32_t worker) {
    lzg_strip *own = strip;
    own->has_failed = !draw(own, &own->job->shared->workspaces[worker]);
}
