/* What is drawn now is seen until it is drawn over. So each tile aims at its mean over the frames
 * ahead, each weighed by the chance that the tile is left alone until then. Noise cancels in that
 * mean, and in a fade or a slow pan it leads by half the drift, which halves the error.
 *
 * A tile is then drawn if the error that this removes, over all that time, is worth its codes.
 * Otherwise it is held: it repeats the picture before exactly, so later stages see no change.
 *
 * Invariants:
 * - A tile is compared with what was last drawn there, so a drift cannot add up unseen.
 * - A plain change, one that noise cannot explain, ends a mean and is always drawn. It comes
 *   neither early nor late. Transparency that comes or goes is such a change.
 */
#include "encode/denoise/denoise.h"

#include "base/logarithm.h"
#include "base/rect.h"
#include "base/resources.h"
#include "encode/denoise/cover.h"
#include "encode/denoise/tile.h"
#include "picture/changes.h"
#include "picture/copy.h"

enum {
    /* The weights of a mean add up to this. */
    WHOLE = 256,
    /* More than any rectangle costs. */
    MUST_DRAW = 1 << 20,
    /* A search's squared error for each 16 squared levels of red, green and blue. */
    ERROR_OF_SQUARES = 256
};

/* Fitted together, as docs/encoder.md describes. Shares are of 256. */
enum {
    /* Levels in one channel of one pixel. Codec noise around text stays under it. */
    PLAIN_CHANGE = 40,
    /* The codes that drawing a smooth tile takes, in 16ths, and their growth with its texture. */
    TILE_CODES = 96,
    TEXTURE_FLOOR = 9433,
    TEXTURE_POWER = 55,
    /* A shift of a tile's mean shows as a block, so it counts this many 16ths more. */
    SHIFT_WEIGHT = 32,
    /* The share of its cost in error at which a tile is as likely to stay as not. */
    STAY_TOLERANCE = 250,
    /* Even a still tile may be drawn again in any frame. */
    STAY_CHANCE = 220,
    /* A gain grows with this power of the time for which it lasts. */
    TIME_POWER = 138
};

/* A tile's way through the frames ahead. */
typedef struct outlook {
    int32_t times[MAX_DENOISE_AHEAD + 1]; /* for which each is likely to be stood for */
    size_t count;
    int32_t time; /* in all, in USUAL_LENGTHs */
    bool varies;
} outlook;

typedef struct denoiser {
    const lzg_denoise_task *task;
    int32_t lengths[MAX_DENOISE_AHEAD + 1];
    int32_t longest_time;
    lzg_picture *result;
    lzg_denoiser *state;
    lzg_compare_fn *compare;
} denoiser;

/* A whole tile is compared where it stands. */
static lzg_tile_difference compare(const denoiser *work, const lzg_tile *tile,
                                   const lzg_picture *picture, lzgif_rect rect) {
    lzg_tile_difference change;
    if (rect_area(rect) == TILE_AREA) {
        work->compare(tile, picture_at(picture, rect.x, rect.y), picture->stride, &change);
    } else {
        lzg_tile other;
        lzg_tile_load(&other, picture, rect);
        work->compare(tile, other.pixels, TILE_SIDE, &change);
    }
    return change;
}

static int64_t error_of(lzg_tile_difference change) {
    return (change.squares + (int64_t)change.shift * SHIFT_WEIGHT / 16) * ERROR_OF_SQUARES / 16;
}

static int64_t cost_of_drawing(const lzg_tile *tile, int32_t lambda) {
    const int32_t level = log2_fixed(saturate_u32(TEXTURE_FLOOR + lzg_tile_texture(tile))) -
                          log2_fixed(TEXTURE_FLOOR);
    return (int64_t)lambda * exp2_fixed(TILE_CODES, level * TEXTURE_POWER / 256) / 16;
}

static int64_t over_time(int64_t error, int32_t time) {
    const int32_t level = log2_fixed(saturate_u32(time)) - log2_fixed(USUAL_LENGTH);
    return error * exp2_fixed(256, max_i32(level, 0) * TIME_POWER / 256) / 256;
}

static outlook look_ahead(const denoiser *work, const lzg_tile *tile, lzgif_rect rect,
                          int64_t cost) {
    const int64_t tolerance = cost * STAY_TOLERANCE / 256 + 1;
    const size_t number = tile_at(work->result, rect.x, rect.y);
    const lzg_source_frame *frames = work->task->frames;
    outlook ahead = {.times[0] = work->lengths[0], .count = 1, .time = work->lengths[0]};
    lzg_tile_difference change = {0};
    for (int32_t chance = 256; ahead.count < work->task->count; ahead.count++) {
        const lzg_picture *later = frames[ahead.count].picture;
        if (later->stamps[number] != frames[ahead.count - 1].picture->stamps[number]) {
            change = compare(work, tile, later, rect);
        }
        const int32_t excess = saturate_i32(16 * error_of(change) / tolerance);
        if (change.peak >= PLAIN_CHANGE || excess > 4 * 16) {
            break;
        }
        chance = min_i32(chance * STAY_CHANCE / 256, 256 * 256 / (256 + excess * excess));
        ahead.times[ahead.count] = chance * work->lengths[ahead.count] / 256;
        ahead.time += ahead.times[ahead.count];
        ahead.varies |= change.peak > 0;
    }
    return ahead;
}

