/* Two things set the weight of an error.
 *
 * Masking: texture hides errors. Sharp marks on a flat ground, such as text, have a high variance
 * too but hide nothing, so masking fades as the share of exactly flat pixels grows.
 *
 * Persistence: where the source hardly changes, later frames will leave a pixel transparent, so
 * its error is seen for longer and is worth more bits now.
 */
#include "encode/lossy/weights.h"

#include "base/logarithm.h"

enum {
    ONE = 256,
    /* The most that a 16-bit share can hold. */
    MAX_DITHER = 2 * ONE - 1,
    /* Pixels vary within three cells each way, and cells' means within five. */
    NEAR_AREA = 9 * CELL_AREA,
    FAR_SIDE = 5,
    FAR_AREA = FAR_SIDE * FAR_SIDE * CELL_AREA,
    /* A change that is as large as the tolerance. */
    EXCESS_UNIT = 64,
    /* Cells whose columns are summed in one go. */
    BATCH = 64
};

/* Fitted together, as docs/encoder.md describes. Shares are of 256. */
enum {
    /* Busyness is 1 plus these 4096ths of the variance of pixels, and of cells. */
    FINE_MASKING = 88,
    COARSE_MASKING = 40,
    /* A weight falls with this power of busyness, whose logarithm has a ceiling. */
    LIGHT_MASKING = 104,
    COLOR_MASKING = 9,
    MAX_MASKING = 1127,
    /* From this share of flat pixels on, a place counts as drawn, by so many 16ths of the excess.
     */
    FLAT_SHARE = 56,
    FLAT_FADE = 52,
    /* What a drawn place loses of masking and of dither. */
    DRAWN_MASKING = 256,
    DRAWN_DITHER = 140,
    /* Dither, in 1024ths of a logarithm: less in busy places, more where grain exceeds structure.
     */
    BUSY_LIGHT_DITHER = -105,
    BUSY_COLOR_DITHER = -35,
    GRAIN_DITHER = 60,
    GRAIN_FLOOR = 77,
    /* The logarithm of busyness at which a place stops being smooth. */
    SMOOTH_LEVEL = 400,
    /* What a smooth place loses of the dither from above, since it carries more to the right. */
    SMOOTH_LIGHT_DITHER = 110,
    SMOOTH_COLOR_DITHER = 50,
    /* What it gains in the weight of colour, since a band of another hue shows there. */
    SMOOTH_COLOR_WEIGHT = 150,
    /* What an animation loses of light's masking, since there an error flickers. */
    ANIMATED_MASKING = 52,
    /* A weight grows with this power of the time that a pixel is likely to stay. */
    PERSISTENCE_POWER = 120,
    /* The change that a cell may stay through, and its growth with lambda and with masking. */
    STILL_TOLERANCE = 55,
    STILL_LAMBDA_POWER = 137,
    STILL_MASKING_POWER = 117,
    /* Even a still cell may be repainted in any frame. */
    SURVIVAL = 234
};

/* Sums over a column of cells, or over several columns. */
typedef struct moments {
    uint32_t near_sum;
    uint32_t near_squares;
    uint32_t near_flat;
    uint32_t far_sum;
    uint32_t far_squares;
} moments;

/* Cells past an edge repeat it. */
static size_t within(uint32_t middle, size_t offset, uint32_t count) {
    return min_size(max_size(middle + offset, FAR_SIDE / 2) - FAR_SIDE / 2, count - 1);
}

static moments column_moments(const lzg_cell *const rows[FAR_SIDE], size_t column) {
    moments total = {0};
    for (size_t i = 0; i < FAR_SIDE; i++) {
        const lzg_cell *cell = &rows[i][column];
        total.far_sum += cell->sum;
        total.far_squares += (uint32_t)cell->sum * cell->sum;
        if (i > 0 && i + 1 < FAR_SIDE) {
            total.near_sum += cell->sum;
            total.near_squares += cell->squares;
            total.near_flat += cell->flat;
        }
    }
    return total;
}

static lzg_cell_weight weigh_texture(const moments columns[FAR_SIDE], const lzg_cell *cell,
                                     bool is_animated) {
    moments total = {0};
    for (size_t i = 0; i < FAR_SIDE; i++) {
        total.far_sum += columns[i].far_sum;
        total.far_squares += columns[i].far_squares;
        if (i > 0 && i + 1 < FAR_SIDE) {
            total.near_sum += columns[i].near_sum;
            total.near_squares += columns[i].near_squares;
            total.near_flat += columns[i].near_flat;
        }
    }
    const uint32_t fine =
        (total.near_squares - total.near_sum * total.near_sum / NEAR_AREA) / NEAR_AREA;
    const uint32_t far_mean_square = low_u32((uint64_t)total.far_sum * total.far_sum / FAR_AREA);
    const uint32_t coarse = (total.far_squares / CELL_AREA - far_mean_square) / FAR_AREA;
    const uint32_t busyness = fine * FINE_MASKING + coarse * COARSE_MASKING;
    const int32_t flat = low_u16(total.near_flat * ONE / NEAR_AREA);
    const int32_t drawn = clamp_i32((flat - FLAT_SHARE) * FLAT_FADE / 16, 0, ONE);
    const int32_t level = min_i32(log2_fixed(4096 + busyness) - 12 * OCTAVE, MAX_MASKING);
    const int32_t masking = level * (ONE - drawn * DRAWN_MASKING / ONE) / ONE;
    const int32_t grain =
        log2_fixed(GRAIN_FLOOR + cell_variance(cell)) - log2_fixed(GRAIN_FLOOR + coarse);
    const int32_t dither = ONE - drawn * DRAWN_DITHER / ONE;
    const int32_t smoothness = max_i32(ONE - level * ONE / SMOOTH_LEVEL, 0);
    return (lzg_cell_weight){
        .light_masking = -masking * (LIGHT_MASKING - is_animated * ANIMATED_MASKING) / ONE,
        .color_masking = (smoothness * SMOOTH_COLOR_WEIGHT - masking * COLOR_MASKING) / ONE,
        .light_dither = clamp_i32(dither - smoothness * SMOOTH_LIGHT_DITHER / ONE +
                                      (level * BUSY_LIGHT_DITHER + grain * GRAIN_DITHER) / 1024,
                                  0, MAX_DITHER),
        .color_dither = clamp_i32(dither - smoothness * SMOOTH_COLOR_DITHER / ONE +
                                      level * BUSY_COLOR_DITHER / 1024,
                                  0, MAX_DITHER),
        .smoothness = smoothness,
    };
}

