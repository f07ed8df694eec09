/* A cell is ready to be judged once MEND_LAG has passed since it was drawn or the source moved
 * there. A tile's patch is audited when some of its cells become ready, and again whenever faint
 * changes of the source may have used up the slack that its last audit found.
 *
 * Invariants:
 * - The screen holds every frame that began MEND_LAG ago, and a frame paints no cell that it does
 *   not change. So a ready cell is as a decoder shows it.
 * - Which frames the screen holds depends on their times alone, never on the threads.
 * - A cell that cannot be put right is left alone after MOST_MENDS, so nothing shimmers for good.
 */
#include "encode/mend/mender.h"

#include "base/logarithm.h"
#include "base/rect.h"
#include "base/resources.h"
#include "encode/lookahead/tile.h"
#include "encode/mend/audit.h"
#include "lzw/runs.h"
#include "picture/changes.h"
#include "picture/copy.h"

enum {
    MOST_MENDS = 3,
    /* Of audits in one frame. Each finds far fewer faults than the last. */
    MOST_ROUNDS = 6,
    /* Two frames that differ by more than this cannot both be within 3 levels of a resting one. */
    REST_LEVELS = 6,
    /* A drift that uses up any slack. */
    ANY_SLACK = INT16_MAX,
    /* The `shifts` of a change that moves a cell's mean by a level in two channels. */
    REAL_SHIFT = 2 * CELL_AREA * CELL_AREA,
    /* The cells of a patch that are its tile's. */
    OWN_CELLS = 3 | 3 << PATCH_CELLS,
    ALL_CELLS = (1 << PATCH_CELLS * PATCH_CELLS) - 1
};

/* Of a patch's last audit. */
typedef struct patch_state {
    uint64_t time;
    int32_t slack; /* what is left of it, in LAB_UNITs */
} patch_state;

struct lzg_mender {
    lzg_audit audit;
    bool has_limited_colors;
    lzg_compare_fn *compare;
    lzg_picture *screen;      /* its stamps mean nothing */
    lzg_picture *last_source; /* with a reference */
    uint32_t columns;         /* of tiles */
    uint8_t *is_open;         /* for each tile: its patch may need an audit, now or later */
    patch_state *patches;     /* for each tile */
    uint64_t *ready_times;    /* for each cell */
    lzg_buffer faults;        /* of `fault`, for the present frame */
};

typedef struct fault {
    uint32_t column;
    uint32_t row;
} fault;

lzg_mender *lzg_mender_create(lzg_picture *shown, const lzg_color_space *space,
                              bool has_limited_colors) {
    const lzgif_resources *resources = shown->resources;
    const size_t tiles = tile_count(shown);
    lzg_mender *mender = lzg_allocate_zeroed(resources, 1, sizeof *mender);
    if (mender == NULL) {
        return NULL;
    }
    mender->compare = BEST_KERNEL(resources, lzg_compare);
    mender->screen = picture_copy(shown);
    mender->last_source = picture_share(shown);
    mender->columns = tiles_in(shown->width);
    mender->is_open = lzg_allocate_zeroed(resources, tiles, sizeof(uint8_t));
    mender->patches = lzg_allocate_zeroed(resources, tiles, sizeof(patch_state));
    mender->ready_times = lzg_allocate_zeroed(resources, tiles * TILE_CELLS, sizeof(uint64_t));
    mender->faults.resources = resources;
    if (mender->screen == NULL || mender->is_open == NULL || mender->patches == NULL ||
        mender->ready_times == NULL ||
        !lzg_picture_open(mender->screen, shown, picture_rect(shown))) {
        lzg_mender_destroy(mender);
        return NULL;
    }
    mender->audit.screen = mender->screen;
    mender->audit.space = space;
    mender->audit.nearest = BEST_KERNEL(resources, lzg_nearest);
    mender->has_limited_colors = has_limited_colors;
    return mender;
}

/* The transparent symbol's colour is TRANSPARENT_PIXEL. */
static void paint_row(uint32_t *restrict pixels, const uint8_t *symbols, size_t width,
                      const uint32_t *colors, uint32_t transparent) {
    for (size_t x = 0; x < width;) {
        x += transparent != NO_SYMBOL ? run_length(symbols + x, width - x, transparent) : 0;
        for (const size_t end = min_size(x + (size_t)4 * TILE_SIDE, width); x < end; x++) {
            const uint32_t color = colors[symbols[x]];
            pixels[x] = color | (pixels[x] & (0U - (color == TRANSPARENT_PIXEL)));
        }
    }
}

/* A caller who limits the colours does not want them to build up, so what is possible is judged by
 * the first palette. */
