/* A pixel that equals the canvas may be drawn in its colour or left transparent. The parser takes
 * whichever makes the longer match, but ties decide what the dictionary learns, and an entry is
 * worth as much as it is likely to match again.
 *
 * So each pixel prefers the symbol that it has in the likeliest description of the whole frame,
 * under a model of how often each symbol can follow each other one. A pass in either direction
 * (Viterbi's) gives the cost of the best description with the pixel transparent, less that of the
 * best with its colour: its log-odds. A very unlikely choice is dropped, since it would only crowd
 * the dictionary.
 *
 * Invariant: a pixel may be transparent exactly if one of its two symbols is. */
#include "encode/lossless/candidates.h"

#include "base/logarithm.h"
#include "base/rect.h"
#include "lzw/thorough/effort.h"

enum {
    /* From 6 to 12 bits it makes little difference; 4 loses half a percent. */
    HOPELESS_ODDS = 8 * OCTAVE,
    IMPOSSIBLE = INT16_MAX,
    /* On patterned ground, runs this long do better with no choice at all. */
    LONG_RUN = 16,
    /* Fewer pixels than this tell too little, and cost too little to matter. */
    LEAST_TRIAL = 8192
};

/* Counts at first, then their costs. The last row and column are those of transparency. */
typedef struct bigram_model {
    int32_t *pairs;
    size_t side;
    size_t transparent;
} bigram_model;

typedef struct candidates {
    uint8_t *preferred; /* transparent wherever that is allowed, until the model has spoken */
    uint8_t *other;
    size_t count;
    uint32_t transparent;
} candidates;

/* Returns whether any pixel has a choice. */
static bool list_symbols(const lzg_lossless_task *task, lzgif_rect rect, uint8_t *kept,
                         uint8_t *painted) {
    const lzg_frame *frame = task->frame;
    const lzg_frame_palette *palette = task->palette;
    const uint32_t transparent = palette->transparent;
    bool has_choice = false;
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y = rect.y + picture_row(n, rect.height, is_interlaced(frame, rect));
        const uint32_t *old = picture_at(frame->before, rect.x, y);
        const uint32_t *pixels = picture_at(frame->source.picture, rect.x, y);
        for (size_t x = 0; x < rect.width; x++) {
            const uint32_t symbol = symbol_of(palette, pixels[x]);
            ASSERT(symbol != NO_SYMBOL || (transparent != NO_SYMBOL && pixels[x] == old[x]));
            *painted = low_u8(symbol != NO_SYMBOL ? symbol : transparent);
            *kept =
                pixels[x] == old[x] && transparent != NO_SYMBOL ? low_u8(transparent) : *painted;
            has_choice |= *kept++ != *painted++;
        }
    }
    return has_choice;
}

static int32_t *pair(const bigram_model *model, size_t first, size_t second) {
    return &model->pairs[first * model->side + second];
}

static void count_pairs(const bigram_model *model, const candidates *list) {
    memset(model->pairs, 0, model->side * model->side * sizeof *model->pairs);
    int32_t kept_pairs = 0;
    for (size_t i = 1; i < list->count; i++) {
        const bool was_kept = list->preferred[i - 1] == list->transparent;
        const bool is_kept = list->preferred[i] == list->transparent;
        *pair(model, list->other[i - 1], list->other[i]) += 1;
        *pair(model, list->other[i - 1], model->transparent) += is_kept;
        *pair(model, model->transparent, list->other[i]) += was_kept;
        kept_pairs += was_kept & is_kept;
    }
    *pair(model, model->transparent, model->transparent) = kept_pairs;
}

static void price_pairs(const bigram_model *model) {
    for (size_t first = 0; first < model->side; first++) {
        int32_t *row = pair(model, first, 0);
        int64_t total = 0;
        for (size_t second = 0; second < model->transparent; second++) {
            total += row[second];
        }
        const int32_t level = log2_fixed(saturate_u32(total));
        for (size_t second = 0; total > 0 && second < model->side; second++) {
            row[second] = row[second] > 0 ? level - log2_fixed(saturate_u32(row[second])) : level;
        }
    }
}

/* The log-odds as far as the pixels before can tell. */
static void look_forward(const bigram_model *model, const candidates *list, int16_t *log_odds) {
    const int32_t stay = *pair(model, model->transparent, model->transparent);
    int32_t odds = 0;
    for (size_t i = 0, last = list->other[0]; i < list->count; last = list->other[i++]) {
        const size_t color = list->other[i];
        odds = list->preferred[i] != list->transparent
                   ? IMPOSSIBLE
                   : min_i32(odds + stay, *pair(model, last, model->transparent)) -
                         min_i32(odds + *pair(model, model->transparent, color),
                                 *pair(model, last, color));
        log_odds[i] = low_i16(odds);
    }
}

