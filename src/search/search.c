/* Minimises the sum of weighted squared errors plus lambda for each code, one pixel at a time.
 *
 * A hypothesis is an open string. At each pixel it may grow by any child in the dictionary, and
 * the leader may also end, at the price of a code, so that a new string starts. Since only the
 * leader can end, one ending for each position is enough to trace any hypothesis back. The dither
 * pattern is thus whatever the dictionary holds.
 *
 * Strings that lie well behind the leader are committed: their codes go out and their entries
 * into the dictionary, and hypotheses that disagree with them are dropped.
 *
 * Invariants:
 * - Position p is after p - 1 pixels of the span. A start of 0 is in an earlier span.
 * - Every hypothesis traces back through `endings` to a string that starts at `anchor`, and that
 *   string's first symbol is the one with which the last entry was completed.
 * - A string is only ever made of entries that the decoder will have when it reads its code.
 */
#include "search/search.h"

#include "base/assert.h"
#include "base/compiler.h"
#include "lzw/runs.h"
#include "tuning/fitted.h"

enum {
    /* The longest string, then as many of one pixel as can wait for a commit. */
    MAX_PENDING = LZW_MAX_CODES + 128,
    /* From here on a run is quicker to fill in than to spell out. */
    LONG_RUN = 16,
    /* A shorter run is not worth leaving the beam for. */
    SHORTEST_RUN = 8,
    /* The last stride of a run is left to the beam. */
    RUN_TAIL = STRIDE,
    /* Commits come once a stride, and leave its second half open to change. */
    COMMIT_LAG = STRIDE / 2,
    /* Codes between the times that a clear is considered: several rows', so that the mean holds. */
    CHECKPOINT_CODES = 160,
    KEPT_RULES = MAY_KEEP | IS_FIXED | IS_SHOWN
};

/* Codes are cheap while the dictionary is young: they are narrow, and the entries that they make
 * will be reused for the rest of the cycle, errors and all. */
static void price_codes(lzg_search *search) {
    const int32_t room = LZW_MAX_CODES - low_u16(search->trie.next_code);
    const int32_t discount = (LAST_ENTRY_PRICE - FIRST_ENTRY_PRICE) * room / LZW_MAX_CODES;
    const int32_t share = room == 0 ? 256 : LAST_ENTRY_PRICE - discount;
    const int32_t margin =
        search->beam.ways == MAX_WAYS && room == 0 ? FULL_BEAM_MARGIN : BEAM_MARGIN;
    const int32_t price = search->setup.lambda * share / 256;
    search->unpaid = search->beam.ways == 0 ? price - price * GREEDY_PRICE / 256 : 0;
    search->beam.code_cost = max_i32(price - search->unpaid, 1);
    search->beam.margin = max_i32(search->beam.code_cost * margin / 256, 1);
}

static void push_code(lzg_search *search, uint32_t code) {
    ASSERT(code < search->trie.next_code);
    ASSERT(search->codes->size + sizeof(uint16_t) <= search->codes->capacity);
    uint16_t *end = buffer_end(search->codes);
    *end = low_u16(code);
    search->codes->size += sizeof *end;
}

/* Writes the part of the string that ends at `end` that lies in this span. */
static void write_symbols(lzg_search *search, uint32_t end) {
    const lzg_node *nodes = search->trie.nodes;
    const lzg_ending ending = search->beam.endings[end];
    uint8_t *first = search->symbols + max_u32(ending.start, 1) - 1;
    uint8_t *past = search->symbols + end - 1;
    const lzg_node *node = &nodes[ending.code];
    if (RARELY(node->run > LONG_RUN)) {
        memset(first, node->symbol, bytes_between(first, past));
        return;
    }
    for (; past > first; node = &nodes[node->parent % LZW_MAX_CODES]) {
        *--past = node->symbol;
    }
}

static void send_code(lzg_search *search, uint32_t code, uint32_t next_symbol) {
    push_code(search, code);
    lzg_trie_add(&search->trie, code, next_symbol);
    search->beam.cost += search->unpaid;
    search->cycle.codes++;
    ASSERT(search->trie.first_code + search->cycle.codes < LZW_LAST_NUMBER);
}

static void commit_string(lzg_search *search, uint32_t end, uint32_t next_symbol) {
    write_symbols(search, end);
    send_code(search, search->beam.endings[end].code, next_symbol);
    search->anchor = end;
}

