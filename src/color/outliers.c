/* A palette is designed from samples and for the least mean error, so a small thing in a rare
 * colour can be missed or outvoted. The histogram has all the pixels. Its bins that are far from
 * every colour are outliers, and pay a penalty. Their distances are CIELAB's, as the mender's are.
 *
 * The worst outlier gets its own colour for as long as that saves more than it costs: the bytes of
 * a slot, or the error of moving one colour's pixels to its nearest neighbour.
 *
 * Invariant: fixed colours stay, and so does each colour that an outlier has been given. */
#include "color/outliers.h"

#include "tuning/fitted.h"

enum {
    /* With few colours every bin is far, and only those past this many mean errors stand out. */
    MEAN_ERRORS = 3,
    /* The square of 64 in CIELAB. It keeps the sums within 64 bits. */
    FARTHEST = 1 << 20
};

typedef struct check {
    const lzg_quantizer *quantizer;
    lzg_design *design;
    lzg_color_table table;
    lzg_bin *outliers;
    size_t count;
    uint32_t far;              /* the squared distance from which a bin is an outlier */
    int64_t costs[MAX_COLORS]; /* of giving up each colour, when that was last worked out */
    bool is_flat[MAX_COLORS];  /* it is a flat outlier's */
} check;

static int64_t penalty_of(int64_t weight, uint32_t distance, uint32_t far) {
    return distance > far ? weight * (distance - far) * OUTLIER_PENALTY : 0;
}

/* It is squared, and a LAB_UNIT is about as large as a match's unit. No dither hides the error of a
 * flat colour, so that counts as twice as far. */
static uint32_t distance_between(const lzg_quantizer *quantizer, const lzg_bin *bin,
                                 uint32_t pixel) {
    const int64_t distance = lab_between_pixels(&quantizer->space->lab, bin->pixel, pixel);
    return saturate_u32(min_i64(bin->is_flat ? 4 * distance : distance, FARTHEST));
}

/* Most bins of a film have a pixel or two, whose colour nobody can tell. */
static bool is_speck(const lzg_bin *bin) {
    return bin->weight < 3 * (int64_t)UNIT_SAMPLE_WEIGHT && !bin->is_flat;
}

/* A colour weighs at least what its bins do, since the samples may have missed them. */
static void measure_bins(check *work, const lzg_histogram *histogram) {
    int64_t weights[MAX_COLORS] = {0};
    int64_t weight = 1;
    int64_t error = 0;
    for (lzg_bin *bin = histogram->bins; bin < histogram->bins + histogram->count; bin++) {
        if (!is_speck(bin)) {
            const uint32_t index = nearest_index(work->quantizer->nearest, &work->table,
                                                 work->quantizer->space, bin->pixel);
            bin->distance = distance_between(work->quantizer, bin, work->design->pixels[index]);
            weights[index] += bin->weight;
            weight += bin->weight;
            error += bin->weight * bin->distance;
        }
    }
    for (size_t i = 0; i < work->design->count; i++) {
        work->design->weights[i] = max_i64(work->design->weights[i], weights[i]);
    }
    work->far = max_u32(saturate_u32(OUTLIER_DISTANCE * OUTLIER_DISTANCE),
                        saturate_u32(MEAN_ERRORS * (error / weight)));
}

/* Moves the outliers to the front of the list. */
static void find_outliers(check *work, const lzg_histogram *histogram) {
    measure_bins(work, histogram);
    for (size_t i = 0; i < histogram->count; i++) {
        const lzg_bin bin = histogram->bins[i];
        if (bin.distance > work->far) {
            histogram->bins[i] = work->outliers[work->count];
            work->outliers[work->count++] = bin;
        }
    }
}

static lzg_bin worst_outlier(const check *work) {
    const lzg_bin *worst = work->outliers;
    for (const lzg_bin *bin = worst; bin < work->outliers + work->count; bin++) {
        if (penalty_of(bin->weight, bin->distance, work->far) >
            penalty_of(worst->weight, worst->distance, work->far)) {
            worst = bin;
        }
    }
    return *worst;
}

/* A quick test of whether one colour could stand for another: their greens are 24 levels apart at
 * most. */
static bool are_alike(uint32_t a, uint32_t b) {
    return pixel_channel(a, 1) - pixel_channel(b, 1) + 24 <= 48;
}

