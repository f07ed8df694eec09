/* What is drawn now is seen until it is drawn over. So each cell is followed through the frames
 * ahead, each weighed by the chance that the cell is left alone until then. The sum is how long it
 * will stay, and the cell aims at its mean over that time. Noise cancels in that mean, and in a
 * fade or a slow pan it leads by half the drift, which halves the error.
 *
 * A tile is then drawn if the error that this removes, over all that time, is worth its codes.
 * Otherwise it is held: it repeats the target before exactly, so later stages see no change.
 *
 * Invariants:
 * - A tile is compared with its last target, so a drift cannot add up unseen.
 * - A plain change, one that noise cannot explain, ends a mean and is always drawn. It comes
 *   neither early nor late. Transparency that comes or goes is such a change.
 */
#include "encode/lookahead/lookahead.h"

#include "base/logarithm.h"
#include "base/rect.h"
#include "base/resources.h"
#include "encode/lookahead/cover.h"
#include "encode/lookahead/tile.h"
#include "picture/changes.h"
#include "picture/copy.h"
#include "tuning/fitted.h"

enum {
    /* A certain chance, and the sum of a mean's weights. */
    WHOLE = 256,
    /* The length of a frame that has the usual delay. */
    USUAL_LENGTH = 256,
    /* More than any rectangle costs. */
    MUST_DRAW = 1 << 20,
    /* The search's squared error for a squared level of red, green or blue. */
    ERROR_OF_SQUARE = 16,
    /* A change that is as large as the tolerance, and one that no cell stays through. */
    EXCESS_UNIT = 16,
    MOST_EXCESS = 4 * EXCESS_UNIT,
    CELL_BYTES = CELL_AREA * sizeof(uint32_t)
};

/* What all tiles of a frame are weighed with. */
typedef struct analysis {
    const lzg_lookahead_task *task;
    lzg_lookahead *state;
    lzg_picture *target; /* null if that is the source */
    lzg_compare_fn *compare;
    int32_t lengths[MAX_LOOKAHEAD + 1];
    int32_t tail; /* how long a cell stays on, if it outlasts the last of those */
    int16_t longest_stay;
    int64_t cell_cost;
    int64_t excess_scale;             /* turns an error into an excess, times 2^24 */
    int32_t chances[MOST_EXCESS + 1]; /* of staying through each excess; half at the tolerance */
} analysis;

/* A tile's way through the frames ahead. */
typedef struct forecast {
    lzg_tile tiles[MAX_LOOKAHEAD + 1];
    uint32_t spares[MAX_LOOKAHEAD + 1][TILE_AREA];
    int32_t times[MAX_LOOKAHEAD + 1][TILE_CELLS]; /* for which each frame is likely to be shown */
    int32_t totals[TILE_CELLS];
    int32_t variations[TILE_CELLS]; /* 0 if all those frames are equal */
    int16_t stays[TILE_CELLS];
    size_t count;
} forecast;

static int64_t error_of(const lzg_difference *change, size_t cell) {
    return (int64_t)change->squares[cell] * ERROR_OF_SQUARE +
           (int64_t)(change->shifts[cell] / CELL_AREA) * SHIFT_WEIGHT;
}

static int16_t stay_of(int32_t time) {
    return low_i16(max_i32(log2_fixed(saturate_u32(time)) - log2_fixed(USUAL_LENGTH), 0));
}

static int64_t over_time(int64_t error, int32_t stay) {
    return error * exp2_fixed(WHOLE, stay * STAY_POWER / 256) / WHOLE;
}

static int32_t chance_through(const analysis *work, const lzg_difference *change, size_t cell) {
    const int64_t excess = error_of(change, cell) * work->excess_scale >> 24;
    return change->peaks[cell] >= PLAIN_CHANGE ? 0 : work->chances[min_i64(excess, MOST_EXCESS)];
}

static void follow_tile(const analysis *work, lzgif_rect rect, forecast *ahead) {
    const lzg_source_frame *frames = work->task->frames;
    int32_t chances[TILE_CELLS];
    int32_t limits[TILE_CELLS];
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        chances[cell] = limits[cell] = WHOLE;
        ahead->times[0][cell] = ahead->totals[cell] = work->lengths[0];
        ahead->variations[cell] = 0;
    }
    size_t n = 1;
    for (int32_t alive = 1; n < work->task->count && alive != 0; n++) {
        ahead->tiles[n] = ahead->tiles[n - 1];
        if (stamp_at(frames[n].picture, rect.x, rect.y) !=
            stamp_at(frames[n - 1].picture, rect.x, rect.y)) {
            lzg_difference change;
            ahead->tiles[n] = tile_in(frames[n].picture, rect, ahead->spares[n]);
            work->compare(ahead->tiles[0], ahead->tiles[n], &change);
            for (size_t cell = 0; cell < TILE_CELLS; cell++) {
                limits[cell] = chances[cell] > 0 ? chance_through(work, &change, cell) : 0;
                ahead->variations[cell] |= limits[cell] > 0 ? change.peaks[cell] : 0;
            }
        }
        alive = 0;
        for (size_t cell = 0; cell < TILE_CELLS; cell++) {
            chances[cell] = min_i32(chances[cell] * SURVIVAL / WHOLE, limits[cell]);
            ahead->times[n][cell] = chances[cell] * work->lengths[n] / WHOLE;
            ahead->totals[cell] += ahead->times[n][cell];
            alive |= chances[cell];
        }
    }
    ahead->count = n;
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        ahead->stays[cell] = stay_of(ahead->totals[cell] + chances[cell] * work->tail / WHOLE);
    }
}