static bool agrees(const lzg_search *search, lzg_ending string, uint32_t first_symbol) {
    while (string.start > search->anchor) {
        string = search->beam.endings[string.start];
    }
    return string.start == search->anchor && search->trie.first_symbol[string.code] == first_symbol;
}

static void prune_hypotheses(lzg_search *search, uint32_t first_symbol) {
    lzg_beam *beam = &search->beam;
    uint32_t kept = 0;
    for (size_t i = 0; i < beam->count; i++) {
        const lzg_hypothesis hypothesis = beam->probes[i];
        beam->probes[kept] = hypothesis;
        kept += agrees(search, (lzg_ending){hypothesis.block, hypothesis.start}, first_symbol);
    }
    beam->count = kept;
}

/* Commits the strings before the leader's that ended at least `lag` pixels ago. */
static void commit(lzg_search *search, uint32_t lag) {
    uint32_t ends[MAX_PENDING];
    size_t count = 0;
    ends[0] = search->beam.position;
    while (search->beam.endings[ends[count]].start != search->anchor) {
        ASSERT(search->beam.endings[ends[count]].start > search->anchor && count + 1 < MAX_PENDING);
        ends[count + 1] = search->beam.endings[ends[count]].start;
        count++;
    }
    uint32_t first_symbol = NO_SYMBOL;
    for (; count > 0 && ends[count] + lag <= search->beam.position; count--) {
        first_symbol = search->trie.first_symbol[search->beam.endings[ends[count - 1]].code];
        commit_string(search, ends[count], first_symbol);
    }
    if (first_symbol != NO_SYMBOL) {
        prune_hypotheses(search, first_symbol);
        price_codes(search);
    }
}

/* Makes the string that ends here the only hypothesis. */
static void keep_only_leader(lzg_search *search) {
    lzg_beam *beam = &search->beam;
    const lzg_ending leader = search->beam.endings[search->beam.position];
    beam->probes[0] = (lzg_hypothesis){beam->leader_carry, 0, leader.code, leader.start};
    beam->count = can_grow(&search->trie, leader.code);
}

static void collapse(lzg_search *search) {
    commit(search, 0);
    keep_only_leader(search);
}

static void end_stream(lzg_search *search) {
    collapse(search);
    write_symbols(search, search->beam.position);
    push_code(search, search->beam.endings[search->beam.position].code);
    search->anchor = search->beam.position;
    search->beam.count = 0;
    search->is_open = false;
}

static void begin_cycle(lzg_search *search) {
    search->cycle = (lzg_cycle){0};
    search->checkpoint = search->cycle;
    search->beam.cost = 0;
    search->checkpoint_cost = 0;
    price_codes(search);
}

static void restart_dictionary(lzg_search *search) {
    push_code(search, search->trie.first_code - 2);
    lzg_trie_clear(&search->trie);
    begin_cycle(search);
}

/* A new dictionary can be expected to do as the present one has on average. */
static bool clear_would_pay(const lzg_search *search) {
    const lzg_cycle *cycle = &search->cycle;
    const int64_t codes = cycle->codes - search->checkpoint.codes;
    const int64_t pixels = cycle->pixels - search->checkpoint.pixels;
    const int64_t pixels_left = (int64_t)low_u32(search->pixels_left) - search->beam.position;
    if (pixels_left * codes < CODES_WORTH_CLEARING * pixels) {
        return false;
    }

    const int64_t average = 16 * search->beam.cost / cycle->pixels;
    const int64_t recent = 16 * (search->beam.cost - search->checkpoint_cost) / max_i64(pixels, 1);
    return recent * 256 > average * CLEAR_TOLERANCE;
}

/* Each pixel that is not committed could still make an entry. */
static bool must_clear(const lzg_search *search) {
    const int64_t pending = search->beam.position - search->anchor + STRIDE + 2;
    return search->trie.first_code + search->cycle.codes + pending >=
           (search->setup.clear_when_full ? LZW_MAX_CODES : LZW_LAST_NUMBER);
}

static bool is_time_to_clear(lzg_search *search) {
    if (must_clear(search)) {
        return true;
    }
    if (search->cycle.codes < search->checkpoint.codes + CHECKPOINT_CODES) {
        return false;
    }
    const bool pays = search->trie.next_code == LZW_MAX_CODES && clear_would_pay(search);
    search->checkpoint = search->cycle;
    search->checkpoint_cost = search->beam.cost;
    return pays;
}

