/* A pixel that equals the canvas may be drawn in its colour or left transparent. To let the parser
 * choose usually wins, but its mixed strings can crowd the dictionary, so each pure way is tried
 * as well. */
#include "encode/draw.h"
#include "gif/format.h"
#include "gif/rect.h"
#include "lzw/pack.h"

enum {
    /* Fewer pixels than this tell too little, and cost too little to matter. */
    LEAST_TRIAL = 8192,
    /* A first frame comes once, so up to this size it can afford this many times the stops. */
    SMALL_FIRST_FRAME = 1 << 18,
    FIRST_FRAME_STOPS = 6
};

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

/* Leaves the way in the task that is cheapest on its middle part. False if out of memory. */
static bool choose_way(lzg_parser *parser, lzg_parse_task *task, size_t divisor) {
    const uint8_t *kept = task->preferred;
    const uint8_t *painted = task->other;
    const uint8_t *const ways[][2] = {
        {kept, painted}, {kept, kept}, {painted, kept}, {painted, painted}};
    lzg_parse_task trial = *task;
    trial.count = min_size(max_size(task->count / divisor, LEAST_TRIAL), task->count);
    const size_t start = (task->count - trial.count) / 2;
    uint64_t fewest = UINT64_MAX;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        trial.preferred = ways[i][0] + start;
        trial.other = ways[i][1] + start;
        const uint64_t bits = lzg_estimate_bits(parser, &trial);
        if (bits < fewest) {
            fewest = bits;
            task->preferred = ways[i][0];
            task->other = ways[i][1];
        }
    }
    return fewest > 0;
}

/* The code in the job's numbering, or LZW_MAX_CODES or more if it has none. */
static uint32_t translate(const lzg_job *job, const lzg_original *original, uint32_t code) {
    const uint32_t clear = 1U << original->min_code_size;
    if (code >= clear) {
        return code - clear + (1U << job->min_code_size);
    }
    const uint32_t pixel = original->pixels[code];
    const uint32_t symbol =
        pixel == TRANSPARENT_PIXEL ? job->palette.transparent : symbol_of(&job->palette, pixel);
    return symbol != NO_SYMBOL ? symbol : LZW_MAX_CODES;
}

/* A lossy encoder bends pixels to fit its own dictionary, and no other parse comes close. */
static void prefer_original(lzg_strip *strip) {
    const lzg_job *job = strip->job;
    const lzg_original *original = job->shot.picture->original;
    uint16_t *codes = buffer_items(&strip->codes);
    const size_t count = strip->codes.size / sizeof *codes;
    if (original == NULL || original->code_count == 0 || job->follows_disposal ||
        job->disposal != LZGIF_DISPOSE_KEEP ||
        original->interlaced != job->shared->settings.options.interlace ||
        lzg_bits_of_codes(original->codes, original->code_count, 1U << original->min_code_size,
                          job->min_code_size) >=
            lzg_bits_of_codes(codes, count, 1U << job->min_code_size, job->min_code_size)) {
        return;
    }
    for (size_t i = 0; i < original->code_count; i++) {
        if (translate(job, original, original->codes[i]) >= LZW_MAX_CODES) {
            return;
        }
    }
    strip->has_failed = !lzg_buffer_reserve(&strip->codes, original->code_count * sizeof *codes);
    codes = buffer_items(&strip->codes);
    for (size_t i = 0; i < original->code_count && !strip->has_failed; i++) {
        codes[i] = low_u16(translate(job, original, original->codes[i]));
    }
    strip->codes.size = strip->has_failed ? 0 : original->code_count * sizeof *codes;
    strip->rect = original->rect;
}

static bool parse(lzg_strip *strip, lzg_workspace *workspace) {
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
    if (job->is_first && count <= SMALL_FIRST_FRAME) {
        task.effort.stops_per_cycle *= FIRST_FRAME_STOPS;
    }
    return (!has_choice || choose_way(&workspace->parser, &task, settings->effort.trial_divisor)) &&
           lzg_parse(&workspace->parser, &task, &strip->codes);
}

void lzg_draw_exact(void *strip, uint32_t worker) {
    lzg_strip *own = strip;
    own->has_failed = !parse(own, &own->job->shared->workspaces[worker]);
    if (!own->has_failed) {
        prefer_original(own);
    }
}