static void load_cell(lzg_tile tile, size_t cell, uint8_t bytes[CELL_BYTES]) {
    const uint32_t *first = tile.pixels + cell_offset(cell, tile.stride);
    for (size_t y = 0; y < CELL_SIDE; y++) {
        memcpy(bytes + y * CELL_SIDE * sizeof *first, first + y * tile.stride,
               CELL_SIDE * sizeof *first);
    }
}

static void store_cell(const uint8_t bytes[CELL_BYTES], size_t cell, uint32_t tile[TILE_AREA]) {
    uint32_t *first = tile + cell_offset(cell, TILE_SIDE);
    for (size_t y = 0; y < CELL_SIDE; y++) {
        memcpy(first + y * TILE_SIDE, bytes + y * CELL_SIDE * sizeof *first,
               CELL_SIDE * sizeof *first);
    }
}

static void take_mean(const forecast *ahead, size_t cell, uint32_t tile[TILE_AREA]) {
    const int64_t scale = ((int64_t)WHOLE << 24) / ahead->totals[cell] + 1;
    uint16_t sums[CELL_BYTES] = {0};
    uint8_t bytes[CELL_BYTES];
    int32_t time = 0;
    for (uint32_t n = 0, given = 0; n < ahead->count && given < WHOLE; n++) {
        time += ahead->times[n][cell];
        const uint16_t weight = low_u16(saturate_u32(time * scale >> 24) - given);
        given += weight;
        load_cell(ahead->tiles[n], cell, bytes);
        for (size_t i = 0; i < CELL_BYTES; i++) {
            sums[i] = low_u16(sums[i] + (uint32_t)weight * bytes[i]);
        }
    }
    for (size_t i = 0; i < CELL_BYTES; i++) {
        bytes[i] = low_u8(low_u16(sums[i] + WHOLE / 2U) / WHOLE);
    }
    store_cell(bytes, cell, tile);
}

/* Cells past the picture's edge have no record. */
static void record_stays(const lzg_cell_map *map, lzgif_rect rect, const forecast *ahead) {
    const lzgif_rect cells = cells_of(rect);
    for (uint32_t row = 0; row < cells.height; row++) {
        for (uint32_t column = 0; column < cells.width; column++) {
            lzg_cell *cell = cell_at(map, cells.x + column, cells.y + row);
            cell->stay = ahead->stays[2 * row + column];
            cell->mends = 0;
            cell->is_optional = false;
        }
    }
}

static bool has_plain_change(const lzg_difference *change) {
    return max_i32(max_i32(change->peaks[0], change->peaks[1]),
                   max_i32(change->peaks[2], change->peaks[3])) >= PLAIN_CHANGE;
}

static bool may_pay(const analysis *work, const lzg_difference *change) {
    int64_t error = 0;
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        error += error_of(change, cell);
    }
    if (work->target == NULL) {
        return error > 0;
    }
    return has_plain_change(change) ||
           over_time(error, work->longest_stay) > TILE_CELLS * work->cell_cost;
}

/* Returns whether any cell's mean differs from the tile as it is now. */
static bool take_means(const forecast *ahead, uint32_t tile[TILE_AREA]) {
    bool varies = false;
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        if (ahead->variations[cell] != 0) {
            take_mean(ahead, cell, tile);
            varies = true;
        }
    }
    return varies;
}

/* Puts the tile's mean into the target, and returns what drawing it gains beyond its codes. A cell
 * that gains little is held, which saves a part of them. */