static void decide_backward(const bigram_model *model, const candidates *list,
                            const int16_t *log_odds) {
    const int32_t stay = *pair(model, model->transparent, model->transparent);
    int32_t ahead = 0;
    size_t next = list->other[list->count - 1];
    for (size_t i = list->count; i-- > 0;) {
        const uint8_t color = list->other[i];
        if (list->preferred[i] != list->transparent) {
            ahead = IMPOSSIBLE;
        } else {
            ahead =
                min_i32(ahead + stay, *pair(model, model->transparent, next)) -
                min_i32(ahead + *pair(model, color, model->transparent), *pair(model, color, next));
            const int32_t odds = log_odds[i] + ahead;
            const uint8_t transparent = list->preferred[i];
            const uint8_t likely = odds > 0 ? color : transparent;
            const uint8_t unlikely = low_u8(likely ^ color ^ transparent);
            list->preferred[i] = likely;
            list->other[i] = max_i32(odds, -odds) > HOPELESS_ODDS ? likely : unlikely;
        }
        next = color;
    }
}

static void settle_long_runs(const candidates *list) {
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

/* Tries settling the long runs on a copy of the middle part. False if out of memory or stopped. */
static bool try_settling(uint32_t divisor, lzg_parser *parser, const candidates *list,
                         lzg_parse_task trial, uint8_t *copy) {
    const size_t part = list->count / divisor;
    trial.count = min_size(max_size(part, LEAST_TRIAL), list->count);
    const size_t start = (list->count - trial.count) / 2;
    trial.preferred = memcpy(copy, list->preferred + start, trial.count);
    trial.other = memcpy(copy + trial.count, list->other + start, trial.count);
    const uint64_t free_bits = lzg_estimate_bits(parser, &trial);
    settle_long_runs(&(candidates){copy, copy + trial.count, trial.count, list->transparent});
    const uint64_t settled_bits = lzg_estimate_bits(parser, &trial);
    if (settled_bits < free_bits) {
        settle_long_runs(list);
    }
    return free_bits > 0 && settled_bits > 0;
}

static lzg_parse_task parse_task_of(const lzg_lossless_task *task, const uint8_t *symbols,
                                    size_t count, lzg_heartbeat *heartbeat) {
    return (lzg_parse_task){
        .preferred = symbols,
        .other = symbols + count,
        .count = count,
        .min_code_size = min_code_size_of(task->palette),
        .clear_when_full = task->settings->clear_when_full,
        .effort = lzg_lzw_effort_for(task->settings->lzw_effort, false, count).parse,
        .heartbeat = heartbeat,
    };
}

bool lzg_rank_candidates(const lzg_lossless_task *task, lzg_lossless_scratch *scratch,
                         lzg_parse_task *parse) {
    const size_t count = rect_area(task->frame->rect);
    const size_t side = symbol_count(task->palette) + 1;
    const size_t model_size = side * side * sizeof(int32_t);
    lzg_buffer *memory = &scratch->symbols;
    if (count > (SIZE_MAX - model_size) / 4 ||
        !lzg_buffer_reserve(memory, model_size + 4 * count)) {
        return false;
    }
    void *spare = memory->bytes + model_size;
    uint8_t *symbols = memory->bytes + model_size + 2 * count;
    const candidates list = {symbols, symbols + count, count, task->palette->transparent};
    *parse = parse_task_of(task, symbols, count, scratch->heartbeat);
    if (!list_symbols(task, task->frame->rect, list.preferred, list.other)) {
        parse->other = parse->preferred;
        return true;
    }
    const bigram_model model = {buffer_items(memory), side, side - 1};
    count_pairs(&model, &list);
    price_pairs(&model);
    if (!goes_on_after(scratch->heartbeat, count)) {
        return false;
    }
    look_forward(&model, &list, spare);
    decide_backward(&model, &list, spare);
    return try_settling(task->settings->trial_divisor, &scratch->parser, &list, *parse, spare);
}

bool lzg_list_candidates(const lzg_lossless_task *task, lzgif_rect rect,
                         lzg_lossless_scratch *scratch, lzg_parse_task *parse) {
    const size_t count = rect_area(rect);
    if (count > SIZE_MAX / 2 || !lzg_buffer_reserve(&scratch->symbols, 2 * count)) {
        return false;
    }
    uint8_t *symbols = scratch->symbols.bytes;
    list_symbols(task, rect, symbols, symbols + count);
    *parse = parse_task_of(task, symbols, count, scratch->heartbeat);
    return true;
}
