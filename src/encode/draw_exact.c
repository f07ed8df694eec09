/* An exact frame's codes come from the parser, or from the GIF that the frame was read from. */
#include "encode/choices.h"
#include "encode/draw.h"
#include "lzw/pack.h"
#include "lzw/polish.h"

enum {
    /* A first frame comes once, so up to this size it can afford this many times the stops. */
    SMALL_FIRST_FRAME = 1 << 18,
    FIRST_FRAME_STOPS = 6,
    /* And at any size this many times the polishing, which is counted in codes. */
    FIRST_FRAME_POLISH = 16
};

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
    lzg_parse_task task;
    if (!lzg_list_choices(strip->job, workspace, &task)) {
        return false;
    }
    if (strip->job->is_first && task.count <= SMALL_FIRST_FRAME) {
        task.effort.stops_per_cycle *= FIRST_FRAME_STOPS;
    }
    return lzg_parse(&workspace->parser, &task, &strip->codes);
}

static uint32_t polishing_passes(const lzg_strip *strip) {
    const lzg_polish_effort *effort = &strip->job->shared->settings.effort.polish;
    const size_t allowed =
        strip->job->is_first ? effort->codes * FIRST_FRAME_POLISH : effort->codes;
    const size_t affordable = allowed / (strip->codes.size / sizeof(uint16_t));
    return max_u32(effort->least_passes, low_u32(min_size(affordable, effort->most_passes)));
}

static bool polish(lzg_strip *strip, lzg_workspace *workspace) {
    const uint32_t passes = polishing_passes(strip);
    lzg_parse_task task;
    return passes == 0 || (lzg_list_all_choices(strip->job, strip->rect, workspace, &task) &&
                           lzg_polish(&workspace->parser, &task, passes, &strip->codes));
}

void lzg_draw_exact(void *strip, uint32_t worker) {
    lzg_strip *own = strip;
    lzg_workspace *workspace = &own->job->shared->workspaces[worker];
    own->has_failed = !parse(own, workspace);
    if (!own->has_failed) {
        prefer_original(own);
    }
    own->has_failed = own->has_failed || !polish(own, workspace);
}