/* What a new colour would save. If it `is_added`, the outliers that it serves are told so. */
static int64_t saving_of(const check *work, uint32_t pixel, bool is_added) {
    int64_t saving = 0;
    for (lzg_bin *bin = work->outliers; bin < work->outliers + work->count; bin++) {
        if (bin->distance <= work->far || !are_alike(bin->pixel, pixel)) {
            continue;
        }
        const uint32_t distance =
            min_u32(distance_between(work->quantizer, bin, pixel), bin->distance);
        saving += penalty_of(bin->weight, bin->distance, work->far) -
                  penalty_of(bin->weight, distance, work->far);
        bin->distance = is_added ? distance : bin->distance;
    }
    return saving;
}

/* A slot for a new colour. */
typedef struct slot {
    uint32_t index;
    uint32_t heir; /* the colour that takes the pixels of the one that is there */
    int64_t cost;
} slot;

/* The nearest in the colour's own lane is itself, so that lane's others are not seen. */
static slot slot_of(const check *work, uint32_t index) {
    uint32_t matches[LANES];
    uint32_t best = UINT32_MAX;
    work->quantizer->nearest(&work->table, 0, 1, work->table.colors[index], matches);
    for (size_t lane = 0; lane < LANES; lane++) {
        const uint32_t other = match_index(matches[lane]);
        best = other != index && other < work->table.count ? min_u32(best, matches[lane]) : best;
    }
    const int64_t weight = work->design->weights[index];
    const uint32_t distance = match_distance(best);
    const int64_t cost = weight * distance + penalty_of(weight, distance, work->far);
    return (slot){index, match_index(best), best == UINT32_MAX ? INT64_MAX : cost};
}

/* A colour past a full table doubles it. A colour's cost seldom falls, so only those that were
 * cheap are worked out again. */
static slot cheapest_slot(check *work, lzg_palette_goal goal) {
    const uint32_t count = work->design->count;
    const int64_t price = goal.min_gain * (fills_table(count + goal.spare_slots) ? count / 2 : 1);
    slot best = {count, count, count < goal.max_colors ? price : INT64_MAX};
    for (uint32_t i = work->design->fixed_count; i < count; i++) {
        const slot other = work->costs[i] < best.cost ? slot_of(work, i) : best;
        work->costs[i] = other.index == i ? other.cost : work->costs[i];
        best = other.cost < best.cost ? other : best;
    }
    return best;
}

static void fill_table(check *work) {
    lzg_color_table_fill(&work->table, work->quantizer->space, work->design->pixels,
                         work->design->count);
}

static bool cover_worst(check *work, lzg_palette_goal goal) {
    lzg_design *design = work->design;
    const lzg_bin worst = worst_outlier(work);
    const slot room = cheapest_slot(work, goal);
    if (saving_of(work, worst.pixel, false) <= room.cost) {
        return false;
    }
    saving_of(work, worst.pixel, true);
    if (room.index < design->count) {
        design->weights[room.heir] += design->weights[room.index];
    }
    design->count = max_u32(design->count, room.index + 1);
    design->pixels[room.index] = worst.pixel;
    design->weights[room.index] = 0;
    work->costs[room.index] = INT64_MAX;
    work->is_flat[room.index] = worst.is_flat;
    fill_table(work);
    return true;
}

void lzg_cover_outliers(const lzg_quantizer *quantizer, const lzg_histogram *histogram,
                        lzg_palette_goal goal, lzg_design *design) {
    check work = {quantizer, design, .outliers = histogram->bins};
    fill_table(&work);
    find_outliers(&work, histogram);
    for (bool gains = work.count > 0; gains;) {
        gains = cover_worst(&work, goal);
    }
    for (uint32_t i = design->fixed_count; i < design->count; i++) {
        if (work.is_flat[i]) {
            const uint32_t pixel = design->pixels[i];
            design->pixels[i] = design->pixels[design->fixed_count];
            design->pixels[design->fixed_count++] = pixel;
        }
    }
}

int64_t lzg_outlier_penalty(const lzg_quantizer *quantizer, const lzg_histogram *histogram,
                            const lzg_color_set *palette) {
    lzg_color_table table;
    lzg_color_table_fill(&table, quantizer->space, palette->pixels, palette->count);
    int64_t penalty = 0;
    for (const lzg_bin *bin = histogram->bins; bin < histogram->bins + histogram->count; bin++) {
        if (is_speck(bin)) {
            continue;
        }
        const uint32_t nearest =
            palette
                ->pixels[nearest_index(quantizer->nearest, &table, quantizer->space, bin->pixel)];
        penalty += penalty_of(bin->weight, distance_between(quantizer, bin, nearest),
                              saturate_u32(OUTLIER_DISTANCE * OUTLIER_DISTANCE));
    }
    return penalty;
}
