/* The parser takes whichever of a pixel's two symbols makes the longer match, but ties decide what
 * the dictionary learns, and an entry is worth as much as it is likely to match again.
 *
 * So each pixel prefers the symbol that it has in the likeliest description of the whole frame,
 * under a model of how often each symbol can follow each other one. A pass in either direction
 * (Viterbi's) gives the cost of the best description with the pixel transparent, less that of the
 * best with its colour: its log-odds. A very unlikely choice is dropped, since it would only crowd
 * the dictionary.
 *
 * Invariant: a pixel that differs from the canvas has the odds IMPOSSIBLE. */
#include "encode/lossless/odds.h"

#include "base/logarithm.h"
#include "lzw/codes.h"
#include "lzw/runs.h"

enum {
    /* From 6 to 12 bits it makes little difference; 4 loses half a percent. */
    HOPELESS_ODDS = 8 * OCTAVE,
    IMPOSSIBLE = INT16_MAX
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

static int32_t *pair(const bigram_model *model, size_t first, size_t second) {
    return &model->pairs[first * model->side + second];
}

/* Counts the pair that ends at `index`. */
static void count_pair(const bigram_model *model, const lzg_marked *list, size_t index,
                       int32_t times, int32_t *kept_pairs) {
    const int32_t was_kept = times * (list->marks[index - 1] & IN_ANY_RUN);
    const int32_t is_kept = times * (list->marks[index] & IN_ANY_RUN);
    *pair(model, list->colors[index - 1], list->colors[index]) += times;
    *pair(model, list->colors[index - 1], model->transparent) += is_kept;
    *pair(model, model->transparent, list->colors[index]) += was_kept;
    *kept_pairs += was_kept & is_kept;
}

static void find_alphabet(const bigram_model *model, const lzg_marked *list, alphabet *used) {
    bool occurs[LZW_SYMBOLS] = {0};
    const uint8_t *symbols = list->colors;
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

static void count_pairs(const bigram_model *model, const alphabet *used, const lzg_marked *list) {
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
static int32_t mask_of_choice(lzg_marked list, size_t index) {
    return -(list.marks[index] & IN_ANY_RUN);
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
static void look_forward(bigram_model model, lzg_marked list, int16_t *log_odds) {
    const int32_t stay = *pair(&model, model.transparent, model.transparent);
    int32_t odds = 0;
    for (size_t i = 0, last = list.colors[0]; i < list.count;) {
        size_t end = i;
        while (i > 0 && repeats_at(&list, end)) {
            end += PIXEL_GROUP;
        }
        const size_t length = end - i;
        end = length > 0 ? i + 1 : min_size(i + PIXEL_GROUP, list.count);
        for (; i < end; last = list.colors[i++]) {
            const size_t color = list.colors[i];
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
static void look_backward(bigram_model model, lzg_marked list, int16_t *log_odds) {
    const int32_t stay = *pair(&model, model.transparent, model.transparent);
    int32_t ahead = 0;
    for (size_t i = list.count, next = list.colors[i - 1]; i > 0;) {
        size_t start = i;
        while (start % PIXEL_GROUP == 0 && start > PIXEL_GROUP &&
               repeats_at(&list, start - PIXEL_GROUP)) {
            start -= PIXEL_GROUP;
        }
        const size_t length = i - start;
        start = length > 0 ? i - 1 : (i - 1) / PIXEL_GROUP * PIXEL_GROUP;
        for (; i > start; next = list.colors[i]) {
            const size_t color = list.colors[--i];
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

static void decide(lzg_marked list, const int16_t *restrict log_odds) {
    for (size_t i = 0; i < list.count; i++) {
        const uint8_t color =
            (list.marks[i] & IN_LONG_RUN) != 0 ? list.transparent : list.colors[i];
        const uint8_t likely = log_odds[i] > 0 ? color : list.transparent;
        const uint8_t unlikely = log_odds[i] > 0 ? list.transparent : color;
        const bool is_hopeless = (log_odds[i] > HOPELESS_ODDS) | (log_odds[i] < -HOPELESS_ODDS);
        list.marks[i] = likely;
        list.colors[i] = is_hopeless ? likely : unlikely;
    }
}

bool lzg_weigh_choices(const lzg_marked *list, size_t symbols, lzg_buffer *scratch) {
    const size_t side = symbols + 1;
    const size_t model_size = side * side * sizeof(int32_t);
    if (list->count > (SIZE_MAX - model_size) / sizeof(int16_t) ||
        !lzg_buffer_reserve(scratch, model_size + list->count * sizeof(int16_t))) {
        return false;
    }
    void *log_odds = scratch->bytes + model_size;
    const bigram_model model = {buffer_items(scratch), side, symbols};
    alphabet used;
    find_alphabet(&model, list, &used);
    count_pairs(&model, &used, list);
    price_pairs(&model, &used);
    look_forward(model, *list, log_odds);
    look_backward(model, *list, log_odds);
    decide(*list, log_odds);
    return true;
}
