#include "encode/lossy/spans.h"

#include "picture/changes.h"

enum {
    /* Unchanged pixels on either side of a change, into which its strings may reach. */
    MARGIN = 40,
    /* A narrower gap saves less than a span takes to begin. */
    LEAST_GAP = 32
};

size_t lzg_find_spans(const lzg_frame *frame, uint32_t y, lzg_span *spans) {
    const lzgif_rect row = {frame->rect.x, y, frame->rect.width, 1};
    size_t count = 0;
    uint32_t end = 0;
    for (lzg_changes walk = changes_in(frame->before, frame->source.picture, row);
         lzg_next_change(&walk);) {
        const uint32_t start = max_u32(walk.part.x, row.x + MARGIN) - MARGIN;
        if (count == 0 || start >= end + LEAST_GAP) {
            spans[count++].x = start;
        }
        end = min_u32(walk.part.x + walk.part.width + MARGIN, row.x + row.width);
        spans[count - 1].width = end - spans[count - 1].x;
    }
    return count;
}
