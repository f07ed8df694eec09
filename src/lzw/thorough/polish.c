/* Half of a dictionary's entries are never used, so the codes that make them may be anything.
 *
 * A pass goes through the codes between two clears and builds the dictionary anew. A code whose
 * entry is used later is pinned, with the symbol after it. Each gap between pins is parsed again in
 * the fewest codes, and of the many ways to do that one is drawn at random. That makes other
 * entries. Now and then one of them shortens a later gap, and is pinned from then on; and an entry
 * whose uses were parsed away is set free. So luck is kept, and adds up from pass to pass.
 *
 * Invariants:
 * - An entry that the old parse uses is in the new dictionary by the time that it is used. So a
 *   gap's old codes always remain a way through it, and no pass adds a code.
 * - New codes are written over the old ones, never ahead of those that have been read.
 */
#include "lzw/thorough/polish.h"

#include "base/assert.h"
#include "base/random.h"
#include "base/resources.h"

enum {
    /* Longer gaps are cut, at places that differ from pass to pass. More would gain nothing. */
    LONGEST_GAP = 32,
    /* A lone code cannot be saved, and to draw it anew seldom brings luck. */
    SHORTEST_GAP = 2,
    /* A code may start at two symbols in each of these places. */
    MOST_STEPS = 2 * POLISH_MAX_PLACES,
    /* With a full dictionary, gaps make no entries: they only collect, and can do so seldom. */
    FULL_PASS_INTERVAL = 3
};

/* What a code of the old parse stands for. */
typedef struct entry {
    uint16_t length;
    uint16_t new_code; /* of a used entry, once the pass has come by its making */
    uint8_t first_symbol;
    uint8_t last_symbol;
    bool is_used;
} entry;

typedef struct step {
    size_t start;
    lzg_match match;
} step;

/* The ways to send a gap's nth code that get further than fewer codes do. */
typedef struct level {
    step steps[MOST_STEPS];
    size_t count;
    size_t reach;
} level;

typedef struct polisher {
    const lzg_parse_task *task;
    lzg_dictionary *dictionary;
    lzg_leap *leaps;
    uint32_t random;
    uint16_t *codes;
    size_t count;
    size_t read;
    size_t written;
    size_t position;
    uint32_t promised; /* the symbol that the next code must begin with, or LZW_SYMBOLS */
    entry entries[LZW_MAX_CODES];
    level levels[LONGEST_GAP];
} polisher;

static void study_old_parse(polisher *work) {
    const uint32_t first = work->dictionary->first;
    for (uint32_t symbol = 0; symbol < first; symbol++) {
        work->entries[symbol] = (entry){1, low_u16(symbol), low_u8(symbol), low_u8(symbol), false};
    }
    for (size_t i = 0; i < work->count; i++) {
        entry *sent = &work->entries[work->codes[i]];
        if (i > 0 && first + i - 1 < LZW_MAX_CODES) {
            entry *made = &work->entries[first + i - 1];
            const entry *prefix = &work->entries[work->codes[i - 1]];
            *made = (entry){low_u16(prefix->length + 1U), 0, prefix->first_symbol, 0, false};
            made->last_symbol = sent->first_symbol;
        }
        sent->is_used = true;
    }
}

/* A used entry that some earlier code has made already needs no pin. */
static bool is_pinned(polisher *work, size_t index) {
    const size_t number = work->dictionary->first + index;
    if (number >= LZW_MAX_CODES || index + 1 == work->count || !work->entries[number].is_used) {
        return false;
    }
    entry *made = &work->entries[number];
    const uint32_t prefix = work->entries[work->codes[index]].new_code;
    made->new_code = low_u16(dictionary_find(work->dictionary->slots, prefix, made->last_symbol));
    return made->new_code == 0;
}

static void send(polisher *work, uint32_t code, uint32_t first_symbol) {
    if (work->written > 0 && work->promised == LZW_SYMBOLS &&
        !dictionary_is_full(work->dictionary)) {
        add_with_leaps(work->dictionary, work->leaps, work->codes[work->written - 1], first_symbol);
    }
    work->promised = LZW_SYMBOLS;
    work->codes[work->written++] = low_u16(code);
}

static void keep_code(polisher *work) {
    const entry *old = &work->entries[work->codes[work->read++]];
    send(work, old->new_code, old->first_symbol);
    work->position += old->length;
}

/* The entry is made at once, since the very next code may be its first use. */
static void keep_pinned_code(polisher *work) {
    entry *made = &work->entries[work->dictionary->first + work->read];
    keep_code(work);
    made->new_code = low_u16(work->dictionary->next);
    add_with_leaps(work->dictionary, work->leaps, work->codes[work->written - 1],
                   made->last_symbol);
    work->promised = made->last_symbol;
}

static ALWAYS_INLINE void try_step(level *next, const lzg_matcher *in, size_t start,
                                   uint32_t symbol, size_t passed) {
    const lzg_match match = longest_from(in, start, symbol);
    next->steps[next->count] = (step){start, match};
    next->count += match.end > passed;
    next->reach = max_size(next->reach, match.end);
}

/* Codes start in the last `places` up to `reach`, which is as far as the levels before get. */
static void fill_level(level *next, const lzg_matcher *in, size_t reach, size_t places) {
    next->count = 0;
    next->reach = reach;
    for (size_t start = reach + 1 - places; start <= reach; start++) {
        try_step(next, in, start, in->preferred[start], reach);
        if (in->other[start] != in->preferred[start]) {
            try_step(next, in, start, in->other[start], reach);
        }
    }
}

