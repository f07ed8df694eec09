/* Three ideas make this smaller than greedy LZW.
 *
 * - Choice: where a position has two symbols, the longest match is sought through both.
 * - Clears: clears.c places them by their cost.
 * - Backtracking: once the dictionary is full, a shorter match is taken when it lets the next one
 *   reach further. Before that it would waste an entry; polish.c finds those that can be spared.
 *
 * Invariant: every prefix of an entry is an entry, so a match may be cut short at any clear point.
 */
#include "lzw/thorough/parser.h"

#include "base/assert.h"
#include "base/compiler.h"
#include "base/resources.h"
#include "lzw/pack.h"
#include "lzw/thorough/clears.h"

/* A parse since a clear. */
typedef struct cursor {
    const lzg_parse_task *task;
    lzg_dictionary *dictionary;
    lzg_leap *leaps;
    lzg_matcher in;
    size_t position;
    lzg_match previous; /* whose entry waits for a symbol */
    uint64_t codes;
    size_t start;
    uint32_t backtracks;
} cursor;

static cursor clear_at(lzg_parser *parser, const lzg_parse_task *task, size_t position,
                       size_t end) {
    clear_with_leaps(&parser->dictionary, parser->leaps);
    const lzg_matcher in = {task->preferred,          task->other,          end, parser->leaps,
                            parser->dictionary.slots, task->effort.frontier};
    return (cursor){.task = task,
                    .dictionary = &parser->dictionary,
                    .leaps = parser->leaps,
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
    at->leaps[at->dictionary->next].landing = 0;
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
        add_with_leaps(at->dictionary, at->leaps, at->previous.code, found.first_symbol);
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

/* With no choice, an entry's last symbol is known before its next match is. This is textbook LZW,
 * and stops short of the code that fills the dictionary. */
static void take_plain_codes(cursor *at, uint64_t most, uint16_t *codes) {
    const lzg_matcher in = at->in;
    lzg_match found = at->previous;
    uint64_t count = at->codes;
    for (most = min_u64(most, codes_to_fill(at->task)); found.end < in.end && count < most;
         count++) {
        const uint32_t symbol = in.preferred[found.end];
        add_with_leaps(at->dictionary, at->leaps, found.code, symbol);
        found = extend_through(&in, (lzg_match){symbol, symbol, found.end + 1}, false);
        codes[count] = low_u16(found.code);
    }
    at->previous = found;
    at->position = found.end;
    at->codes = count;
}

/* From a clear, until the input ends or there are `most` codes. */
static void take_codes(cursor *at, uint64_t most, uint16_t *codes) {
    codes[0] = low_u16(take_code(at));
    if (at->in.other == at->in.preferred) {
        take_plain_codes(at, most, codes);
    }
    while (at->position < at->in.end && at->codes < most) {
        const uint64_t index = at->codes;
        codes[index] = low_u16(take_code(at));
    }
}

bool lzg_parser_start(lzg_parser *parser, const lzg_parse_task *task) {
    const lzg_code_rules rules = gif_rules(task->min_code_size);
    const lzgif_resources *resources = parser->ends.resources;
    if (parser->leaps == NULL) {
        parser->leaps = lzg_allocate(resources, LZW_MAX_CODES, sizeof *parser->leaps);
    }
    return parser->leaps != NULL && lzg_dictionary_start(&parser->dictionary, &rules, resources);
}

/* Clears whenever the dictionary fills. */
uint64_t lzg_estimate_bits(lzg_parser *parser, const lzg_parse_task *task) {
    if (!lzg_parser_start(parser, task)) {
        return 0;
    }
    uint64_t bits = 0;
    for (size_t position = 0; position < task->count;) {
        cursor at = clear_at(parser, task, position, task->count);
        uint16_t codes[LZW_MAX_CODES];
        take_codes(&at, codes_to_fill(task), codes);
        bits += lzg_bits_of_cycle(gif_rules(task->min_code_size), at.codes);
        if (!goes_on_after(task->heartbeat, at.position - position)) {
            return 0;
        }
        position = at.position;
    }
    return bits;
}

/* A cycle that turns out longer than it may be is cut. */
static bool parse_cycle(cursor *at, lzg_buffer *codes) {
    const uint32_t most = longest_cycle(at->task);
    const size_t room = 1 + min_size(most, at->in.end - at->position);
    if (!lzg_buffer_reserve(codes, room * sizeof(uint16_t))) {
        return false;
    }
    uint16_t *items = buffer_items(codes);
    size_t count = codes->size / sizeof *items;
    if (at->start > 0) {
        items[count++] = low_u16(1U << at->task->min_code_size);
    }
    at->backtracks = at->task->effort.backtracks;
    take_codes(at, most, items + count);
    codes->size = (count + low_u32(at->codes)) * sizeof *items;
    return goes_on_after(at->task->heartbeat, at->position - at->start);
}

bool lzg_parse(lzg_parser *parser, const lzg_parse_task *task, lzg_buffer *codes) {
    ASSERT(task->count > 0);
    bool goes_on =
        lzg_parser_start(parser, task) && lzg_place_clears(task, &parser->sketches, &parser->ends);
    const size_t *ends = buffer_items(&parser->ends);
    size_t left = parser->ends.size / sizeof *ends;
    for (size_t position = 0; goes_on && position < task->count; left--) {
        cursor at = clear_at(parser, task, position, ends[left - 1]);
        goes_on = parse_cycle(&at, codes);
        position = at.position;
        left += position < task->count && left == 1;
    }
    return goes_on;
}

void lzg_parser_free(lzg_parser *parser) {
    lzg_dictionary_free(&parser->dictionary, parser->ends.resources);
    lzg_release(parser->ends.resources, parser->leaps);
    lzg_buffer_free(&parser->ends);
    lzg_buffer_free(&parser->sketches);
}
