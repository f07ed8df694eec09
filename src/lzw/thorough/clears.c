/* A clear point is a place where a clear code might go. A way is a greedy parse from one of them,
 * which has cost what the cheapest way to that point did. Several ways race over the input. At each
 * point the cheapest is noted, and the least promising starts again from there. So the notes lead
 * back from the end along a shortest path.
 *
 * A way only counts codes, so its dictionary is a sketch: a bit for each hash of a string. That
 * fits the cache and needs no branch, and a few false matches hardly move a clear. For the same
 * reason a way takes only the preferred symbols, and long runs are priced instead of parsed.
 *
 * Invariant: the ways are in the order of their starts. */
#include "lzw/thorough/clears.h"

#include "base/assert.h"
#include "base/bytes.h"
#include "base/compiler.h"
#include "base/hash.h"
#include "lzw/pack.h"
#include "lzw/runs.h"

enum {
    /* A full sketch is wrong about one string in 64. Each bit fewer costs 0.05% of the bytes. */
    SKETCH_BITS = 18,
    /* Ways that take a step together, so that their lookups overlap. More spill the registers. */
    ABREAST = 4,
    /* The most symbols in one stride of all ways. */
    STRIDE = 512,
    /* Words of eight symbols of a run that are parsed before the rest is priced. */
    PARSED_WORDS = 6,
    /* What backtracking will save of a full dictionary's codes. */
    BACKTRACK_DIVISOR = 40,
    /* A dictionary fills in this many points more than there are ways. */
    EXTRA_POINTS = 13,
    /* Short input gets closer points: as if a code took so many symbols, and down to a spacing. */
    SYMBOLS_PER_CODE = 8,
    LEAST_POINT_CODES = 24,
    /* Bits that a way is forgiven for each point between its neighbours, to keep them spread. */
    SPREAD_BITS = 10
};

/* Unrelated to GOLDEN_RATIO, which spreads the symbols. */
#define STRING_FACTOR UINT32_C(0x2C1B3C6D)

typedef struct way {
    uint32_t *strings; /* its sketch */
    uint32_t hash;     /* of the open string */
    int32_t room;      /* for entries; negative for the codes since the sketch was full */
    uint64_t skipped;  /* symbols of long runs */
    size_t from;       /* the point at which it started */
    int64_t start_bits;
    int64_t bits; /* up to the last point */
} way;

typedef struct clear_point {
    size_t position;
    size_t from; /* the point at which the cheapest way here started */
} clear_point;

typedef struct race {
    const lzg_parse_task *task;
    way ways[PARSER_MAX_WAYS];
    size_t count;
    size_t sketch_words; /* a power of two */
    size_t position;
    uint64_t last_word; /* of eight symbols */
    size_t repeats;     /* of that word */
} race;

/* No symbol leaves a hash of 0 as it is. */
static ALWAYS_INLINE uint32_t spread(uint32_t symbol) {
    const uint32_t product = (symbol + 1) * GOLDEN_RATIO;
    return product ^ product >> 15;
}

static ALWAYS_INLINE void run_abreast(way *ways, size_t abreast, const uint32_t *symbols,
                                      size_t count, uint32_t mask) {
    uint32_t *words[ABREAST];
    uint32_t hash[ABREAST];
    int32_t room[ABREAST];
    for (size_t k = 0; k < abreast; k++) {
        words[k] = ways[k].strings;
        hash[k] = ways[k].hash;
        room[k] = ways[k].room;
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t alone = symbols[i];
#pragma GCC unroll 4
        for (size_t k = 0; k < abreast; k++) {
            const uint32_t prefix = hash[k] * STRING_FACTOR;
            const uint32_t bit = (prefix + alone) >> (32 - SKETCH_BITS);
            uint32_t *word = &words[k][bit / 32 & mask];
            const uint32_t is_known = *word >> bit % 32 & 1;
            *word |= (room[k] > 0 ? 1U : 0U) << bit % 32;
            room[k] -= low_u8(1 - is_known);
            hash[k] = (prefix & (0U - is_known)) + alone;
        }
    }
    for (size_t k = 0; k < abreast; k++) {
        ways[k].hash = hash[k];
        ways[k].room = room[k];
    }
}