static void on_new_string(void *context, uint32_t position, uint32_t symbol) {
    lzg_search *search = context;
    if (position != search->anchor) {
        send_code(search, search->beam.endings[position].code, symbol);
        search->anchor = position;
    }
}

static void search_stride(lzg_search *search, size_t count) {
    lzg_find_seeds(&search->seeds, search->targets, search->beam.position - 1, count,
                   search->beam.seeds);
    search->run_beam(&search->beam, &search->trie, search->targets, count);
    ASSERT(search->beam.count <= MAX_BEAM_WIDTH);
    search->is_open = true;
    search->cycle.pixels += low_u8(count);
    if (search->beam.ways > 0) {
        commit(search, COMMIT_LAG);
        return;
    }
    for (size_t x = search->beam.position - 1 - count; x + 1 < search->beam.position; x++) {
        search->symbols[x] = search->trie.nodes[search->beam.endings[x + 2].code].symbol;
    }
    price_codes(search);
}

typedef struct fixed_run {
    uint32_t symbol;
    uint32_t length;
} fixed_run;

/* The pixels from here on that can all be one symbol, and have to look as it does. */
static fixed_run find_run(const lzg_search *search) {
    const lzg_targets *targets = search->targets;
    const size_t first = search->beam.position - 1;
    const size_t left = search->width - first;
    const fixed_run kept = {search->trie.transparent,
                            low_u32(run_length(targets->rules + first, left, KEPT_RULES))};
    fixed_run painted = {targets->colors[first].symbol, 0};
    while (painted.symbol != NO_SYMBOL && painted.length < left &&
           (targets->rules[first + painted.length] & IS_FIXED) != 0 &&
           targets->colors[first + painted.length].symbol == painted.symbol) {
        painted.length++;
    }
    return kept.length > painted.length ? kept : painted;
}

/* The child of `code` that draws the next pixel of a run of `symbol`, or NO_CODE. */
static uint32_t child_in_run(const lzg_search *search, uint32_t code, uint32_t symbol) {
    const lzg_trie *trie = &search->trie;
    const size_t x = search->beam.position - 1;
    const uint32_t last = trie->nodes[code].symbol;
    if (last == symbol) {
        return lzg_trie_child(trie, code, symbol);
    }
    const bool may_repeat = last == trie->transparent ? search->targets->rules[x] == KEPT_RULES
                                                      : last == search->targets->colors[x].symbol;
    const uint32_t repeated = may_repeat ? lzg_trie_child(trie, code, last) : NO_CODE;
    return repeated != NO_CODE ? repeated : lzg_trie_child(trie, code, symbol);
}

/* In a long run there is nothing to weigh, and each entry is needed as soon as it is made. */
static void follow_run(lzg_search *search, uint32_t symbol, size_t count) {
    lzg_beam *beam = &search->beam;
    const uint32_t end = beam->position + low_u32(count);
    collapse(search);
    beam->leader_carry = (lzg_color){0};
    for (bool goes_on = true; goes_on && count-- > 0;) {
        const uint32_t position = beam->position;
        uint32_t code = child_in_run(search, beam->endings[position].code, symbol);
        uint32_t start = beam->endings[position].start;
        if (code == NO_CODE) {
            commit_string(search, position, symbol);
            beam->cost += beam->code_cost;
            code = symbol;
            start = position;
        }
        if (search->trie.nodes[code].symbol == symbol) {
            code = lzg_trie_follow_run(&search->trie, code, symbol, &count);
        }
        beam->position = end - low_u32(count);
        beam->endings[beam->position] = (lzg_ending){low_u16(code), low_u16(start)};
        search->cycle.pixels += beam->position - position;
        goes_on = !must_clear(search);
    }
    keep_only_leader(search);
    if (beam->ways == 0) {
        write_symbols(search, beam->position);
    }
}

/* The beam takes a run's end, where a string can reach into what follows. */
static void advance(lzg_search *search) {
    if (search->is_open && is_time_to_clear(search)) {
        end_stream(search);
        restart_dictionary(search);
    }
    const fixed_run run = find_run(search);
    const uint32_t tail = search->beam.ways > 0 ? RUN_TAIL : 0;
    if (search->is_open && run.length > tail + SHORTEST_RUN) {
        follow_run(search, run.symbol, run.length - tail);
    } else {
        const size_t count = min_u32(search->width + 1 - search->beam.position, STRIDE);
        search->beam.error_gain = search->targets->carries[search->beam.position - 1 + count / 2];
        search_stride(search, count);
    }
}