static int64_t aim_at_mean(const analysis *work, const forecast *ahead, lzgif_rect rect,
                           lzg_tile held, const lzg_difference *raw) {
    const int64_t least = work->cell_cost * HELD_CELL_SHARE / 256;
    uint32_t mean[TILE_AREA];
    lzg_difference change = *raw;
    lzg_load_tile(mean, work->task->frames->picture, rect);
    if (take_means(ahead, mean) && held.pixels != NULL) {
        work->compare((lzg_tile){mean, TILE_SIDE}, held, &change);
    }
    int64_t gain = -TILE_CELLS * work->cell_cost;
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        const bool is_plain = raw->peaks[cell] >= PLAIN_CHANGE;
        const int64_t own = is_plain ? MUST_DRAW * (int64_t)work->task->lambda
                                     : over_time(error_of(&change, cell), ahead->stays[cell]);
        if (own < least && held.pixels != NULL) {
            uint8_t bytes[CELL_BYTES];
            load_cell(held, cell, bytes);
            store_cell(bytes, cell, mean);
        }
        gain += max_i64(own, least);
    }
    lzg_store_tile(mean, work->target, rect);
    return gain;
}

/* Returns the profit of drawing the tile, in codes. */
static int32_t weigh_tile(const analysis *work, lzgif_rect rect) {
    const lzg_lookahead_task *task = work->task;
    uint32_t spare[TILE_AREA];
    forecast ahead;
    lzg_tile held = {0};
    lzg_difference change = {.squares = {1}, .peaks = {UINT8_MAX, UINT8_MAX, UINT8_MAX, UINT8_MAX}};
    ahead.tiles[0] = tile_in(task->frames->picture, rect, ahead.spares[0]);
    if (task->held != NULL) {
        held = tile_in(task->held, rect, spare);
        work->compare(ahead.tiles[0], held, &change);
    }
    if (!may_pay(work, &change)) {
        return 0;
    }
    follow_tile(work, rect, &ahead);
    record_stays(&work->state->map, rect, &ahead);
    const int64_t gain =
        work->target != NULL ? aim_at_mean(work, &ahead, rect, held, &change) : INT64_MAX;
    const int64_t most = MUST_DRAW * (int64_t)task->lambda / 2;
    return gain <= 0 ? 0 : gain >= most ? MUST_DRAW : saturate_i32(gain / task->lambda) + 1;
}

/* A tile that has not changed since it was found not to pay is not weighed again. False if out of
 * memory. */
static bool weigh_changes(const analysis *work) {
    const lzg_picture *source = work->task->frames->picture;
    const uint32_t columns = tiles_in(source->width);
    memset(work->state->profits, 0, tile_count(source) * sizeof(int32_t));
    for (uint32_t row = 0; row < tiles_in(source->height); row++) {
        const uint32_t *stamps = source->bands[row]->stamps;
        uint32_t *judged = work->state->judged + (size_t)row * columns;
        int32_t *profits = work->state->profits + (size_t)row * columns;
        if (memcmp(stamps, judged, columns * sizeof *stamps) == 0) {
            continue;
        }
        if (work->target != NULL && !lzg_picture_renew_band(work->target, row)) {
            return false;
        }
        for (uint32_t column = 0; column < columns; column++) {
            if (stamps[column] != judged[column]) {
                profits[column] = weigh_tile(work, tile_rect(source, column, row));
                judged[column] = profits[column] == 0 ? stamps[column] : 0;
            }
        }
    }
    return true;
}

static void hold_the_rest(const analysis *work, const lzg_profits *profits, lzgif_rect cover) {
    lzg_picture *target = work->target;
    const lzg_picture *held = work->task->held;
    for (uint32_t row = 0; row < profits->rows; row++) {
        if (target->bands[row] == held->bands[row]) {
            continue;
        }
        const size_t first = (size_t)row * profits->columns;
        const uint32_t width = row - cover.y < cover.height ? cover.width : 0;
        uint32_t *stamps = target->bands[row]->stamps;
        bool draws_any = false;
        for (uint32_t column = 0; column < profits->columns; column++) {
            const bool is_drawn = (profits->tiles[first + column] > 0) & (column - cover.x < width);
            const bool is_spoilt = !is_drawn & (stamps[column] == target->stamp);
            stamps[column] = is_spoilt ? NO_STAMP : stamps[column];
            draws_any |= is_drawn;
        }
        if (draws_any) {
            lzg_picture_fill_band(target, held, row);
        } else {
            lzg_picture_share_band(target, row, held->bands[row]);
        }
    }
}

/* Returns the target with a reference, or null if out of memory. It takes over that of
 * `work->target`. */
static lzg_picture *draw_or_hold(const analysis *work) {
    const lzg_lookahead_task *task = work->task;
    lzg_picture *source = task->frames->picture;
    const lzg_profits profits = {work->state->profits, tiles_in(source->width),
                                 tiles_in(source->height)};
    if (!weigh_changes(work)) {
        lzg_picture_release(work->target);
        return NULL;
    }
    if (work->target == NULL) {
        return picture_share(source);
    }
    const lzgif_rect cover = lzg_choose_cover(&profits);
    if (rect_is_empty(cover)) {
        lzg_picture_release(work->target);
        return picture_share(task->held);
    }
    if (task->held != NULL) {
        hold_the_rest(work, &profits, cover);
    }
    lzg_adopt_stamps(work->target, source, cover);
    return work->target;
}

