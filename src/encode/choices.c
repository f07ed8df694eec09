/* A pixel that equals the canvas may be drawn in its colour or left transparent. The parser takes
 * whichever makes the longer match, but ties decide what the dictionary learns, and an entry is
 * worth as much as it is likely to match again.
 *
 * So each pixel prefers the symbol that it has in the likeliest description of the whole frame,
 * under a model of how often each symbol can follow each other one. A pass in either direction
 * (Viterbi's) gives the cost of the best description with the pixel transparent, less that of the
 * best with its colour: its lean. A very unlikely choice is dropped, since it would only crowd the
 * dictionary.
 *
 * Invariant: a pixel may be transparent exactly if one of its two symbols is. */
#include "encode/choices.h"

#include "base/logarithm.h"
#include "gif/rect.h"

enum {
    /* From 6 to 12 bits it makes little difference; 4 loses half a percent. */
    HOPELESS_LEAN = 8 * OCTAVE,
    IMPOSSIBLE = INT16_MAX,
    /* On patterned ground, runs this long do better with no choice at all. */
    LONG_RUN = 16,
    /* Fewer pixels than this tell too little, and cost too little to matter. */
    LEAST_TRIAL = 8192
};

/* Counts at first, then their costs. The last row and column are those of transparency. */
typedef struct model {
    int32_t *pairs;
    size_t side;
    size_t clear;
} model;

typedef struct choices {
    uint8_t *preferred; /* transparent wherever that is allowed, until the model has spoken */
    uint8_t *other;
    size_t count;
    uint32_t transparent;
} choices;

/* Returns whether any pixel has a choice. */
static bool list_symbols(const lzg_job *job, lzgif_rect rect, uint8_t *kept, uint8_t *painted) {
    const uint32_t transparent = job->palette.transparent;
    bool has_choice = false;
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y =
            rect.y + picture_row(n, rect.height, job->shared->settings.options.interlace);
        const uint32_t *old = picture_at(job->before, rect.x, y);
        const uint32_t *pixels = picture_at(job->shot.picture, rect.x, y);
        for (size_t x = 0; x < rect.width; x++) {
            const uint32_t symbol = symbol_of(&job->palette, pixels[x]);
            *painted = low_u8(symbol != NO_SYMBOL ? symbol : transparent);
            *kept =
                pixels[x] == old[x] && transparent != NO_SYMBOL ? low_u8(transparent) : *painted;
            has_choice |= *kept++ != *painted++;
        }
    }
    return has_choice;
}

static int32_t *pair(const model *odds, size_t first, size_t second) {
    return &odds->pairs[first * odds->side + second];
}

static void count_pairs(const model *odds, const choices *list) {
    memset(odds->pairs, 0, odds->side * odds->side * sizeof *odds->pairs);
    int32_t clear_pairs = 0;
    for (size_t i = 1; i < list->count; i++) {
        const bool was_clear = list->preferred[i - 1] == list->transparent;
        const bool is_clear = list->preferred[i] == list->transparent;
        *pair(odds, list->other[i - 1], list->other[i]) += 1;
        *pair(odds, list->other[i - 1], odds->clear) += is_clear;
        *pair(odds, odds->clear, list->other[i]) += was_clear;
        clear_pairs += was_clear & is_clear;
    }
    *pair(odds, odds->clear, odds->clear) = clear_pairs;
}

static void price_pairs(const model *odds) {
    for (size_t first = 0; first < odds->side; first++) {
        int32_t *row = pair(odds, first, 0);
        int64_t total = 0;
        for (size_t second = 0; second < odds->clear; second++) {
            total += row[second];
        }
        const int32_t level = log2_fixed(saturate_u32(total));
        for (size_t second = 0; total > 0 && second < odds->side; second++) {
            row[second] = row[second] > 0 ? level - log2_fixed(saturate_u32(row[second])) : level;
        }
    }
}

/* The leans as far as the pixels before can tell. */
static void look_forward(const model *odds, const choices *list, int16_t *leans) {
    const int32_t stay = *pair(odds, odds->clear, odds->clear);
    int32_t lean = 0;
    for (size_t i = 0, last = list->other[0]; i < list->count; last = list->other[i++]) {
        const size_t color = list->other[i];
        lean = list->preferred[i] != list->transparent
                   ? IMPOSSIBLE
                   : min_i32(lean + stay, *pair(odds, last, odds->clear)) -
                         min_i32(lean + *pair(odds, odds->clear, color), *pair(odds, last, color));
        leans[i] = low_i16(lean);
    }
}