static void take_mean(const denoiser *work, const outlook *ahead, lzgif_rect rect, lzg_tile *tile) {
    uint16_t sums[TILE_BYTES] = {0};
    int32_t time = 0;
    int32_t given = 0;
    for (size_t n = 0; n < ahead->count; n++) {
        time += ahead->times[n];
        const uint16_t weight = low_u16(saturate_u32(time * WHOLE / ahead->time - given));
        given += weight;
        if (n > 0) {
            lzg_tile_load(tile, work->task->frames[n].picture, rect);
        }
        for (size_t i = 0; i < TILE_BYTES; i++) {
            sums[i] = low_u16(sums[i] + (uint32_t)weight * tile->bytes[i]);
        }
    }
    for (size_t i = 0; i < TILE_BYTES; i++) {
        tile->bytes[i] = low_u8(low_u16(sums[i] + WHOLE / 2U) / WHOLE);
    }
}

/* Returns the profit of drawing the tile, in codes. If there is any, the result has the tile. */
static int32_t weigh_tile(const denoiser *work, lzgif_rect rect) {
    const lzg_denoise_task *task = work->task;
    lzg_tile tile;
    lzg_tile_load(&tile, task->frames[0].picture, rect);
    lzg_tile_difference change = task->held != NULL ? compare(work, &tile, task->held, rect)
                                                    : (lzg_tile_difference){.peak = UINT8_MAX};
    if (change.peak == 0) {
        return 0;
    }
    const bool is_plain = change.peak >= PLAIN_CHANGE;
    const int64_t cost = cost_of_drawing(&tile, task->lambda);
    if (!is_plain && over_time(error_of(change), work->longest_time) <= cost) {
        return 0;
    }
    const outlook ahead = look_ahead(work, &tile, rect, cost);
    if (ahead.varies) {
        take_mean(work, &ahead, rect, &tile);
        change = is_plain ? change : compare(work, &tile, task->held, rect);
    }
    lzg_tile_store(&tile, work->result, rect);
    if (is_plain) {
        return MUST_DRAW;
    }
    const int64_t gain = over_time(error_of(change), ahead.time);
    return gain > cost ? saturate_i32(min_i64((gain - cost) / task->lambda + 1, MUST_DRAW)) : 0;
}

static void hold_the_rest(const denoiser *work, const lzg_profits *profits, lzgif_rect cover) {
    lzg_picture *result = work->result;
    for (uint32_t row = 0; row < profits->rows; row++) {
        const size_t first = (size_t)row * profits->columns;
        const uint32_t width = row - cover.y < cover.height ? cover.width : 0;
        uint32_t *stamps = result->stamps + first;
        for (uint32_t column = 0; column < profits->columns; column++) {
            const bool is_drawn = (profits->tiles[first + column] > 0) & (column - cover.x < width);
            const bool is_spoilt = !is_drawn & (stamps[column] == result->stamp);
            stamps[column] = is_spoilt ? NO_STAMP : stamps[column];
        }
    }
    lzg_picture_fill_from(result, work->task->held);
}

/* A tile that has not changed since it was found not to pay is not weighed again. */
static void weigh_changes(const denoiser *work) {
    const lzg_picture *source = work->task->frames[0].picture;
    lzg_denoiser *state = work->state;
    lzg_changes walk = changes_in(source, source, picture_rect(source));
    walk.stamps[1] = state->judged;
    memset(state->profits, 0, tile_count(source) * sizeof *state->profits);
    while (lzg_next_change(&walk)) {
        for (uint32_t x = walk.part.x; x < walk.part.x + walk.part.width; x += TILE_SIDE) {
            const size_t number = tile_at(source, x, walk.part.y);
            state->profits[number] =
                weigh_tile(work, tile_rect(source, x / TILE_SIDE, walk.part.y / TILE_SIDE));
            state->judged[number] = state->profits[number] == 0 ? source->stamps[number] : 0;
        }
    }
}

/* Fills the result, and returns whether it is worth a frame. */
static bool draw_or_hold(const denoiser *work) {
    const lzg_picture *picture = work->result;
    const lzg_profits profits = {work->state->profits, tiles_in(picture->width),
                                 tiles_in(picture->height)};
    weigh_changes(work);
    const lzgif_rect cover = lzg_choose_cover(&profits);
    if (!rect_is_empty(cover) && work->task->held != NULL) {
        hold_the_rest(work, &profits, cover);
    }
    return !rect_is_empty(cover);
}

static bool make_room(lzg_denoiser *state, const lzg_picture *source) {
    if (state->profits == NULL) {
        state->profits = lzg_allocate(source->resources, tile_count(source), sizeof(int32_t));
        state->judged =
            lzg_allocate_zeroed(source->resources, tile_count(source), sizeof(uint32_t));
    }
    return state->profits != NULL && state->judged != NULL;
}

lzg_picture *lzg_denoise(lzg_denoiser *state, const lzg_denoise_task *task) {
    const lzg_picture *source = task->frames[0].picture;
    denoiser work = {task, .state = state, .compare = BEST_KERNEL(source->resources, lzg_compare)};
    work.result = make_room(state, source) ? lzg_picture_new(source->pool, false) : NULL;
    if (work.result == NULL) {
        return NULL;
    }
    work.result->has_holes = source->has_holes;
    ASSERT(task->count <= COUNT_OF(work.lengths));
    for (size_t i = 0; i < task->count; i++) {
        work.lengths[i] = length_of(&task->frames[i], task->usual_delay);
        work.longest_time += work.lengths[i];
    }
    if (draw_or_hold(&work)) {
        return work.result;
    }
    lzg_picture_release(work.result);
    return picture_share(task->held);
}

void lzg_denoiser_free(lzg_denoiser *state, const lzgif_resources *resources) {
    lzg_release(resources, state->profits);
    lzg_release(resources, state->judged);
}
