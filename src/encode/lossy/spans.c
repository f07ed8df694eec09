#include "encode/lossy/spans.h"

#include "picture/changes.h"

/* A narrower gap saves less than a span takes to begin. */
enum { LEAST_GAP = 32 };

size_t lzg_find_spans(const lzg_frame *frame, uint32_t y, lzg_span *spans) {
    const lzgif_rect row = {frame->rect.x, y, frame->rect.width, 1};
    size_t count = 0;
    uint32_t end = 0;
    for (lzg_changes walk = changes_in(frame->before, frame->source.picture, row);
         lzg_next_change(&walk);) {
        if (count == 0 || walk.part.x >= end + LEAST_GAP) {
            spans[count++].x = walk.part.x;
        }
        end = walk.part.x + walk.part.width;
        spans[count - 1].width = end - spans[count - 1].x;
    }
    return count;
}