static void decide_backward(const model *odds, const choices *list, const int16_t *leans) {
    const int32_t stay = *pair(odds, odds->clear, odds->clear);
    int32_t ahead = 0;
    size_t next = list->other[list->count - 1];
    for (size_t i = list->count; i-- > 0;) {
        const uint8_t color = list->other[i];
        if (list->preferred[i] != list->transparent) {
            ahead = IMPOSSIBLE;
        } else {
            ahead = min_i32(ahead + stay, *pair(odds, odds->clear, next)) -
                    min_i32(ahead + *pair(odds, color, odds->clear), *pair(odds, color, next));
            const int32_t lean = leans[i] + ahead;
            const uint8_t clear = list->preferred[i];
            const uint8_t likely = lean > 0 ? color : clear;
            const uint8_t unlikely = low_u8(likely ^ color ^ clear);
            list->preferred[i] = likely;
            list->other[i] = max_i32(lean, -lean) > HOPELESS_LEAN ? likely : unlikely;
        }
        next = color;
    }
}

static void settle_long_runs(const choices *list) {
    size_t start = 0;
    for (size_t i = 0; i <= list->count; i++) {
        if (i < list->count &&
            (list->preferred[i] == list->transparent || list->other[i] == list->transparent)) {
            continue;
        }
        if (i - start >= LONG_RUN) {
            memset(list->preferred + start, low_u8(list->transparent), i - start);
            memset(list->other + start, low_u8(list->transparent), i - start);
        }
        start = i + 1;
    }
}

/* Tries settling the long runs on a copy of the middle part. False if out of memory. */
static bool try_settling(const lzg_job *job, lzg_parser *parser, const choices *list,
                         lzg_parse_task trial, uint8_t *copy) {
    const size_t part = list->count / job->shared->settings.effort.trial_divisor;
    trial.count = min_size(max_size(part, LEAST_TRIAL), list->count);
    const size_t start = (list->count - trial.count) / 2;
    trial.preferred = memcpy(copy, list->preferred + start, trial.count);
    trial.other = memcpy(copy + trial.count, list->other + start, trial.count);
    const uint64_t free_bits = lzg_estimate_bits(parser, &trial);
    settle_long_runs(&(choices){copy, copy + trial.count, trial.count, list->transparent});
    const uint64_t settled_bits = lzg_estimate_bits(parser, &trial);
    if (settled_bits < free_bits) {
        settle_long_runs(list);
    }
    return free_bits > 0 && settled_bits > 0;
}

static lzg_parse_task task_of(const lzg_job *job, const uint8_t *preferred, const uint8_t *other,
                              size_t count) {
    const lzg_settings *settings = &job->shared->settings;
    return (lzg_parse_task){preferred,
                            other,
                            count,
                            job->min_code_size,
                            settings->options.clear_when_full,
                            settings->effort.parse};
}

bool lzg_list_choices(const lzg_job *job, lzg_workspace *workspace, lzg_parse_task *task) {
    const size_t count = rect_area(job->rect);
    const size_t side = symbol_count(&job->palette) + 1;
    const size_t model_size = side * side * sizeof(int32_t);
    lzg_buffer *memory = &workspace->rows;
    if (count > (SIZE_MAX - model_size) / 4 ||
        !lzg_buffer_reserve(memory, model_size + 4 * count)) {
        return false;
    }
    void *scratch = memory->bytes + model_size;
    uint8_t *symbols = memory->bytes + model_size + 2 * count;
    const choices list = {symbols, symbols + count, count, job->palette.transparent};
    *task = task_of(job, symbols, symbols, count);
    if (!list_symbols(job, job->rect, list.preferred, list.other)) {
        return true;
    }
    const model odds = {buffer_items(memory), side, side - 1};
    count_pairs(&odds, &list);
    price_pairs(&odds);
    look_forward(&odds, &list, scratch);
    decide_backward(&odds, &list, scratch);
    task->other = list.other;
    return try_settling(job, &workspace->parser, &list, *task, scratch);
}

bool lzg_list_all_choices(const lzg_job *job, lzgif_rect rect, lzg_workspace *workspace,
                          lzg_parse_task *task) {
    const size_t count = rect_area(rect);
    if (count > SIZE_MAX / 2 || !lzg_buffer_reserve(&workspace->rows, 2 * count)) {
        return false;
    }
    uint8_t *symbols = workspace->rows.bytes;
    list_symbols(job, rect, symbols, symbols + count);
    *task = task_of(job, symbols, symbols + count, count);
    return true;
}
