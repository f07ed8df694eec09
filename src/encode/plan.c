/* A frame covers what differs from the canvas before it. A pixel can turn transparent only by the
 * disposal of the frame before, so a frame also covers what is about to vanish, and clears it.
 *
 * Invariant: wherever a job's picture is transparent, so is its `before`. */
#include "encode/plan.h"

#include "encode/palette.h"
#include "gif/rect.h"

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

void lzg_plan_frame(lzg_job *job, const lzg_picture *next) {
    const lzg_original *original = job->shot.picture->original;
    if (job->shared->settings.follows_original) {
        job->rect = original->rect;
        job->disposal =
            original->disposal > LZGIF_DISPOSE_KEEP ? original->disposal : LZGIF_DISPOSE_KEEP;
    } else {
        cover_changes(job, next);
    }
    if (rect_is_empty(job->rect)) {
        job->rect = (lzgif_rect){0, 0, 1, 1};
        job->disposal = LZGIF_DISPOSE_KEEP;
    }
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

/* A sprite that moves over a still ground leaves nothing to repaint this way. A small gain is not
 * worth the longer runs that keeping has. */
void lzg_consider_restoring(lzg_job *job) {
    const lzg_settings *settings = &job->shared->settings;
    if (job->is_lossy || job->is_first || job->future_count == 0 || settings->follows_original ||
        job->disposal != LZGIF_DISPOSE_KEEP) {
        return;
    }
    const lzg_picture *next = job->future[0].picture;
    if (2 * lzg_count_changes(job->before, next, job->rect) <
            lzg_count_changes(job->shot.picture, next, job->rect) &&
        (!next->has_holes || rect_is_empty(bounds_of(vanishes, job->before, next))) &&
        lzg_change_fits(settings, job->before, next)) {
        job->disposal = LZGIF_DISPOSE_RESTORE;
    }
}

lzg_picture *lzg_canvas_after(const lzg_job *job) {
    if (job->disposal == LZGIF_DISPOSE_CLEAR) {
        return lzg_picture_with_hole(job->shot.picture, job->rect);
    }
    return picture_share(job->disposal == LZGIF_DISPOSE_RESTORE ? job->before : job->shot.picture);
}
