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
#include "lzw/runs.h"
#include "lzw/thorough/effort.h"

enum {
    /* From 6 to 12 bits it makes little difference; 4 loses half a percent. */
    HOPELESS_ODDS = 8 * OCTAVE,
    IMPOSSIBLE = INT16_MAX,
    /* On patterned ground, runs this long do better with no choice at all. */
    LONG_RUN = 16,
    /* Fewer pixels than this tell too little, and cost too little to matter. */
    LEAST_TRIAL = 8192,
    /* Pixels that are taken in one step if they are all alike. */
    PIXEL_GROUP = sizeof(uint64_t)
};

/* Counts at first, then their costs. The last row and column are those of transparency. Only the
 * pairs of symbols that occur are set. */
typedef struct bigram_model {
    int32_t *pairs;
    size_t side;
    size_t transparent;
} bigram_model;

/* The symbols that occur, and last the model's own for transparency. */
typedef struct alphabet {
    uint16_t symbols[LZW_SYMBOLS + 1];
    size_t count;
} alphabet;

typedef struct candidates {
    uint8_t *preferred; /* transparent wherever that is allowed, until the model has spoken */
    uint8_t *other;
    size_t count;
    uint32_t transparent;
} candidates;

/* A pixel whose colour the palette lacks is unchanged, so it can be transparent. */
static void paint_row(const lzg_frame_palette *palette, const uint32_t *pixels, size_t width,
                      uint8_t *restrict painted) {
    for (size_t x = 0; x < width;) {
        const size_t end = min_size(x + PIXEL_GROUP, width);
        if (x > 0 && end - x == PIXEL_GROUP && is_one_color(pixels + x - 1, PIXEL_GROUP + 1)) {
            memset(painted + x, painted[x - 1], PIXEL_GROUP);
            x = end;
        }
        for (; x < end; x++) {
            const uint32_t symbol = symbol_of(palette, pixels[x]);
            painted[x] = low_u8(symbol != NO_SYMBOL ? symbol : palette->transparent);
        }
    }
}

/* Returns whether any pixel has a choice. */
static bool keep_row(uint32_t transparent, const uint32_t *old, const uint32_t *pixels,
                     size_t width, const uint8_t *painted, uint8_t *restrict kept) {
    const bool can_keep = transparent != NO_SYMBOL;
    uint8_t differences = 0;
    for (size_t x = 0; x < width; x++) {
        ASSERT(painted[x] != transparent || pixels[x] == old[x]);
        const uint8_t symbol = painted[x];
        kept[x] = (can_keep & (pixels[x] == old[x])) ? low_u8(transparent) : symbol;
        differences |= kept[x] ^ symbol;
    }
    return differences != 0;
}

/* Returns whether any pixel has a choice. If none has, only `painted` is set: until one does, the
 * first row of `kept` serves for all, which spares a first frame the memory. */
static bool list_symbols(const lzg_lossless_task *task, lzgif_rect rect, uint8_t *kept,
                         uint8_t *painted) {
    const lzg_frame *frame = task->frame;
    bool has_choice = false;
    for (uint32_t n = 0; n < rect.height; n++) {
        const uint32_t y = rect.y + picture_row(n, rect.height, is_interlaced(frame, rect));
        const uint32_t *pixels = picture_at(frame->source.picture, rect.x, y);
        const size_t start = (size_t)n * rect.width;
        paint_row(task->palette, pixels, rect.width, painted + start);
        if (keep_row(task->palette->transparent, picture_at(frame->before, rect.x, y), pixels,
                     rect.width, painted + start, kept + (has_choice ? start : 0)) &&
            !has_choice) {
            memmove(kept + start, kept, rect.width);
            memcpy(kept, painted, start);
            has_choice = true;
        }
    }
    return has_choice;
}

static int32_t *pair(const bigram_model *model, size_t first, size_t second) {
    return &model->pairs[first * model->side + second];
}

/* Counts the pair that ends at `index`. */
static void count_pair(const bigram_model *model, const candidates *list, size_t index,
                       int32_t times, int32_t *kept_pairs) {
    const int32_t was_kept = times * (list->preferred[index - 1] == list->transparent);
    const int32_t is_kept = times * (list->preferred[index] == list->transparent);
    *pair(model, list->other[index - 1], list->other[index]) += times;
    *pair(model, list->other[index - 1], model->transparent) += is_kept;
    *pair(model, model->transparent, list->other[index]) += was_kept;
    *kept_pairs += was_kept & is_kept;
}

/* Whether the group of pixels from `first` on is all like the one before it. */
static bool repeats_at(const candidates *list, size_t first) {
    return first + PIXEL_GROUP <= list->count &&
           ((load_le64(list->other + first) ^ load_le64(list->other + first - 1)) |
            (load_le64(list->preferred + first) ^ load_le64(list->preferred + first - 1))) == 0;
}