void lzg_mender_show(lzg_mender *mender, lzgif_rect rect, const uint8_t *symbols,
                     const lzg_frame_palette *palette) {
    lzg_audit *audit = &mender->audit;
    lzg_picture *screen = mender->screen;
    uint32_t colors[MAX_COLORS + 1];
    memcpy(colors, palette->colors.pixels, sizeof palette->colors.pixels);
    colors[palette->transparent] = TRANSPARENT_PIXEL;
    for (uint32_t y = rect.y; y < rect.y + rect.height; y++, symbols += rect.width) {
        paint_row(writable_at(screen, rect.x, y), symbols, rect.width, colors,
                  palette->transparent);
    }
    if (mender->has_limited_colors && audit->table.count == 0 && palette->colors.count > 0) {
        memcpy(audit->pixels, palette->colors.pixels, sizeof audit->pixels);
        lzg_color_table_fill(&audit->table, audit->space, audit->pixels, palette->colors.count);
    }
}

static uint64_t *ready_time_of(const lzg_mender *mender, uint32_t column, uint32_t row) {
    return &mender->ready_times[(size_t)row * 2 * mender->columns + column];
}

/* Of a tile's own cells. */
static uint64_t earliest_ready_time(const lzg_mender *mender, uint32_t column, uint32_t row) {
    const uint64_t *upper = ready_time_of(mender, 2 * column, 2 * row);
    const uint64_t *lower = ready_time_of(mender, 2 * column, 2 * row + 1);
    return min_u64(min_u64(upper[0], upper[1]), min_u64(lower[0], lower[1]));
}

/* Opens the patches that reach into a tile, and takes a drift off their slack. Drifts add up only
 * in the tile's own, since the others count their own. */
static void open_patches(const lzg_mender *mender, uint32_t column, uint32_t row, int32_t drift) {
    const size_t own = (size_t)row * mender->columns + column;
    const size_t above = row > 0 ? own - mender->columns : own;
    const size_t numbers[] = {own - (column > 0), above, above - (column > 0), own};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        int32_t *slack = &mender->patches[numbers[i]].slack;
        if (drift > *slack || i + 1 == COUNT_OF(numbers)) {
            *slack = max_i32(*slack - drift, -1);
        }
        mender->is_open[numbers[i]] = 1;
    }
}

/* A tile in which two pictures may differ. */
typedef struct changed_tile {
    const lzg_picture *pictures[2];
    uint32_t column;
    uint32_t row;
} changed_tile;

static lzg_difference difference_in(const lzg_mender *mender, const changed_tile *tile) {
    const lzgif_rect rect = tile_rect(tile->pictures[0], tile->column, tile->row);
    uint32_t spares[2][TILE_AREA];
    lzg_difference change;
    mender->compare(tile_in(tile->pictures[0], rect, spares[0]),
                    tile_in(tile->pictures[1], rect, spares[1]), &change);
    return change;
}

static uint64_t *ready_time_in(const lzg_mender *mender, const changed_tile *tile, uint32_t cell) {
    return ready_time_of(mender, 2 * tile->column + cell % 2, 2 * tile->row + cell / 2);
}

typedef void note_fn(const lzg_mender *mender, const lzg_mend_task *task, const changed_tile *tile);

static inline void for_each_change(const lzg_mender *mender, const lzg_mend_task *task,
                                   const lzg_picture *a, const lzg_picture *b, note_fn *note) {
    for (lzg_changes walk = changes_in(a, b, picture_rect(a)); lzg_next_change(&walk);) {
        changed_tile tile = {{a, b}, walk.part.x / TILE_SIDE, walk.part.y / TILE_SIDE};
        for (; tile.column < tiles_in(walk.part.x + walk.part.width); tile.column++) {
            note(mender, task, &tile);
        }
    }
}

static lzg_cell *record_in(const lzg_mend_task *task, const changed_tile *tile, uint32_t cell) {
    return cell_at(task->map, 2 * tile->column + cell % 2, 2 * tile->row + cell / 2);
}

static void note_drawing(const lzg_mender *mender, const lzg_mend_task *task,
                         const changed_tile *tile) {
    const lzg_difference change = difference_in(mender, tile);
    for (uint32_t cell = 0; cell < TILE_CELLS; cell++) {
        uint64_t *time = ready_time_in(mender, tile, cell);
        if (change.peaks[cell] > 0) {
            record_in(task, tile, cell)->is_optional =
                *time + MEND_LAG <= task->now && change.peaks[cell] <= REST_LEVELS;
            *time = task->now + MEND_LAG;
        }
    }
    open_patches(mender, tile->column, tile->row, 0);
}