static int32_t persistence_of_time(int64_t time) {
    return (log2_fixed(saturate_u32(max_i64(time, USUAL_LENGTH))) - log2_fixed(USUAL_LENGTH)) *
           PERSISTENCE_POWER / ONE;
}

int32_t lzg_persistence_of(const lzg_frame *frame, size_t frames) {
    int64_t time = length_of(&frame->source, frame->usual_delay);
    for (size_t i = 0; i < frames; i++) {
        time += length_of(&frame->future[i], frame->usual_delay);
    }
    return persistence_of_time(time);
}

/* The pictures that a frame's cells are compared with, its own first. */
typedef struct outlook {
    const lzg_cell *cells[MAX_LOOKAHEAD + 1];
    const uint32_t *stamps[MAX_LOOKAHEAD + 1];
    uint32_t lengths[MAX_LOOKAHEAD + 1];
    size_t count;
    int32_t lambda_level;
} outlook;

static void start_outlook(outlook *ahead, const lzg_frame *frame, uint32_t row) {
    ahead->count = frame->future_count + 1;
    ahead->lambda_level = log2_fixed(saturate_u32(frame->source.lambda)) - 10 * OCTAVE;
    for (size_t i = 0; i < ahead->count; i++) {
        const lzg_source_frame *source = i == 0 ? &frame->source : &frame->future[i - 1];
        const lzg_picture *picture = source->picture;
        ahead->cells[i] = picture->cells + (size_t)row * cells_in(picture->width);
        ahead->stamps[i] = picture->stamps + tile_at(picture, 0, row * CELL_SIDE);
        ahead->lengths[i] = saturate_u32(length_of(source, frame->usual_delay));
    }
}

/* The chance of a cell being kept halves when its change reaches the tolerance. */
static int32_t persistence_of_cell(const outlook *ahead, size_t column, int32_t masking) {
    const int32_t level =
        (ahead->lambda_level * STILL_LAMBDA_POWER - masking * STILL_MASKING_POWER) / ONE;
    const uint32_t tolerance = 1 + saturate_u32(exp2_fixed(STILL_TOLERANCE, level));
    const size_t tile = column * CELL_SIDE / TILE_SIDE;
    uint32_t time = ahead->lengths[0] * ONE;
    uint32_t chance = ONE;
    uint32_t most = ONE;
    for (size_t i = 1; i < ahead->count; i++) {
        if (ahead->stamps[i][tile] != ahead->stamps[i - 1][tile]) {
            const uint32_t change = saturate_u32(squares_between(
                ahead->cells[0][column].luma, ahead->cells[i][column].luma, CELL_AREA));
            if (change > 4 * tolerance) {
                break;
            }
            const uint32_t excess = change * EXCESS_UNIT / tolerance;
            most = ONE * EXCESS_UNIT * EXCESS_UNIT / (EXCESS_UNIT * EXCESS_UNIT + excess * excess);
        }
        chance = min_u32(chance * SURVIVAL / ONE, most);
        time += chance * ahead->lengths[i];
    }
    return persistence_of_time(time / ONE);
}

void lzg_weigh_cells(const lzg_frame *frame, uint32_t first, uint32_t count, uint32_t row,
                     lzg_cell_weight *weights) {
    const lzg_picture *picture = frame->source.picture;
    const uint32_t width = cells_in(picture->width);
    const lzg_cell *rows[FAR_SIDE];
    outlook ahead;
    start_outlook(&ahead, frame, row);
    for (size_t i = 0; i < FAR_SIDE; i++) {
        rows[i] = picture->cells + within(row, i, cells_in(picture->height)) * width;
    }
    for (uint32_t start = first; start < first + count; start += BATCH) {
        const size_t batch = min_u32(first + count - start, BATCH);
        moments columns[BATCH + FAR_SIDE - 1];
        for (size_t i = 0; i < batch + FAR_SIDE - 1; i++) {
            columns[i] = column_moments(rows, within(start, i, width));
        }
        for (size_t i = 0; i < batch; i++) {
            weights[i] = weigh_texture(columns + i, &ahead.cells[0][start + i], !is_still(frame));
        }
        for (size_t i = 0; i < batch; i++) {
            weights[i].persistence =
                persistence_of_cell(&ahead, start + i, weights[i].light_masking);
        }
        weights += batch;
    }
}