static lzg_color on_each_axis(int32_t value) {
    return color_from(value, value, value, 0);
}

void lzg_search_start(lzg_search *search, const lzg_search_setup *setup, lzg_buffer *codes) {
    ASSERT(setup->pixels >= 1 && setup->beam_width <= MAX_BEAM_WIDTH);
    search->setup = *setup;
    search->run_beam = BEST_KERNEL(codes->resources, lzg_beam);
    search->codes = codes;
    search->pixels_left = setup->pixels;
    search->is_open = false;
    lzg_trie_start(&search->trie, setup->colors, setup->transparent, setup->min_code_size);
    lzg_seeds_prepare(&search->seeds, setup->colors, &search->trie, setup->seed_blocks,
                      setup->has_fine_seeds, codes->resources);
    lzg_beam *beam = &search->beam;
    beam->probes = beam->lists[0];
    beam->on_new_string = on_new_string;
    beam->context = search;
    beam->count = 0;
    beam->width = setup->beam_width;
    beam->ways = beam->width > 2 * LANES ? MAX_WAYS : (beam->width + LANES - 2) / LANES;
    beam->seed_blocks = search->seeds.groups;
    beam->carry_limit = on_each_axis(setup->carry_limit);
    beam->carry_gain = on_each_axis(CARRY_MEMORY * FULL_GAIN / 256);
    begin_cycle(search);
}

/* The string that the last span left open goes on. */
static void begin_span(lzg_search *search) {
    search->beam.leader_carry = (lzg_color){0};
    if (search->is_open) {
        search->beam.endings[1] = (lzg_ending){search->beam.endings[search->beam.position].code, 0};
    }
    search->beam.position = 1;
    search->anchor = search->is_open ? 0 : 1;
    if (search->is_open) {
        keep_only_leader(search);
    }
}

/* A clear adds one code, and comes after thousands. */
static bool reserve_codes(const lzg_search *search, size_t pixels) {
    return lzg_buffer_reserve(search->codes, (2 * pixels + 4) * sizeof(uint16_t));
}

bool lzg_search_span(lzg_search *search, const lzg_targets *targets, uint32_t width,
                     uint8_t *symbols) {
    ASSERT(width >= 1 && width <= UINT16_MAX && width <= search->pixels_left);
    if (!reserve_codes(search, width)) {
        return false;
    }
    search->targets = targets;
    search->symbols = symbols;
    search->width = width;
    begin_span(search);
    while (search->beam.position <= width) {
        advance(search);
    }
    search->pixels_left -= width;
    if (search->pixels_left == 0) {
        end_stream(search);
    } else {
        collapse(search);
        write_symbols(search, search->beam.position);
    }
    return true;
}

/* The open string can take no more transparent pixels, so the next starts a new one. */
static void start_keeping(lzg_search *search, uint32_t open) {
    if (open != NO_CODE && is_time_to_clear(search)) {
        push_code(search, open);
        restart_dictionary(search);
    } else if (open != NO_CODE) {
        send_code(search, open, search->trie.transparent);
        search->beam.cost += search->beam.code_cost;
    }
}

bool lzg_search_keep(lzg_search *search, size_t count) {
    const uint32_t transparent = search->trie.transparent;
    uint32_t open = search->is_open ? search->beam.endings[search->beam.position].code : NO_CODE;
    ASSERT(transparent != NO_SYMBOL && count >= 1 && count <= search->pixels_left);
    search->beam.position = search->anchor = 1;
    for (bool has_ended = open == NO_CODE; count > 0; has_ended = true) {
        const size_t before = count;
        if (!reserve_codes(search, 1)) {
            return false;
        }
        if (has_ended) {
            start_keeping(search, open);
            open = transparent;
            count--;
        }
        open = lzg_trie_follow_run(&search->trie, open, transparent, &count);
        search->cycle.pixels += low_u32(before - count);
        search->pixels_left -= before - count;
    }
    search->beam.endings[1].code = low_u16(open);
    search->is_open = true;
    price_codes(search);
    if (search->pixels_left == 0) {
        push_code(search, open);
    }
    return true;
}
