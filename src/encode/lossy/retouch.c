/* One palette cannot serve a whole colourful picture, but what stays still can be improved by the
 * palettes of later frames. A pixel that its frame had no close colour for is left on the source's
 * canvas as the nearest that there was. To the next frame it is then a change like any other. */
#include "base/compiler.h"
#include "encode/lossy/lossy.h"
#include "picture/changes.h"
#include "picture/copy.h"

enum {
    /* A match's distance is worth another try from this much plus so many times lambda. With
       less, the bytes grow faster than the score; with more, the top score falls. */
    ROUGH_FLOOR = 200,
    ROUGH_LAMBDAS = 4
};

static void mark_row(const lzg_lossy_task *task, lzgif_rect row, lzg_picture *picture) {
    const uint32_t y = row.y;
    uint32_t *marked = picture->pixels + y * picture->stride;
    const lzg_frame *frame = task->frame;
    lzg_nearest_fn *nearest = BEST_KERNEL(frame->before->resources, lzg_nearest);
    const uint32_t rough = saturate_u32(ROUGH_FLOOR + ROUGH_LAMBDAS * frame->source.lambda);
    const uint32_t *old = picture_at(frame->before, 0, y);
    const uint32_t *next = picture_at(frame->future[0].picture, 0, y);
    for (uint32_t x = row.x; x < row.x + row.width; x++) {
        if (marked[x] == old[x] || marked[x] != next[x]) {
            continue;
        }
        uint32_t matches[LANES];
        const uint32_t match =
            nearest(task->table, 0, 1, lzg_color_of(task->space, marked[x]), matches);
        if (match_distance(match) >= rough) {
            marked[x] = task->palette->colors.pixels[match_index(match)];
            picture->stamps[tile_at(picture, x, y)] = picture->stamp;
        }
    }
}

lzg_picture *lzg_mark_for_retouching(const lzg_lossy_task *task) {
    const lzg_frame *frame = task->frame;
    lzg_picture *marked = lzg_picture_copy(frame->source.picture);
    for (lzg_changes walk = changes_in(frame->before, frame->source.picture, frame->rect);
         marked != NULL && lzg_next_change(&walk);) {
        for (uint32_t y = walk.part.y; y < walk.part.y + walk.part.height; y++) {
            mark_row(task, (lzgif_rect){walk.part.x, y, walk.part.width, 1}, marked);
        }
    }
    return marked;
}