static void find_alphabet(const bigram_model *model, const candidates *list, alphabet *used) {
    bool occurs[LZW_SYMBOLS] = {0};
    const uint8_t *symbols = list->other;
    for (size_t i = 0; i < list->count;
         i += run_length(symbols + i, list->count - i, symbols[i - 1])) {
        for (const size_t end = min_size(i + PIXEL_GROUP, list->count); i < end; i++) {
            occurs[symbols[i]] = true;
        }
    }
    used->count = 0;
    for (size_t symbol = 0; symbol < model->transparent; symbol++) {
        used->symbols[used->count] = low_u16(symbol);
        used->count += occurs[symbol];
    }
    used->symbols[used->count++] = low_u16(model->transparent);
}

static void count_pairs(const bigram_model *model, const alphabet *used, const candidates *list) {
    for (size_t i = 0; i < used->count; i++) {
        memset(pair(model, used->symbols[i], 0), 0, model->side * sizeof *model->pairs);
    }
    int32_t kept_pairs = 0;
    for (size_t first = 1; first < list->count; first += PIXEL_GROUP) {
        if (repeats_at(list, first)) {
            count_pair(model, list, first, PIXEL_GROUP, &kept_pairs);
            continue;
        }
        for (size_t i = first; i < min_size(first + PIXEL_GROUP, list->count); i++) {
            count_pair(model, list, i, 1, &kept_pairs);
        }
    }
    *pair(model, model->transparent, model->transparent) = kept_pairs;
}

static void price_pairs(const bigram_model *model, const alphabet *used) {
    for (size_t first = 0; first < used->count; first++) {
        int32_t *row = pair(model, used->symbols[first], 0);
        int64_t total = 0;
        for (size_t second = 0; second + 1 < used->count; second++) {
            total += row[used->symbols[second]];
        }
        const int32_t level = log2_fixed(saturate_u32(total));
        for (size_t second = 0; total > 0 && second < used->count; second++) {
            int32_t *cost = &row[used->symbols[second]];
            *cost = *cost > 0 ? level - log2_fixed(saturate_u32(*cost)) : level;
        }
    }
}

/* All ones if the pixel may be transparent. No branch could predict that. */
static int32_t mask_of_choice(candidates list, size_t index) {
    return -(list.preferred[index] == list.transparent);
}

static int32_t unless_impossible(int32_t odds, int32_t mask) {
    return (odds & mask) | (IMPOSSIBLE & ~mask);
}

/* Over a stretch of pixels that are all like the one before them, the log-odds drift evenly, until
 * it is cheaper to have turned within it. `to_kept` and `to_drawn` are the costs of those turns. */
static int32_t drift(const bigram_model *model, size_t color, int32_t odds, size_t steps,
                     int32_t to_kept, int32_t to_drawn) {
    const int32_t kept = *pair(model, model->transparent, model->transparent);
    const int32_t drawn = *pair(model, color, color);
    const int64_t drifted = odds + (int64_t)low_u32(steps) * (kept - drawn);
    return saturate_i32(min_i64(max_i64(drifted, kept - to_drawn), to_kept - drawn));
}

static void fill_odds(int16_t *log_odds, size_t count, int32_t odds) {
    for (size_t i = 0; i < count; i++) {
        log_odds[i] = low_i16(odds);
    }
}

/* The log-odds as far as the pixels before can tell. */
static void look_forward(bigram_model model, candidates list, int16_t *log_odds) {
    const int32_t stay = *pair(&model, model.transparent, model.transparent);
    int32_t odds = 0;
    for (size_t i = 0, last = list.other[0]; i < list.count;) {
        size_t end = i;
        while (i > 0 && repeats_at(&list, end)) {
            end += PIXEL_GROUP;
        }
        const size_t length = end - i;
        end = length > 0 ? i + 1 : min_size(i + PIXEL_GROUP, list.count);
        for (; i < end; last = list.other[i++]) {
            const size_t color = list.other[i];
            odds = unless_impossible(min_i32(odds + stay, *pair(&model, last, model.transparent)) -
                                         min_i32(odds + *pair(&model, model.transparent, color),
                                                 *pair(&model, last, color)),
                                     mask_of_choice(list, i));
            log_odds[i] = low_i16(odds);
        }
        if (length > 0) {
            odds = unless_impossible(drift(&model, last, odds, length - 1,
                                           *pair(&model, last, model.transparent),
                                           *pair(&model, model.transparent, last)),
                                     mask_of_choice(list, i));
            fill_odds(log_odds + i - 1, length, odds);
            i += length - 1;
        }
    }
}

/* Adds what the pixels after can tell. */
static void look_backward(bigram_model model, candidates list, int16_t *log_odds) {
    const int32_t stay = *pair(&model, model.transparent, model.transparent);
    int32_t ahead = 0;
    for (size_t i = list.count, next = list.other[i - 1]; i > 0;) {
        size_t start = i;
        while (start % PIXEL_GROUP == 0 && start > PIXEL_GROUP &&
               repeats_at(&list, start - PIXEL_GROUP)) {
            start -= PIXEL_GROUP;
        }
        const size_t length = i - start;
        start = length > 0 ? i - 1 : (i - 1) / PIXEL_GROUP * PIXEL_GROUP;
        for (; i > start; next = list.other[i]) {
            const size_t color = list.other[--i];
            const int32_t mask = mask_of_choice(list, i);
            const int32_t odds = min_i32(ahead + stay, *pair(&model, model.transparent, next)) -
                                 min_i32(ahead + *pair(&model, color, model.transparent),
                                         *pair(&model, color, next));
            ahead = unless_impossible(odds, mask);
            log_odds[i] = low_i16(log_odds[i] + (odds & mask));
        }
        if (length > 0) {
            ahead = unless_impossible(drift(&model, next, ahead, length - 1,
                                            *pair(&model, model.transparent, next),
                                            *pair(&model, next, model.transparent)),
                                      mask_of_choice(list, i));
            fill_odds(log_odds + i + 1 - length, length, log_odds[i]);
            i -= length - 1;
        }
    }
}

