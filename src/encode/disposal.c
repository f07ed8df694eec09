/* A disposal takes a frame's whole rectangle. So a frame that draws a still figure beside a moving
 * part clears both, and the next frame is caught in the same way. Restoring escapes that once the
 * figure is on the canvas alone. Where it never is, a frame is split: the first half draws and is
 * kept, and the second draws nothing and clears only what vanishes.
 *
 * This is a Viterbi search with the canvas as its state. For each kind of move it keeps the
 * cheapest path that ends in one, and in the end it takes the first move of the cheapest path.
 *
 * Invariant: a path's canvas is transparent wherever the next picture is. */
#include "encode/disposal.h"

#include "base/rect.h"
#include "encode/plan.h"
#include "lzw/runs.h"
#include "picture/changes.h"

enum {
    /* Of 256. Scattered changes cost more than they count for, and restoring leaves more. */
    RESTORE_DOUBT = 16,
    /* A split pays by the next frame, and a restore has shown its drift within a few. */
    HORIZON = 5,
    /* A changed pixel that is unlike its neighbour, in a picture of usual detail. */
    EDGES_PER_CODE = 3,
    /* Well above a frame's headers, so that a small gain does not change the number of frames. */
    SPLIT_CODES = 200
};

typedef struct path {
    lzg_picture *canvas; /* with a reference; null if there is no such path */
    uint64_t codes;
    lzg_move first_move;
} path;

/* One frame's part of the search. */
typedef struct step {
    const lzg_disposal_task *task;
    size_t number;
    const lzg_picture *next; /* null at the horizon */
    lzgif_rect vanishing;
    path ends[MOVES];
    bool lacks_memory;
} step;

static uint64_t count_edges(const lzg_frame *frame) {
    uint64_t edges = 0;
    for (uint32_t y = frame->rect.y; y < frame->rect.y + frame->rect.height; y++) {
        const uint32_t *old = picture_at(frame->before, frame->rect.x, y);
        const uint32_t *pixels = picture_at(frame->source.picture, frame->rect.x, y);
        uint32_t in_row = pixels[0] != old[0];
        for (size_t x = 1; x < frame->rect.width; x++) {
            in_row += (pixels[x] != old[x]) &
                      ((pixels[x] != pixels[x - 1]) | (pixels[x - 1] == old[x - 1]));
        }
        edges += in_row;
    }
    return edges;
}

static void offer(step *now, const path *from, lzg_move move, const lzg_frame *plan,
                  uint64_t codes) {
    path *end = &now->ends[move];
    codes += from->codes + codes_of_run(rect_area(plan->rect));
    if (end->canvas == NULL || codes < end->codes) {
        lzg_picture_release(end->canvas);
        *end = (path){lzg_canvas_after(plan), codes, now->number == 0 ? move : from->first_move};
        now->lacks_memory |= end->canvas == NULL;
    }
}

/* A lossy frame gains from pixels that are merely alike, which a count of changes does not see. */
static bool may_restore(const step *now, const lzg_frame *plan) {
    if (plan->is_first || now->next == NULL) {
        return false;
    }
    const bool may_pay = plan->disposal == LZGIF_DISPOSE_CLEAR ||
                         (!now->task->is_lossy &&
                          lzg_count_changes(plan->before, now->next, plan->rect) <
                              lzg_count_changes(plan->source.picture, now->next, plan->rect));
    return may_pay && rect_is_empty(lzg_vanishing_rect(plan->before, now->next));
}

static bool may_split(const step *now, const lzg_frame *plan) {
    return now->task->may_split && plan->source.delay >= 2 * (uint64_t)GIF_MIN_DELAY &&
           !rect_is_empty(now->vanishing) && !rect_contains(now->vanishing, plan->rect);
}

static void extend(step *now, const path *from) {
    lzg_frame plan = {.before = from->canvas,
                      .source = now->task->frames[now->number],
                      .is_first = now->task->is_first && now->number == 0};
    const lzgif_rect changed = lzg_changed_rect(plan.before, plan.source.picture);
    lzg_plan_changes(&plan, changed, now->vanishing);
    const bool restores = may_restore(now, &plan);
    const bool splits = may_split(now, &plan);
    const bool has_choice = now->number > 0 || restores || splits;
    const uint64_t codes = has_choice ? count_edges(&plan) / EDGES_PER_CODE : 0;
    offer(now, from, MOVE_COVER, &plan, codes);
    if (restores) {
        lzg_plan_restoring(&plan, changed);
        offer(now, from, MOVE_RESTORE, &plan, codes + codes * RESTORE_DOUBT / 256);
    }
    if (splits) {
        plan.rect = now->vanishing;
        plan.disposal = LZGIF_DISPOSE_CLEAR;
        offer(now, from, MOVE_SPLIT, &plan, codes + codes_of_run(rect_area(changed)) + SPLIT_CODES);
    }
}

static void release_paths(const path paths[MOVES]) {
    for (size_t i = 0; i < MOVES; i++) {
        lzg_picture_release(paths[i].canvas);
    }
}

/* Replaces the paths with ones that are a frame longer. */
static bool advance(const lzg_disposal_task *task, size_t number, size_t count, path paths[MOVES]) {
    step now = {task, number, .next = number + 1 < count ? task->frames[number + 1].picture : NULL};
    now.vanishing = lzg_vanishing_rect(task->frames[number].picture, now.next);
    for (size_t i = 0; i < MOVES; i++) {
        if (paths[i].canvas != NULL) {
            extend(&now, &paths[i]);
        }
    }
    release_paths(paths);
    memcpy(paths, now.ends, sizeof now.ends);
    return !now.lacks_memory;
}

/* There is always a path that ends by covering. */
static bool agree_on_first_move(const path paths[MOVES]) {
    bool agree = true;
    for (size_t i = 0; i < MOVES; i++) {
        agree &= paths[i].canvas == NULL || paths[i].first_move == paths[MOVE_COVER].first_move;
    }
    return agree;
}

bool lzg_choose_move(const lzg_disposal_task *task, lzg_move *move) {
    const size_t count = min_size(task->count, HORIZON);
    path paths[MOVES] = {{.canvas = picture_share(task->before)}};
    bool has_memory = advance(task, 0, count, paths);
    for (size_t number = 1; has_memory && !agree_on_first_move(paths); number++) {
        has_memory = advance(task, number, count, paths);
    }
    *move = paths[MOVE_COVER].first_move;
    release_paths(paths);
    return has_memory;
}