/* The fewest codes that reach the matcher's end, or 0 if `most` do not. */
static size_t fill_levels(polisher *work, const lzg_matcher *in, size_t most) {
    level *levels = work->levels;
    size_t passed = work->position;
    if (work->promised == LZW_SYMBOLS) {
        fill_level(levels, in, passed, 1);
    } else {
        levels->count = 0;
        levels->reach = passed;
        try_step(levels, in, passed, work->promised, passed);
    }
    size_t count = 1;
    for (; count < most && levels[count - 1].reach < in->end; count++) {
        const size_t reach = levels[count - 1].reach;
        fill_level(&levels[count], in, reach,
                   min_size(reach - passed, work->task->effort.polish.places));
        passed = reach;
    }
    return levels[count - 1].reach == in->end ? count : 0;
}

/* Leaves as the level's first step a random one of those that reach `end`, cut to end there. */
static void draw_step(polisher *work, level *ways, size_t end) {
    uint32_t count = 0;
    for (size_t i = 0; i < ways->count; i++) {
        ways->steps[count] = ways->steps[i];
        count += ways->steps[i].match.end >= end;
    }
    step drawn = ways->steps[roll_below(&work->random, count)];
    while (drawn.match.end > end) {
        drawn.match = shortened(work->dictionary, drawn.match);
    }
    ways->steps[0] = drawn;
}

/* Replaces the next `old_count` codes. False if the search misses even their own way. */
static bool parse_gap(polisher *work, size_t old_count) {
    const lzg_parse_task *task = work->task;
    const bool swaps = roll_below(&work->random, 2) == 0;
    lzg_matcher in = {swaps ? task->other : task->preferred,
                      swaps ? task->preferred : task->other,
                      work->position,
                      work->leaps,
                      work->dictionary->slots,
                      task->effort.frontier};
    for (size_t i = 0; i < old_count; i++) {
        in.end += work->entries[work->codes[work->read + i]].length;
    }
    const size_t count = fill_levels(work, &in, old_count);
    if (count == 0) {
        return false;
    }
    for (size_t n = count, end = in.end; n-- > 0; end = work->levels[n].steps[0].start) {
        draw_step(work, &work->levels[n], end);
    }
    for (size_t n = 0; n < count; n++) {
        const lzg_match *drawn = &work->levels[n].steps[0].match;
        send(work, drawn->code, drawn->first_symbol);
    }
    work->read += old_count;
    work->position = in.end;
    return true;
}

static size_t measure_gap(polisher *work) {
    const size_t most = min_size(work->count - work->read,
                                 LONGEST_GAP - roll_below(&work->random, LONGEST_GAP / 2));
    size_t count = 0;
    while (count < most && !is_pinned(work, work->read + count)) {
        count++;
    }
    return count;
}

static void run_pass(polisher *work, size_t start, bool parses_when_full) {
    clear_with_leaps(work->dictionary, work->leaps);
    study_old_parse(work);
    work->read = 0;
    work->written = 0;
    work->position = start;
    work->promised = LZW_SYMBOLS;
    while (work->read < work->count) {
        const size_t gap = measure_gap(work);
        if (gap == 0) {
            keep_pinned_code(work);
        } else if (gap < SHORTEST_GAP ||
                   (dictionary_is_full(work->dictionary) && !parses_when_full) ||
                   !parse_gap(work, gap)) {
            for (size_t i = 0; i < gap; i++) {
                keep_code(work);
            }
        }
    }
    ASSERT(work->written <= work->count);
    work->count = work->written;
}

/* Pictures differ tenfold in what they gain, and the passes so far are the best guide to it. */
static bool earns_pass(const polisher *work, uint32_t passes, size_t unpolished) {
    const lzg_polish_effort effort = work->task->effort.polish;
    const size_t gain = unpolished - work->count;
    return passes < effort.least_passes ||
           (passes < effort.most_passes && gain >= (size_t)passes * effort.least_codes &&
            10000 * gain >= passes * unpolished * effort.least_gain);
}

/* Returns how many codes are left. */
static size_t polish_cycles(polisher *work, uint16_t *codes, size_t count) {
    const uint32_t clear = 1U << work->task->min_code_size;
    size_t kept = 0;
    for (size_t read = 0; read < count;) {
        size_t length = 0;
        while (read + length < count && codes[read + length] != clear) {
            length++;
        }
        const size_t start = work->position;
        work->codes = memmove(codes + kept, codes + read, length * sizeof *codes);
        work->count = length;
        for (uint32_t pass = 0; earns_pass(work, pass, length) &&
                                goes_on_after(work->task->heartbeat, work->position - start);
             pass++) {
            run_pass(work, start, pass % FULL_PASS_INTERVAL == 0);
        }
        kept += work->count;
        read += length;
        if (read < count) {
            codes[kept++] = codes[read++];
        }
    }
    return kept;
}

bool lzg_polish(lzg_parser *parser, const lzg_parse_task *task, lzg_buffer *codes) {
    if (task->effort.polish.least_passes == 0) {
        return true;
    }
    polisher *work = lzg_allocate(codes->resources, 1, sizeof *work);
    const bool has_memory = work != NULL && lzg_parser_start(parser, task);
    if (has_memory) {
        work->task = task;
        work->dictionary = &parser->dictionary;
        work->leaps = parser->leaps;
        work->random = 0;
        work->position = 0;
        codes->size = sizeof(uint16_t) *
                      polish_cycles(work, buffer_items(codes), codes->size / sizeof(uint16_t));
    }
    lzg_release(codes->resources, work);
    return has_memory && goes_on_after(task->heartbeat, 0);
}