/* How far a faint change may move a window's colour, in LAB_UNITs. A level is up to three quarters
 * of CIELAB's unit, and a window across cells also sees some of what does not shift their means. */
static int32_t drift_of(const lzg_difference *change, uint32_t cell) {
    return sqrt_fixed(change->shifts[cell] + 2 * change->squares[cell]) * LAB_UNIT * 3 / 4 /
           CELL_AREA;
}

/* A cell whose source really shifts, as in a slow fade, gets its tries anew. */
static void note_source(const lzg_mender *mender, const lzg_mend_task *task,
                        const changed_tile *tile) {
    if (earliest_ready_time(mender, tile->column, tile->row) > task->now) {
        return;
    }
    const lzg_difference change = difference_in(mender, tile);
    int32_t drift = 0;
    for (uint32_t cell = 0; cell < TILE_CELLS; cell++) {
        if (change.peaks[cell] > REST_LEVELS) {
            *ready_time_in(mender, tile, cell) = task->now + MEND_LAG;
        } else {
            drift = max_i32(drift, drift_of(&change, cell));
        }
        if (change.shifts[cell] >= REAL_SHIFT) {
            record_in(task, tile, cell)->mends = 0;
        }
    }
    const lzgif_rect rect = tile_rect(task->source, tile->column, tile->row);
    const bool may_show_ghosts = drift > 0 && lzg_is_one_color(task->source, rect);
    open_patches(mender, tile->column, tile->row, may_show_ghosts ? ANY_SLACK : drift);
}

static lzg_patch patch_of(const lzg_mender *mender, const lzg_mend_task *task, uint32_t column,
                          uint32_t row) {
    const uint64_t audited = mender->patches[(size_t)row * mender->columns + column].time;
    lzg_patch patch = {tile_rect(task->source, column, row), .ready = ALL_CELLS};
    const uint32_t left = patch.tile.x / CELL_SIDE;
    const uint32_t top = patch.tile.y / CELL_SIDE;
    for (uint32_t y = 0; y < min_u32(task->map->rect.height - top, PATCH_CELLS); y++) {
        for (uint32_t x = 0; x < min_u32(task->map->rect.width - left, PATCH_CELLS); x++) {
            const uint64_t time = *ready_time_of(mender, left + x, top + y);
            const uint32_t cell = 1U << (y * PATCH_CELLS + x);
            patch.ready ^= time > task->now ? cell : 0;
            if (time == task->now + MEND_LAG && cell_at(task->map, left + x, top + y)->mends > 0) {
                patch.mended |= cell;
            }
            patch.is_new |= time <= task->now && time > audited;
            patch.redrawn |= time > MEND_LAG && !mender->has_limited_colors ? cell : 0;
        }
    }
    return patch;
}

static bool check_tile(lzg_mender *mender, const lzg_mend_task *task, size_t number) {
    patch_state *state = &mender->patches[number];
    const uint32_t column = low_u32(number) % mender->columns;
    const uint32_t row = low_u32(number) / mender->columns;
    if (state->slack >= 0 && earliest_ready_time(mender, column, row) > task->now) {
        return true;
    }
    const lzg_patch patch = patch_of(mender, task, column, row);
    mender->is_open[number] = patch.ready != ALL_CELLS;
    if (((patch.ready | patch.mended) & OWN_CELLS) == 0) {
        state->slack = 0; /* it is audited anyway once it has a ready cell */
        return true;
    }
    if (!patch.is_new && state->slack >= 0) {
        return true;
    }
    const lzg_verdict verdict = lzg_audit_patch(&mender->audit, patch);
    *state = (patch_state){task->now, verdict.slack};
    bool has_memory = true;
    for (uint32_t cells = verdict.faults; cells != 0; cells &= cells - 1) {
        const fault found = {patch.tile.x / CELL_SIDE + trailing_zeros(cells) % PATCH_CELLS,
                             patch.tile.y / CELL_SIDE + trailing_zeros(cells) / PATCH_CELLS};
        has_memory = has_memory && lzg_buffer_append(&mender->faults, &found, sizeof found);
    }
    return has_memory;
}

static bool find_faults(lzg_mender *mender, const lzg_mend_task *task) {
    const uint8_t *is_open = mender->is_open;
    const size_t count = tile_count(task->source);
    bool has_memory = true;
    mender->audit.source = task->source;
    mender->audit.bound = task->bound;
    for (const uint8_t *due = memchr(is_open, 1, count); has_memory && due != NULL;
         due = memchr(due + 1, 1, bytes_between(due + 1, is_open + count))) {
        has_memory = check_tile(mender, task, bytes_between(is_open, due));
    }
    return has_memory;
}

