/* Three ideas make this smaller than greedy LZW.
 *
 * - Choice: where a position has two symbols, the longest match is sought through both.
 * - Clears: a clear point is a place where a clear code might go. From each, a parse with an empty
 *   dictionary gives the cost of reaching later ones, and lays new ones when it is ahead of all.
 *   The shortest path says where to clear.
 * - Backtracking: once the dictionary is full, a shorter match is taken when it lets the next one
 *   reach further. Before that it would waste an entry; polish.c finds those that can be spared.
 *
 * Invariant: every prefix of an entry is an entry, so a match may be cut short at any clear point.
 */
#include "lzw/thorough/parser.h"

#include "base/assert.h"
#include "base/compiler.h"
#include "lzw/pack.h"

enum {
    /* A full dictionary is followed while it costs at most this many 16ths of its average. */
    STALE_SIXTEENTHS = 17,
    /* Fewer codes than this say too little about that. */
    REVIEW_CODES = 1000,
    /* A way that is behind is dropped unless its pace would catch up within this many reviews. */
    PATIENT_REVIEWS = 2,
    /* What backtracking will save of a full dictionary's codes; the search leaves them out. */
    BACKTRACK_DIVISOR = 40,
    /* With a choice of symbols, backtracking may by chance add a few codes. */
    BACKTRACK_SLACK = 64,
    /* Short input gets closer points, down to this many codes apart. */
    LEAST_POINT_CODES = 24
};

typedef struct clear_point {
    size_t position;
    uint64_t bits; /* of the cheapest way to get here, with the clear code */
    size_t from;   /* the clear point at which that way last cleared */
} clear_point;

/* A parse since a clear. */
typedef struct cursor {
    const lzg_parse_task *task;
    lzg_dictionary *dictionary;
    lzg_matcher in;
    size_t position;
    lzg_match previous; /* whose entry waits for a symbol */
    uint64_t codes;
    size_t start;
    uint32_t backtracks;
} cursor;

static cursor clear_at(lzg_parser *parser, const lzg_parse_task *task, size_t position,
                       size_t end) {
    lzg_dictionary_clear(&parser->dictionary);
    const lzg_matcher in = {task->preferred, task->other, end, parser->dictionary.slots,
                            task->effort.frontier};
    return (cursor){.task = task,
                    .dictionary = &parser->dictionary,
                    .in = in,
                    .position = position,
                    .start = position};
}

static lzg_match longest(const cursor *at, size_t position) {
    return longest_at(&at->in, position);
}

/* The entry that the match completes may be its own string (KwKwK), so that entry is there during
 * the search. Only a match that starts with the symbol which makes it true can reach it. */
static lzg_match longest_while_growing(const cursor *at) {
    const lzg_place place =
        dictionary_place(at->dictionary->slots, at->previous.code, at->previous.first_symbol);
    uint32_t *slot = &at->dictionary->slots[place.slot];
    const uint32_t held = *slot;
    *slot = held != 0 ? held : place.key | at->dictionary->next;
    const lzg_match found = longest(at, at->position);
    *slot = held;
    return found;
}

static lzg_match backtrack(const cursor *at, lzg_match full) {
    lzg_match best = full;
    lzg_match shorter = full;
    size_t reach = longest(at, full.end).end;
    for (size_t i = 0; i < at->backtracks && shorter.end > at->position + 1; i++) {
        shorter = shortened(at->dictionary, shorter);
        const size_t other_reach = longest(at, shorter.end).end;
        if (other_reach > reach) {
            best = shorter;
            reach = other_reach;
        }
    }
    return best;
}

static uint32_t take_code(cursor *at) {
    const bool grows = at->codes > 0 && !dictionary_is_full(at->dictionary);
    lzg_match found = grows ? longest_while_growing(at) : longest(at, at->position);
    if (grows) {
        dictionary_add(at->dictionary, at->previous.code, found.first_symbol);
    }
    if (at->backtracks > 0 && found.end < at->in.end && dictionary_is_full(at->dictionary)) {
        found = backtrack(at, found);
    }
    ASSERT(found.end > at->position && found.end <= at->in.end);
    at->previous = found;
    at->position = found.end;
    at->codes++;
    return found.code;
}

static void advance(cursor *at, size_t position, uint64_t codes) {
    while (at->position < position && at->codes < codes) {
        take_code(at);
    }
}

/* The most codes after a clear that leave room in a decoder's dictionary. */
static uint32_t codes_per_cycle(const lzg_parse_task *task) {
    const uint32_t symbols = min_u32(1U << task->min_code_size, LZW_SYMBOLS);
    return LZW_MAX_CODES - symbols - 2;
}

bool lzg_parser_start(lzg_parser *parser, const lzg_parse_task *task) {
    const lzg_code_rules rules = gif_rules(task->min_code_size);
    return lzg_dictionary_start(&parser->dictionary, &rules, parser->points.resources);
}

/* Clears whenever the dictionary fills. */
uint64_t lzg_estimate_bits(lzg_parser *parser, const lzg_parse_task *task) {
    if (!lzg_parser_start(parser, task)) {
        return 0;
    }
    uint64_t bits = 0;
    for (size_t position = 0; position < task->count;) {
        cursor at = clear_at(parser, task, position, task->count);
        advance(&at, task->count, codes_per_cycle(task));
        bits += lzg_bits_of_cycle(gif_rules(task->min_code_size), at.codes);
        if (!goes_on_after(task->heartbeat, at.position - position)) {
            return 0;
        }
        position = at.position;
    }
    return bits;
}