/* Texture looks at a cell's neighbours, so all are measured first. */
void lzg_record_texture(lzg_lookahead *state, const lzg_picture *target,
                        const lzg_picture *recorded) {
    const lzgif_rect whole = picture_rect(target);
    if (recorded == NULL) {
        lzg_measure_cells(&state->map, state->moments, target, whole);
        lzg_judge_texture(&state->map, state->moments, whole);
        return;
    }
    for (lzg_changes walk = changes_in(recorded, target, whole); lzg_next_change(&walk);) {
        lzg_measure_cells(&state->map, state->moments, target, walk.part);
    }
    for (lzg_changes walk = changes_in(recorded, target, whole); lzg_next_change(&walk);) {
        lzg_judge_texture(&state->map, state->moments, walk.part);
    }
}

/* No frame counts for more than can be seen ahead. */
static int32_t length_of(const lzg_source_frame *frame, uint64_t usual_delay) {
    return low_u16(min_u64(USUAL_LENGTH * max_u64(frame->delay, 1) / max_u64(usual_delay, 1),
                           (uint64_t)USUAL_LENGTH * MAX_LOOKAHEAD));
}

static void start_analysis(analysis *work) {
    const lzg_lookahead_task *task = work->task;
    ASSERT(task->count <= COUNT_OF(work->lengths));
    work->tail = task->has_more ? USUAL_LENGTH * STAY_TAIL : 0;
    int32_t time = 0;
    int32_t chance = WHOLE;
    for (size_t n = 0; n < task->count; n++, chance = chance * SURVIVAL / WHOLE) {
        work->lengths[n] = max_i32(length_of(&task->frames[n], task->usual_delay), 1);
        time += chance * (work->lengths[n] + (n + 1 == task->count ? work->tail : 0)) / WHOLE;
    }
    work->longest_stay = stay_of(time);
    work->cell_cost = (int64_t)task->lambda * CELL_CODES / 16;
    work->excess_scale =
        ((int64_t)EXCESS_UNIT << 24) / (work->cell_cost * STAY_TOLERANCE / 256 + 1);
    for (int32_t excess = 0; excess < MOST_EXCESS; excess++) {
        const int32_t unit = EXCESS_UNIT * EXCESS_UNIT;
        work->chances[excess] = WHOLE * unit / (unit + excess * excess);
    }
    work->compare = BEST_KERNEL(task->frames->picture->resources, lzg_compare);
}

/* A cell that an exact frame left, and that has not changed since, is taken to stay. */
static bool start_records(lzg_lookahead *state, const lzg_picture *source, int16_t stay) {
    const lzgif_resources *resources = source->resources;
    const lzgif_rect cells = cells_of(picture_rect(source));
    *state = (lzg_lookahead){
        .map = {lzg_allocate(resources, rect_area(cells), sizeof(lzg_cell)), cells},
        .moments = lzg_allocate(resources, rect_area(cells), sizeof(lzg_moments)),
        .profits = lzg_allocate(resources, tile_count(source), sizeof(int32_t)),
        .judged = lzg_allocate_zeroed(resources, tile_count(source), sizeof(uint32_t)),
    };
    for (size_t i = 0; state->map.cells != NULL && i < rect_area(cells); i++) {
        state->map.cells[i] = (lzg_cell){.stay = stay};
    }
    return state->map.cells != NULL && state->moments != NULL && state->profits != NULL &&
           state->judged != NULL;
}

lzg_picture *lzg_look_ahead(lzg_lookahead *state, const lzg_lookahead_task *task) {
    const lzg_picture *source = task->frames->picture;
    const bool is_new = state->map.cells == NULL;
    analysis work = {task, .state = state};
    start_analysis(&work);
    if (is_new && !start_records(state, source, work.longest_stay)) {
        return NULL;
    }
    if (task->denoises) {
        work.target = lzg_picture_new(source->pool, task->held, false);
        if (work.target == NULL) {
            return NULL;
        }
        work.target->has_holes = source->has_holes;
    }
    lzg_picture *target = draw_or_hold(&work);
    if (target != NULL) {
        lzg_record_texture(state, target, is_new ? NULL : task->held);
    }
    return target;
}

void lzg_lookahead_free(lzg_lookahead *state, const lzgif_resources *resources) {
    lzg_release(resources, state->map.cells);
    lzg_release(resources, state->moments);
    lzg_release(resources, state->profits);
    lzg_release(resources, state->judged);
}