static void run_ways(race *all, const uint32_t *symbols, size_t count) {
    const uint32_t mask = low_u32(all->sketch_words - 1);
    size_t first = 0;
    for (; first + ABREAST <= all->count; first += ABREAST) {
        run_abreast(&all->ways[first], ABREAST, symbols, count, mask);
    }
    for (; first < all->count; first++) {
        run_abreast(&all->ways[first], 1, symbols, count, mask);
    }
}

/* Takes about `wanted` symbols, and passes over all but the start of each long run. */
static void stride(race *all, size_t wanted) {
    const lzg_parse_task *task = all->task;
    const size_t start = all->position;
    uint32_t symbols[STRIDE + sizeof(uint64_t)];
    size_t count = 0;
    while (count < wanted && all->position < task->count) {
        const uint8_t *next = task->preferred + all->position;
        const size_t length = min_size(task->count - all->position, sizeof(uint64_t));
        const uint64_t word = length == sizeof word ? load_le64(next) : ~all->last_word;
        all->repeats =
            word == all->last_word && word == (word << 8 | word >> 56) ? all->repeats + 1 : 0;
        all->last_word = word;
        for (size_t i = 0; all->repeats < PARSED_WORDS && i < length; i++) {
            symbols[count++] = spread(next[i]);
        }
        all->position += length;
        if (all->repeats >= PARSED_WORDS) {
            const size_t rest = run_length(next + length, task->count - all->position, *next);
            all->position += rest - rest % sizeof word;
        }
    }
    run_ways(all, symbols, count);
    for (size_t i = 0; i < all->count; i++) {
        all->ways[i].skipped += all->position - start - count;
    }
}

static uint64_t codes_of(const race *all, const way *one) {
    return saturate_u32((int64_t)codes_to_fill(all->task) - one->room) + codes_of_run(one->skipped);
}

static void update_bits(const race *all, way *one) {
    const lzg_parse_task *task = all->task;
    const uint64_t codes = codes_of(all, one);
    const uint64_t late_codes = codes - min_u64(codes, codes_to_fill(task));
    const uint64_t saved = task->effort.backtracks > 0 ? late_codes / BACKTRACK_DIVISOR : 0;
    one->bits =
        one->start_bits + low_u32(lzg_bits_of_cycle(gif_rules(task->min_code_size), codes - saved));
}

static void run_to_next_point(race *all, int32_t spacing) {
    const way *pacer = &all->ways[all->count / 2];
    const int32_t goal = pacer->room - spacing;
    while (pacer->room > goal && all->position < all->task->count) {
        stride(all, min_size(2 * (size_t)saturate_u32(pacer->room - goal), STRIDE));
    }
    for (size_t i = 0; i < all->count; i++) {
        update_bits(all, &all->ways[i]);
    }
}

static const way *cheapest(const race *all) {
    const way *best = all->ways;
    for (size_t i = 1; i < all->count; i++) {
        best = all->ways[i].bits < best->bits ? &all->ways[i] : best;
    }
    return best;
}

/* A way that is still learning is compared with its neighbours, which have learnt about as much. */
static int64_t lag_of(const race *all, size_t index) {
    const way *one = &all->ways[index];
    if (one[1].room <= 0 || index == 0) {
        return one->bits - (one->room <= 0 ? cheapest(all) : one + 1)->bits;
    }
    const int64_t before = low_u32(one->from - one[-1].from);
    const int64_t after = low_u32(one[1].from - one->from);
    return one->bits - (one[-1].bits * after + one[1].bits * before) / (before + after) -
           SPREAD_BITS * (before + after);
}

/* The newest has had no time to show. */
static size_t least_promising(const race *all) {
    size_t worst = 0;
    for (size_t i = 1; i + 1 < all->count; i++) {
        worst = lag_of(all, i) > lag_of(all, worst) ? i : worst;
    }
    return worst;
}

