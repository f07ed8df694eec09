/* A frame covers what differs from the canvas before it. A pixel can turn transparent only by the
 * disposal of the frame before, so a frame also covers what is about to vanish, and clears it.
 * The other way is to cover only the changes and restore what was under them, which suits a sprite
 * that moves over a still ground. Where that is possible, both ways are parsed, and so is the next
 * frame over what each leaves.
 *
 * Invariant: wherever a job's picture is transparent, so is its `before`. */
#include "encode/plan.h"

#include "encode/choices.h"
#include "encode/palette.h"
#include "gif/rect.h"

/* More bits than any two frames take. */
#define UNFIT (UINT64_C(1) << 48)

typedef bool pixel_test(uint32_t first, uint32_t second);

static bool differs(uint32_t first, uint32_t second) {
    return first != second;
}

static bool vanishes(uint32_t first, uint32_t second) {
    return first != TRANSPARENT_PIXEL && second == TRANSPARENT_PIXEL;
}

static inline lzgif_rect bounds_of(pixel_test *test, const lzg_picture *a, const lzg_picture *b) {
    lzgif_rect bounds = {0};
    for (uint32_t y = 0; y < a->height; y++) {
        const uint32_t *first = picture_at(a, 0, y);
        const uint32_t *second = picture_at(b, 0, y);
        if (memcmp(first, second, a->width * sizeof *first) == 0) {
            continue;
        }
        uint32_t left = 0;
        uint32_t right = a->width;
        while (left < right && !test(first[left], second[left])) {
            left++;
        }
        while (left < right && !test(first[right - 1], second[right - 1])) {
            right--;
        }
        bounds = rect_union(bounds, rect_between(left, y, right, y + 1));
    }
    return bounds;
}

static void cover_changes(lzg_job *job, const lzg_picture *next) {
    const lzg_picture *picture = job->shot.picture;
    /* Outside the first frame, some decoders would paint the background colour. */
    const lzgif_rect changed = job->is_first ? (lzgif_rect){0, 0, picture->width, picture->height}
                                             : bounds_of(differs, job->before, picture);
    const lzgif_rect vanishing =
        next != NULL && next->has_holes ? bounds_of(vanishes, picture, next) : (lzgif_rect){0};
    job->rect = rect_union(changed, vanishing);
    job->disposal = rect_is_empty(vanishing) ? LZGIF_DISPOSE_KEEP : LZGIF_DISPOSE_CLEAR;
}

static lzgif_rect at_least_a_pixel(lzgif_rect rect) {
    return rect_is_empty(rect) ? (lzgif_rect){0, 0, 1, 1} : rect;
}

size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect) {
    size_t count = 0;
    for (uint32_t y = rect.y; y < rect.y + rect.height; y++) {
        const uint32_t *first = picture_at(a, rect.x, y);
        const uint32_t *second = picture_at(b, rect.x, y);
        uint32_t in_row = 0;
        for (size_t x = 0; x < rect.width; x++) {
            in_row += first[x] != second[x];
        }
        count += in_row;
    }
    return count;
}

/* The bits of a quick parse and of a local palette: UNFIT if the colours are too many, and 0 if
 * out of memory. */
static uint64_t estimate_frame(lzg_job trial) {
    lzg_workspace *workspace = &trial.shared->workspaces[0];
    lzg_parse_task task;
    trial.rect = at_least_a_pixel(trial.rect);
    trial.palette = (lzg_frame_palette){0};
    if (!lzg_choose_exact_palette(&trial)) {
        return UNFIT;
    }
    const uint32_t symbols = symbol_count(&trial.palette);
    trial.min_code_size = code_size_for(symbols);
    const uint64_t bits = lzg_list_choices(&trial, workspace, &task)
                              ? lzg_estimate_bits(&workspace->parser, &task)
                              : 0;
    return bits == 0 || trial.palette.is_global ? bits
                                                : bits + (UINT64_C(24) << palette_bits(symbols));
}

/* The same for a plan together with the next frame's changes. */
static uint64_t estimate_plan(const lzg_job *plan) {
    lzg_job next = {.shared = plan->shared,
                    .before = lzg_canvas_after(plan),
                    .shot = plan->future[0],
                    .disposal = LZGIF_DISPOSE_KEEP};
    if (next.before == NULL) {
        return 0;
    }
    next.rect = bounds_of(differs, next.before, next.shot.picture);
    const uint64_t own_bits = estimate_frame(*plan);
    const uint64_t next_bits = estimate_frame(next);
    lzg_picture_release(next.before);
    return own_bits > 0 && next_bits > 0 ? own_bits + next_bits : 0;
}

/* Restoring cannot pay if it leaves more to repaint than keeping does. */
static bool may_restore(const lzg_job *job) {
    if (job->is_lossy || job->is_first || job->future_count == 0 ||
        job->shared->settings.follows_original) {
        return false;
    }
    const lzg_picture *next = job->future[0].picture;
    return (job->disposal == LZGIF_DISPOSE_CLEAR ||
            lzg_count_changes(job->before, next, job->rect) <
                lzg_count_changes(job->shot.picture, next, job->rect)) &&
           (!next->has_holes || rect_is_empty(bounds_of(vanishes, job->before, next)));
}

static bool consider_restoring(lzg_job *job) {
    lzg_job restoring = *job;
    restoring.rect = at_least_a_pixel(bounds_of(differs, job->before, job->shot.picture));
    restoring.disposal = LZGIF_DISPOSE_RESTORE;
    const uint64_t usual_bits = estimate_plan(job);
    const uint64_t restoring_bits = estimate_plan(&restoring);
    if (restoring_bits < min_u64(usual_bits, UNFIT)) {
        job->rect = restoring.rect;
        job->disposal = restoring.disposal;
    }
    return usual_bits > 0 && restoring_bits > 0;
}

bool lzg_plan_frame(lzg_job *job, const lzg_picture *next) {
    const lzg_original *original = job->shot.picture->original;
    if (job->shared->settings.follows_original) {
        job->rect = original->rect;
        job->disposal =
            original->disposal > LZGIF_DISPOSE_KEEP ? original->disposal : LZGIF_DISPOSE_KEEP;
    } else {
        cover_changes(job, next);
    }
    if (rect_is_empty(job->rect)) {
        job->disposal = LZGIF_DISPOSE_KEEP;
    }
    job->rect = at_least_a_pixel(job->rect);
    return !may_restore(job) || consider_restoring(job);
}

lzg_picture *lzg_canvas_after(const lzg_job *job) {
    if (job->disposal == LZGIF_DISPOSE_CLEAR) {
        return lzg_picture_with_hole(job->shot.picture, job->rect);
    }
    return picture_share(job->disposal == LZGIF_DISPOSE_RESTORE ? job->before : job->shot.picture);
}
