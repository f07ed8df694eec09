/* The Catmull-Rom cubic, widened by the ratio when a line shrinks so that it filters out what the
 * result cannot hold. Taps that would fall outside the line are left out, and the rest share their
 * weight.
 *
 * Places are exact: the line is 2 * from * to units long, so that the centres of both the source's
 * pixels and the result's are whole numbers. */
#include "picture/taps.h"

#include "base/numbers.h"
#include "base/resources.h"

enum { RADIUS = 2, KERNEL_ONE = 1 << 16 };

typedef struct scaling {
    int64_t from;
    int64_t to;
    int64_t step; /* units in the larger of the two kinds of pixel */
} scaling;

static int64_t catmull_rom(int64_t x) {
    const int64_t square = x * x / KERNEL_ONE;
    const int64_t cube = square * x / KERNEL_ONE;
    if (x < KERNEL_ONE) {
        return (3 * cube - 5 * square) / 2 + KERNEL_ONE;
    }
    return x < RADIUS * KERNEL_ONE ? (5 * square - cube) / 2 - 4 * x + 2 * KERNEL_ONE : 0;
}

static int64_t kernel_at(const scaling *line, int64_t centre, int64_t source_pixel) {
    const int64_t offset = (2 * source_pixel + 1) * line->to - centre;
    return catmull_rom(max_i64(offset, -offset) * KERNEL_ONE / line->step);
}

/* The running sum is rounded, not each weight, which keeps the total exact. */
static void weigh(const scaling *line, int64_t centre, int64_t first, int64_t count,
                  int16_t *weights) {
    int64_t total = 0;
    for (int64_t i = 0; i < count; i++) {
        total += kernel_at(line, centre, first + i);
    }
    int64_t sum = 0;
    int64_t given = 0;
    for (int64_t i = 0; i < count; i++) {
        sum += kernel_at(line, centre, first + i);
        const int64_t due = (sum * (1 << WEIGHT_BITS) + total / 2) / max_i64(total, 1);
        weights[i] = saturate_i16(saturate_i32(due - given));
        given = due;
    }
}

bool lzg_taps_make(lzg_taps *taps, uint32_t from, uint32_t to, const lzgif_resources *resources) {
    const scaling line = {from, to, 2 * max_i64(from, to)};
    const int64_t reach = RADIUS * line.step;
    const int64_t count = min_i64((reach + line.to - 1) / line.to, line.from);
    taps->count = saturate_u32(count);
    taps->firsts = lzg_allocate(resources, to, sizeof *taps->firsts);
    taps->weights = lzg_allocate(resources, taps->count, to * sizeof *taps->weights);
    if (taps->firsts == NULL || taps->weights == NULL) {
        return false;
    }
    for (uint32_t pixel = 0; pixel < to; pixel++) {
        const int64_t centre = (2 * (int64_t)pixel + 1) * line.from;
        const int64_t nearest = max_i64(centre - reach + line.to, 0) / (2 * line.to);
        const int64_t first = min_i64(nearest, line.from - count);
        taps->firsts[pixel] = saturate_u32(first);
        weigh(&line, centre, first, count, taps->weights + pixel * taps->count);
    }
    return true;
}

void lzg_taps_free(lzg_taps *taps, const lzgif_resources *resources) {
    lzg_release(resources, taps->firsts);
    lzg_release(resources, taps->weights);
}