static void decide(candidates list, const int16_t *restrict log_odds) {
    const uint8_t transparent = low_u8(list.transparent);
    for (size_t i = 0; i < list.count; i++) {
        const uint8_t color = list.other[i];
        list.preferred[i] = log_odds[i] > 0 ? color : transparent;
        const uint8_t unlikely = log_odds[i] > 0 ? transparent : color;
        const bool is_hopeless = (log_odds[i] > HOPELESS_ODDS) | (log_odds[i] < -HOPELESS_ODDS);
        list.other[i] = is_hopeless ? list.preferred[i] : unlikely;
    }
}

static bool may_keep(const candidates *list, size_t index) {
    return list->preferred[index] == list->transparent || list->other[index] == list->transparent;
}

/* Returns whether that changes anything. */
static bool settle_long_runs(const candidates *list) {
    bool has_changed = false;
    for (size_t start = 0, end = 0; start < list->count; start = end + 1) {
        for (end = start; end < list->count && may_keep(list, end);) {
            end += end > start && repeats_at(list, end) ? PIXEL_GROUP : 1;
        }
        const size_t length = end - start;
        if (length >= LONG_RUN &&
            (run_length(list->preferred + start, length, list->transparent) < length ||
             run_length(list->other + start, length, list->transparent) < length)) {
            memset(list->preferred + start, low_u8(list->transparent), length);
            memset(list->other + start, low_u8(list->transparent), length);
            has_changed = true;
        }
    }
    return has_changed;
}

/* Of so many pixels in the middle, those in groups that do not repeat the pixel before them. */
static size_t count_busy(const candidates *list, size_t count) {
    const size_t start = (list->count - count) / 2;
    size_t busy = 0;
    for (size_t i = start + 1; i < start + count && busy < LEAST_TRIAL; i += PIXEL_GROUP) {
        busy += repeats_at(list, i) ? 0 : PIXEL_GROUP;
    }
    return busy;
}

/* Tries settling the long runs on a copy of the middle part. That grows until it has enough busy
 * pixels, since flat ones tell nothing. False if out of memory or stopped. */
static bool try_settling(uint32_t divisor, lzg_parser *parser, const candidates *list,
                         lzg_parse_task trial, uint8_t *copy) {
    trial.count = min_size(max_size(list->count / divisor, LEAST_TRIAL), list->count);
    while (trial.count < list->count && count_busy(list, trial.count) < LEAST_TRIAL) {
        trial.count = min_size(2 * trial.count, list->count);
    }
    const size_t start = (list->count - trial.count) / 2;
    lzg_parse_task settled = trial;
    trial.preferred = list->preferred + start;
    trial.other = list->other + start;
    settled.preferred = memcpy(copy, trial.preferred, trial.count);
    settled.other = memcpy(copy + trial.count, trial.other, trial.count);
    if (!settle_long_runs(
            &(candidates){copy, copy + trial.count, trial.count, list->transparent})) {
        return true;
    }
    const uint64_t free_bits = lzg_estimate_bits(parser, &trial);
    const uint64_t settled_bits = lzg_estimate_bits(parser, &settled);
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
        .effort = lzg_parse_effort_for(task->settings->lzw_effort),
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
        parse->preferred = parse->other;
        return true;
    }
    const bigram_model model = {buffer_items(memory), side, side - 1};
    alphabet used;
    find_alphabet(&model, &list, &used);
    count_pairs(&model, &used, &list);
    price_pairs(&model, &used);
    if (!goes_on_after(scratch->heartbeat, count)) {
        return false;
    }
    look_forward(model, list, spare);
    look_backward(model, list, spare);
    decide(list, spare);
    return try_settling(task->settings->trial_divisor, &scratch->parser, &list, *parse, spare);
}

bool lzg_list_candidates(const lzg_lossless_task *task, lzgif_rect rect,
                         lzg_lossless_scratch *scratch, lzg_parse_task *parse) {
    const size_t count = rect_area(rect);
    if (count > SIZE_MAX / 2 || !lzg_buffer_reserve(&scratch->symbols, 2 * count)) {
        return false;
    }
    uint8_t *symbols = scratch->symbols.bytes;
    *parse = parse_task_of(task, symbols, count, scratch->heartbeat);
    if (!list_symbols(task, rect, symbols, symbols + count)) {
        parse->preferred = parse->other;
    }
    return true;
}