static bool add_point(lzg_parser *parser, size_t position) {
    const clear_point added = {position, position == 0 ? 0 : UINT64_MAX, 0};
    return lzg_buffer_append(&parser->points, &added, sizeof added);
}

static size_t point_count(const lzg_parser *parser) {
    return parser->points.size / sizeof(clear_point);
}

static clear_point *point_at(const lzg_parser *parser, size_t index) {
    clear_point *points = buffer_items(&parser->points);
    return &points[index];
}

/* The first count above `codes` at which a point is due. One falls where the dictionary fills. */
static uint64_t codes_at_next_point(const lzg_parse_task *task, uint64_t codes) {
    const uint64_t cycle = codes_per_cycle(task);
    const uint64_t most_codes =
        min_size(max_size(task->count / 8, LEAST_POINT_CODES), LZW_MAX_CODES);
    const uint64_t points = min_u64(task->effort.clear_points * LZW_MAX_CODES / most_codes,
                                    LZW_MAX_CODES / LEAST_POINT_CODES);
    return cycle * ((codes * points + cycle / 2) / cycle + 1) / points;
}

static uint64_t bits_so_far(const cursor *at) {
    const uint64_t late_codes = at->codes - min_u64(at->codes, codes_per_cycle(at->task));
    const bool will_backtrack = at->task->effort.backtracks > 0;
    return lzg_bits_of_cycle(gif_rules(at->task->min_code_size), at->codes) -
           (will_backtrack ? late_codes * LZW_MAX_WIDTH / BACKTRACK_DIVISOR : 0);
}

static bool is_stale(const cursor *at, const cursor *earlier) {
    return (at->codes - earlier->codes) * LZW_MAX_WIDTH * 16 * (at->position - at->start) >
           STALE_SIXTEENTHS * bits_so_far(at) * (at->position - earlier->position);
}

/* Offers every later point the way that clears at `from`. With a full dictionary it ends once
 * that is stale, or is behind the best way and slow to catch up. */
static bool explore(lzg_parser *parser, const lzg_parse_task *task, size_t from) {
    const uint64_t most_codes =
        codes_per_cycle(task) +
        (task->clear_when_full ? 0 : LZW_LAST_NUMBER - LZW_MAX_CODES - BACKTRACK_SLACK);
    const clear_point start = *point_at(parser, from);
    cursor at = clear_at(parser, task, start.position, task->count);
    cursor reviewed = at;
    uint64_t reviewed_deficit = UINT64_MAX;
    for (size_t to = from + 1; point_at(parser, to - 1)->position < task->count; to++) {
        if (to == point_count(parser)) {
            const uint64_t due = codes_at_next_point(task, at.codes);
            if (due > most_codes) {
                break;
            }
            advance(&at, task->count, due);
            if (!add_point(parser, at.position)) {
                return false;
            }
        }
        clear_point *goal = point_at(parser, to);
        advance(&at, goal->position, most_codes);
        if (at.position < goal->position) {
            break;
        }
        const uint64_t bits = start.bits + bits_so_far(&at);
        if (bits < goal->bits) {
            *goal = (clear_point){goal->position, bits, from};
        }
        const uint64_t deficit = bits - goal->bits;
        if (at.codes >= reviewed.codes + REVIEW_CODES) {
            if (at.codes > LZW_MAX_CODES &&
                (deficit + deficit / PATIENT_REVIEWS > reviewed_deficit ||
                 is_stale(&at, &reviewed))) {
                break;
            }
            reviewed = at;
            reviewed_deficit = deficit;
        }
    }
    return goes_on_after(task->heartbeat, at.position - start.position);
}

/* Turns the links of the shortest path round, so that `from` names the next clear. */
static void reverse_path(clear_point *points, size_t last) {
    size_t later = last;
    size_t earlier = points[last].from;
    while (later != 0) {
        const size_t earliest = points[earlier].from;
        points[earlier].from = later;
        later = earlier;
        earlier = earliest;
    }
}

static bool append_code(lzg_buffer *codes, uint32_t code) {
    const uint16_t stored = low_u16(code);
    return lzg_buffer_append(codes, &stored, sizeof stored);
}

bool lzg_parse(lzg_parser *parser, const lzg_parse_task *task, lzg_buffer *codes) {
    ASSERT(task->count > 0 && task->effort.backtracks <= PARSER_MAX_BACKTRACKS);
    parser->points.size = 0;
    bool goes_on = lzg_parser_start(parser, task) && add_point(parser, 0);
    size_t last = 0;
    for (; goes_on && point_at(parser, last)->position < task->count; last++) {
        goes_on = explore(parser, task, last);
    }
    if (!goes_on) {
        return false;
    }
    clear_point *points = buffer_items(&parser->points);
    ASSERT(points[last].bits < UINT64_MAX);
    reverse_path(points, last);
    for (size_t from = 0; goes_on && from != last; from = points[from].from) {
        cursor at =
            clear_at(parser, task, points[from].position, points[points[from].from].position);
        at.backtracks = task->effort.backtracks;
        goes_on = from == 0 || append_code(codes, 1U << task->min_code_size);
        while (goes_on && at.position < at.in.end) {
            goes_on = append_code(codes, take_code(&at));
        }
        goes_on = goes_on && goes_on_after(task->heartbeat, at.position - at.start);
    }
    return goes_on;
}

void lzg_parser_free(lzg_parser *parser) {
    lzg_dictionary_free(&parser->dictionary, parser->points.resources);
    lzg_buffer_free(&parser->points);
}