/* Its sketch stays past the last way, for the next to start. */
static void drop_way(race *all, size_t index) {
    uint32_t *spare = all->ways[index].strings;
    memmove(&all->ways[index], &all->ways[index + 1], (--all->count - index) * sizeof(way));
    all->ways[all->count].strings = spare;
}

static void start_way(race *all, size_t from, int64_t bits, int32_t spacing) {
    while (all->count > 0 &&
           codes_of(all, all->ways) + saturate_u32(spacing) > longest_cycle(all->task)) {
        drop_way(all, 0);
    }
    if (all->count == all->task->effort.ways) {
        drop_way(all, least_promising(all));
    }
    way *fresh = &all->ways[all->count++];
    ASSERT(fresh->strings != NULL);
    memset(fresh->strings, 0, all->sketch_words * sizeof *fresh->strings);
    *fresh = (way){fresh->strings, .room = saturate_i32(codes_to_fill(all->task)), .from = from,
                   .start_bits = bits};
}

static int32_t point_spacing(const lzg_parse_task *task) {
    const uint32_t codes = low_u32(min_size(task->count / SYMBOLS_PER_CODE, codes_to_fill(task)));
    return saturate_i32(max_u32(codes / (task->effort.ways + EXTRA_POINTS), LEAST_POINT_CODES));
}

/* Short input cannot fill a dictionary, and a smaller sketch is as seldom wrong about it. */
static size_t sketch_words(const lzg_parse_task *task) {
    size_t words = (1 << SKETCH_BITS) / 32;
    for (size_t entries = LZW_MAX_CODES; entries / 2 >= task->count; entries /= 2) {
        words /= 2;
    }
    return words;
}

/* No first clear can pay before the codes are about to widen. */
static int32_t first_spacing(const lzg_parse_task *task, int32_t spacing) {
    return max_i32(spacing, saturate_i32(1U << task->min_code_size) - 2 * LEAST_POINT_CODES);
}

/* Turns the points into the ends of the last one's cycles. */
static void trace_back(lzg_buffer *points, lzg_buffer *ends) {
    const clear_point *point = buffer_items(points);
    size_t *end = buffer_items(ends);
    size_t count = 0;
    for (size_t index = points->size / sizeof *point - 1; index > 0; index = point[index].from) {
        end[count++] = point[index].position;
    }
    ends->size = count * sizeof *end;
}

bool lzg_place_clears(const lzg_parse_task *task, lzg_buffer *scratch, lzg_buffer *ends) {
    race all = {.task = task, .sketch_words = sketch_words(task)};
    ASSERT(task->effort.ways >= ABREAST && task->effort.ways <= PARSER_MAX_WAYS);
    lzg_buffer points = {.resources = ends->resources};
    uint32_t *sketches =
        lzg_buffer_aligned(scratch, task->effort.ways * all.sketch_words * sizeof *sketches, 64);
    const int32_t spacing = point_spacing(task);
    clear_point point = {0};
    int64_t bits = 0;
    bool goes_on = sketches != NULL && lzg_buffer_append(&points, &point, sizeof point);
    for (size_t i = 0; goes_on && i < task->effort.ways; i++) {
        all.ways[i].strings = &sketches[i * all.sketch_words];
    }
    while (goes_on && all.position < task->count) {
        const size_t start = all.position;
        start_way(&all, points.size / sizeof point - 1, bits, spacing);
        run_to_next_point(&all, start == 0 ? first_spacing(task, spacing) : spacing);
        const way *best = cheapest(&all);
        bits = best->bits;
        point = (clear_point){all.position, best->from};
        goes_on = lzg_buffer_append(&points, &point, sizeof point) &&
                  goes_on_after(task->heartbeat, all.position - start);
    }
    ends->size = 0;
    goes_on = goes_on && lzg_buffer_reserve(ends, points.size);
    if (goes_on) {
        trace_back(&points, ends);
    }
    lzg_buffer_free(&points);
    return goes_on;
}