/* Of the faults after the `known` ones, drops those that repeat another or have had all their
 * tries, and returns how many are left in all. A fault that is found soon after the cell's last
 * mending is a further try. */
static size_t count_tries(const lzg_mender *mender, const lzg_mend_task *task, size_t known) {
    fault *faults = buffer_items(&mender->faults);
    size_t count = known;
    for (size_t i = known; i < mender->faults.size / sizeof *faults; i++) {
        lzg_cell *cell = cell_at(task->map, faults[i].column, faults[i].row);
        uint64_t *ready_time = ready_time_of(mender, faults[i].column, faults[i].row);
        const bool is_soon = task->now < *ready_time + 2 * (uint64_t)MEND_LAG;
        const uint32_t tries = is_soon ? cell->mends : 0;
        if (*ready_time <= task->now && tries < MOST_MENDS) {
            cell->mends = low_u8(tries + 1);
            cell->is_optional = false;
            *ready_time = task->now + MEND_LAG;
            open_patches(mender, faults[i].column / 2, faults[i].row / 2, ANY_SLACK);
            faults[count++] = faults[i];
        }
    }
    return count;
}

/* Half way to the next pixel, if that differs only by noise. */
static uint32_t steadied(uint32_t pixel, uint32_t next) {
    const bool is_alike =
        next != TRANSPARENT_PIXEL && pixel_distance(pixel, next) <= 2 * REST_LEVELS;
    return is_alike ? (pixel | next) - ((pixel ^ next) >> 1 & 0x7F7F7F7FU) : pixel;
}

/* Replaces the picture with a copy whose faulty cells come from `other`. Holes stay holes. */
static bool replace_cells(lzg_picture **picture, const lzg_picture *other, const lzg_picture *next,
                          const lzg_buffer *list) {
    const fault *faults = buffer_items(list);
    lzg_picture *copy = picture_copy(*picture);
    if (copy == NULL) {
        return false;
    }
    for (size_t i = 0; i < list->size / sizeof *faults; i++) {
        const lzgif_rect cell = cell_rect(copy, faults[i].column, faults[i].row);
        if (!lzg_picture_open(copy, *picture, cell)) {
            lzg_picture_release(copy);
            return false;
        }
        for (uint32_t y = cell.y; y < cell.y + cell.height; y++) {
            for (uint32_t x = cell.x; x < cell.x + cell.width; x++) {
                uint32_t *pixel = writable_at(copy, x, y);
                *pixel = *pixel != TRANSPARENT_PIXEL
                             ? steadied(*picture_at(other, x, y), *picture_at(next, x, y))
                             : TRANSPARENT_PIXEL;
            }
        }
    }
    lzg_picture_release(*picture);
    *picture = copy;
    return true;
}

bool lzg_mend(lzg_mender *mender, lzg_mend_task *task) {
    for_each_change(mender, task, mender->last_source, task->source, note_source);
    lzg_picture_release(mender->last_source);
    mender->last_source = picture_share(task->source);
    /* Mending a cell can upset the dither of the windows that it shares with others. */
    lzg_buffer *faults = &mender->faults;
    faults->size = 0;
    for (size_t known = SIZE_MAX, round = 0; known != faults->size && round < MOST_ROUNDS;
         round++) {
        known = faults->size;
        if (!find_faults(mender, task)) {
            return false;
        }
        faults->size = count_tries(mender, task, known / sizeof(fault)) * sizeof(fault);
    }
    for_each_change(mender, task, task->before, task->target, note_drawing);
    return faults->size == 0 ||
           (replace_cells(&task->before, mender->screen, mender->screen, faults) &&
            (task->target == task->source ||
             replace_cells(&task->target, task->source, task->next, faults)));
}

bool lzg_mender_has_work(const lzg_mender *mender) {
    return memchr(mender->is_open, 1, tile_count(mender->screen)) != NULL;
}

const lzg_picture *lzg_mender_screen(const lzg_mender *mender) {
    return mender->screen;
}

void lzg_mender_destroy(lzg_mender *mender) {
    if (mender != NULL) {
        const lzgif_resources *resources = mender->faults.resources;
        lzg_picture_release(mender->screen);
        lzg_picture_release(mender->last_source);
        lzg_release(resources, mender->is_open);
        lzg_release(resources, mender->patches);
        lzg_release(resources, mender->ready_times);
        lzg_buffer_free(&mender->faults);
        lzg_release(resources, mender);
    }
}
