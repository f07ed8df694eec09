/* A frame covers what differs from the canvas before it. A pixel can turn transparent only by the
 * disposal of the frame before, so a frame also covers what is about to vanish, and clears it.
 * The other way is to cover only the changes and restore what was under them, which suits a sprite
 * that moves over a still ground. Where that is possible, both ways are parsed, and so is the next
 * frame over what each leaves. */
#include "encode/plan.h"

#include "base/rect.h"
#include "encode/lossless/original.h"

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

static lzgif_rect at_least_a_pixel(lzgif_rect rect) {
    return rect_is_empty(rect) ? (lzgif_rect){0, 0, 1, 1} : rect;
}

static void set_plan(lzg_frame *frame, lzgif_rect rect, lzgif_disposal disposal) {
    frame->rect = at_least_a_pixel(rect);
    frame->disposal = rect_is_empty(rect) ? LZGIF_DISPOSE_KEEP : disposal;
}

void lzg_plan_changes(lzg_frame *frame, const lzg_picture *next) {
    const lzg_picture *picture = frame->source.picture;
    ASSERT(rect_is_empty(bounds_of(vanishes, frame->before, picture)));
    /* Outside the first frame, some decoders would paint the background colour. */
    const lzgif_rect changed = frame->is_first ? (lzgif_rect){0, 0, picture->width, picture->height}
                                               : bounds_of(differs, frame->before, picture);
    const lzgif_rect vanishing =
        next != NULL && next->has_holes ? bounds_of(vanishes, picture, next) : (lzgif_rect){0};
    set_plan(frame, rect_union(changed, vanishing),
             rect_is_empty(vanishing) ? LZGIF_DISPOSE_KEEP : LZGIF_DISPOSE_CLEAR);
}

void lzg_plan_as_original(lzg_frame *frame) {
    const lzg_original *original = frame->source.picture->original;
    set_plan(frame, original->rect,
             original->disposal > LZGIF_DISPOSE_KEEP ? original->disposal : LZGIF_DISPOSE_KEEP);
}

/* The bits of a quick parse and of a local palette: UNFIT if the colours are too many, and 0 if
 * out of memory or stopped. */
static uint64_t estimate_frame(const lzg_frame *frame, const lzg_estimator *estimator) {
    lzg_frame_palette palette;
    if (!lzg_choose_exact_palette(frame, estimator->global, estimator->settings->max_colors, false,
                                  &palette)) {
        return UNFIT;
    }
    const lzg_lossless_task task = {frame, &palette, estimator->settings};
    const uint64_t bits = lzg_estimate_lossless(&task, estimator->scratch);
    return bits == 0 || palette.is_global
               ? bits
               : bits + (UINT64_C(24) << palette_bits(symbol_count(&palette)));
}

/* The same for a plan together with the next frame's changes. */
static uint64_t estimate_plan(const lzg_frame *plan, const lzg_estimator *estimator) {
    lzg_frame next = {.before = lzg_canvas_after(plan),
                      .source = plan->future[0],
                      .wants_interlace = plan->wants_interlace};
    if (next.before == NULL) {
        return 0;
    }
    set_plan(&next, bounds_of(differs, next.before, next.source.picture), LZGIF_DISPOSE_KEEP);
    const uint64_t own_bits = estimate_frame(plan, estimator);
    const uint64_t next_bits = estimate_frame(&next, estimator);
    lzg_picture_release(next.before);
    return own_bits > 0 && next_bits > 0 ? own_bits + next_bits : 0;
}

/* Restoring cannot pay if it leaves more to repaint than keeping does. */
static bool may_restore(const lzg_frame *frame) {
    if (frame->is_first || frame->future_count == 0) {
        return false;
    }
    const lzg_picture *next = frame->future[0].picture;
    return (frame->disposal == LZGIF_DISPOSE_CLEAR ||
            lzg_count_changes(frame->before, next, frame->rect) <
                lzg_count_changes(frame->source.picture, next, frame->rect)) &&
           (!next->has_holes || rect_is_empty(bounds_of(vanishes, frame->before, next)));
}

bool lzg_consider_restoring(lzg_frame *frame, const lzg_estimator *estimator) {
    if (!may_restore(frame)) {
        return true;
    }
    lzg_frame restoring = *frame;
    restoring.rect = at_least_a_pixel(bounds_of(differs, frame->before, frame->source.picture));
    restoring.disposal = LZGIF_DISPOSE_RESTORE;
    const uint64_t usual_bits = estimate_plan(frame, estimator);
    const uint64_t restoring_bits = estimate_plan(&restoring, estimator);
    if (restoring_bits < min_u64(usual_bits, UNFIT)) {
        *frame = restoring;
    }
    return usual_bits > 0 && restoring_bits > 0;
}

lzg_picture *lzg_canvas_after(const lzg_frame *frame) {
    if (frame->disposal == LZGIF_DISPOSE_CLEAR) {
        return lzg_picture_with_hole(frame->source.picture, frame->rect);
    }
    return picture_share(frame->disposal == LZGIF_DISPOSE_RESTORE ? frame->before
                                                                  : frame->source.picture);
}
