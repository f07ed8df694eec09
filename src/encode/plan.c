/* A frame covers what differs from the canvas before it. A pixel can turn transparent only by the
 * disposal of the frame before, so a frame also covers what is about to vanish, and clears it. */
#include "encode/plan.h"

#include "base/rect.h"
#include "encode/lossless/original.h"
#include "picture/changes.h"
#include "picture/copy.h"

typedef bool pixel_test(uint32_t first, uint32_t second);

static bool differs(uint32_t first, uint32_t second) {
    return first != second;
}

static bool vanishes(uint32_t first, uint32_t second) {
    return first != TRANSPARENT_PIXEL && second == TRANSPARENT_PIXEL;
}

static inline lzgif_rect bounds_in_row(pixel_test *test, const uint32_t *a, const uint32_t *b,
                                       lzgif_rect row) {
    uint32_t left = row.x;
    uint32_t right = row.x + row.width;
    if (memcmp(a + left, b + left, row.width * sizeof *a) == 0) {
        return (lzgif_rect){0};
    }
    while (left < right && !test(a[left], b[left])) {
        left++;
    }
    while (left < right && !test(a[right - 1], b[right - 1])) {
        right--;
    }
    return rect_between(left, row.y, right, row.y + 1);
}

static inline lzgif_rect bounds_of(pixel_test *test, const lzg_picture *a, const lzg_picture *b) {
    lzgif_rect bounds = {0};
    for (lzg_changes walk = changes_in(a, b, picture_rect(a)); lzg_next_change(&walk);) {
        for (uint32_t y = walk.part.y; y < walk.part.y + walk.part.height; y++) {
            const lzgif_rect row = {walk.part.x, y, walk.part.width, 1};
            if (!rect_contains(bounds, row)) {
                bounds = rect_union(
                    bounds, bounds_in_row(test, picture_at(a, 0, y), picture_at(b, 0, y), row));
            }
        }
    }
    return bounds;
}

lzgif_rect lzg_changed_rect(const lzg_picture *before, const lzg_picture *picture) {
    return bounds_of(differs, before, picture);
}

lzgif_rect lzg_vanishing_rect(const lzg_picture *picture, const lzg_picture *next) {
    return next != NULL && next->has_holes ? bounds_of(vanishes, picture, next) : (lzgif_rect){0};
}

static void set_plan(lzg_frame *frame, lzgif_rect rect, lzgif_disposal disposal) {
    frame->rect = rect_is_empty(rect) ? (lzgif_rect){0, 0, 1, 1} : rect;
    frame->disposal = rect_is_empty(rect) ? LZGIF_DISPOSE_KEEP : disposal;
}

void lzg_plan_changes(lzg_frame *frame, lzgif_rect changed, lzgif_rect vanishing) {
    /* Outside the first frame, some decoders would paint the background colour. */
    set_plan(frame, frame->is_first ? picture_rect(frame->before) : rect_union(changed, vanishing),
             rect_is_empty(vanishing) ? LZGIF_DISPOSE_KEEP : LZGIF_DISPOSE_CLEAR);
}

void lzg_plan_restoring(lzg_frame *frame, lzgif_rect changed) {
    set_plan(frame, changed, LZGIF_DISPOSE_RESTORE);
}

void lzg_plan_whole(lzg_frame *frame, const lzg_picture *next) {
    const bool clears = next != NULL && next->has_holes && !is_still(frame);
    set_plan(frame, picture_rect(frame->before), clears ? LZGIF_DISPOSE_CLEAR : LZGIF_DISPOSE_KEEP);
}

void lzg_plan_as_original(lzg_frame *frame) {
    const lzg_original *original = frame->source.picture->original;
    set_plan(frame, original->rect,
             original->disposal > LZGIF_DISPOSE_KEEP ? original->disposal : LZGIF_DISPOSE_KEEP);
}

lzg_picture *lzg_canvas_after(const lzg_frame *frame) {
    if (frame->is_whole) {
        return picture_share(frame->before);
    }
    if (frame->disposal == LZGIF_DISPOSE_CLEAR) {
        return lzg_picture_with_hole(frame->source.picture, frame->rect);
    }
    return picture_share(frame->disposal == LZGIF_DISPOSE_RESTORE ? frame->before
                                                                  : frame->source.picture);
}
