/* Greedy LZW encoding.
 *
 * The plain loop is bound by two things: each lookup needs the one before, and the end of a
 * string is a branch that cannot be predicted. So a block takes one of two loops:
 *
 * - Many runs: a run is measured eight symbols at a time and looked up in one step.
 * - Otherwise: a loop with no branch. If the block will make many codes anyway,
 *   it is cut into lanes, each opened by a clear code, whose lookups overlap in the processor.
 *
 * A full dictionary is kept for as long as it does better than the average since the last clear,
 * which is what a new one could be expected to give.
 *
 * Invariants: a symbol yields at most one code, so a loop over n symbols passes no review that is
 * n codes away. Between blocks, lane 0 holds the open string and the live dictionary.
 */
#include "lzw/encode.h"

#include "base/compiler.h"

enum {
    /* Codes between reviews of a full dictionary; fewer make the comparison noisy. */
    REVIEW_CODES = 256,
    /* Symbols that a loop may run past a review, so that its steps do not dwindle. */
    REVIEW_SLACK = 128,
    /* A new dictionary does not pay for itself in fewer codes than this. */
    CODES_WORTH_A_CLEAR = 1200,
    /* The codes from which a block's total is estimated. */
    PROBE_CODES = 256,
    /* With fewer estimated codes, a lane's extra clear costs more than about a percent. */
    MIN_LANE_CODES = 1500,
    /* A prime, so that the samples do not follow a column of the picture. */
    RUN_SAMPLE_STRIDE = 251
};

static void restart_cycle(lzg_lane *lane) {
    lane->drained = lane->dictionary.next;
    lane->symbols = 0;
    lane->symbols_at_review = 0;
    lane->next_review = LZW_MAX_CODES - REVIEW_CODES;
}

static bool start_lane(lzg_greedy_encoder *encoder, lzg_lane *lane, uint32_t min_code_size) {
    lane->codes.resources = encoder->resources;
    lane->codes.size = 0;
    lane->has_code = false;
    if (!lzg_dictionary_start(&lane->dictionary, min_code_size, encoder->resources)) {
        return false;
    }
    restart_cycle(lane);
    return true;
}

static void push_code(lzg_lane *lane, uint32_t code) {
    const uint16_t stored = low_u16(code);
    memcpy(lane->codes.bytes + lane->codes.size, &stored, sizeof stored);
    lane->codes.size += sizeof stored;
}

static void drain_log(lzg_lane *lane) {
    const uint32_t *log = lane->dictionary.log + lane->drained;
    const size_t count = lane->dictionary.next - lane->drained;
    uint16_t *codes = buffer_end(&lane->codes);
    for (size_t i = 0; i < count; i++) {
        codes[i] = low_u16(logged_prefix(log[i]));
    }
    lane->codes.size += count * sizeof *codes;
    lane->drained = lane->dictionary.next;
}

static void end_string(lzg_lane *lane) {
    drain_log(lane);
    if (lane->has_code) {
        push_code(lane, lane->code);
    }
    lane->has_code = false;
}

static void advance(lzg_lane *lane, size_t count) {
    lane->input += count;
    lane->left -= count;
    lane->symbols += count;
}

static void begin_string(lzg_lane *lane) {
    if (!lane->has_code && lane->left > 0) {
        lane->code = lane->input[0];
        lane->has_code = true;
        advance(lane, 1);
    }
}

static void clear_lane(lzg_lane *lane) {
    const uint32_t clear = lane->dictionary.first - 2;
    /* An open string of one symbol is as good after the clear as before it. */
    if (lane->code < clear) {
        drain_log(lane);
    } else {
        end_string(lane);
    }
    push_code(lane, clear);
    lzg_dictionary_clear(&lane->dictionary);
    restart_cycle(lane);
    begin_string(lane);
}

static bool clear_would_pay(const lzg_lane *lane, uint32_t min_code_size) {
    const lzg_dictionary *dictionary = &lane->dictionary;
    const uint64_t recent_codes = dictionary->next - lane->next_review + REVIEW_CODES;
    const uint64_t recent_symbols = lane->symbols - lane->symbols_at_review;
    const uint64_t bits = lzg_bits_of_cycle(min_code_size, dictionary->next - dictionary->first);
    const bool is_worse = recent_codes * LZW_MAX_WIDTH * lane->symbols > bits * recent_symbols;
    const bool is_near_end = lane->left * recent_codes < CODES_WORTH_A_CLEAR * recent_symbols;
    const bool is_far_worse =
        recent_codes * LZW_MAX_WIDTH * lane->symbols > 2 * bits * recent_symbols;
    return is_near_end ? is_far_worse : is_worse;
}

static void review(const lzg_greedy_encoder *encoder, lzg_lane *lane) {
    const uint32_t next = lane->dictionary.next;
    if (next < lane->next_review || lane->left == 0) {
        return;
    }
    const bool must_clear =
        encoder->clear_when_full || next + REVIEW_CODES + REVIEW_SLACK >= LZW_LAST_NUMBER;
    if (next >= LZW_MAX_CODES - 1 &&
        (must_clear || clear_would_pay(lane, encoder->packer.space.min_code_size))) {
        clear_lane(lane);
        return;
    }
    lane->symbols_at_review = lane->symbols;
    lane->next_review = encoder->clear_when_full ? LZW_MAX_CODES - 1 : next + REVIEW_CODES;
}

/* How many codes a lane may yield before it has to be reviewed. */
static size_t codes_to_review(const lzg_greedy_encoder *encoder, const lzg_lane *lane) {
    const uint32_t due = lane->next_review + (encoder->clear_when_full ? 0 : REVIEW_SLACK);
    return due - min_u32(lane->dictionary.next, due);
}

/* If `held` is 0, makes it `fresh`, makes *code `symbol` and returns 1. Compilers turn the plain
 * form into the very branch that this loop exists to avoid. */
static ALWAYS_INLINE uint32_t choose(uint32_t *held, uint32_t fresh, uint32_t *code,
                                     uint32_t symbol) {
    uint32_t missed = 0;
    uint32_t value = *held;
    *code = value % LZW_MAX_CODES;
#if defined(__x86_64__)
    __asm__("test %[held], %[held]\n\t"
            "cmovz %[symbol], %[code]\n\t"
            "cmovz %[fresh], %[held]\n\t"
            "setz %b[missed]"
            : [code] "+&r"(*code), [held] "+&r"(value), [missed] "+&q"(missed)
            : [symbol] "r"(symbol), [fresh] "r"(fresh)
            : "cc");
#else
    missed = value == 0;
    *code |= symbol & (0U - missed);
    value |= fresh & (0U - missed);
#endif
    *held = value;
    return missed;
}

/* The log follows the slots in memory, so that one register serves a lane for both. */
static ALWAYS_INLINE void parse_branchless(lzg_lane *lanes, size_t lane_count, size_t count) {
    uint32_t code[LZW_LANES];
    uint32_t next[LZW_LANES];
    uint32_t *slots[LZW_LANES];
    const uint8_t *input[LZW_LANES];
    for (size_t k = 0; k < lane_count; k++) {
        code[k] = lanes[k].code;
        next[k] = lanes[k].dictionary.next;
        slots[k] = lanes[k].dictionary.slots;
        input[k] = lanes[k].input;
    }
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 2
        for (size_t k = 0; k < lane_count; k++) {
            const uint32_t symbol = input[k][i];
            const uint32_t slot = dictionary_slot(slots[k], code[k], symbol);
            const uint32_t fresh =
                next[k] < LZW_MAX_CODES ? dictionary_key(code[k], symbol) | next[k] : 0;
            uint32_t held = slots[k][slot];
            slots[k][DICTIONARY_SLOTS + (size_t)next[k]] = code[k] << 16 | slot;
            next[k] += choose(&held, fresh, &code[k], symbol);
            slots[k][slot] = held;
        }
    }
    for (size_t k = 0; k < lane_count; k++) {
        lanes[k].code = code[k];
        lanes[k].dictionary.next = next[k];
        advance(&lanes[k], count);
    }
}

/* Runs lanes side by side until one of them ends, or lane 0 has yielded about `code_budget`. */
static void run_lanes(lzg_greedy_encoder *encoder, lzg_lane *lanes, size_t lane_count,
                      size_t code_budget) {
    while (code_budget > 0) {
        size_t count = max_size(code_budget, REVIEW_SLACK);
        for (size_t k = 0; k < lane_count; k++) {
            review(encoder, &lanes[k]);
            count = min_size(count, min_size(lanes[k].left, codes_to_review(encoder, &lanes[k])));
        }
        if (count == 0) {
            return;
        }
        const uint32_t before = lanes[0].dictionary.next;
        if (lane_count == LZW_LANES) {
            parse_branchless(lanes, LZW_LANES, count);
        } else {
            parse_branchless(lanes, 1, count);
        }
        code_budget -= min_size(code_budget, lanes[0].dictionary.next - before);
    }
}

/* Yields at most `code_count` codes. */
static void parse_runs(lzg_lane *lane, size_t code_count) {
    lzg_dictionary *dictionary = &lane->dictionary;
    const uint32_t *slots = dictionary->slots;
    const uint8_t *input = lane->input;
    const size_t left = lane->left;
    uint32_t code = lane->code;
    size_t i = 0;
    while (i < left && code_count > 0) {
        const uint32_t symbol = input[i++];
        const uint32_t longer = dictionary_find(slots, code, symbol);
        if (longer != 0) {
            code = longer;
            continue;
        }
        dictionary_add(dictionary, code, symbol);
        code_count--;
        const size_t reach = min_size(left - i, dictionary->known_run[symbol] + sizeof(uint64_t));
        size_t repeats = run_length(input + i, reach, symbol);
        code = lzg_dictionary_run(dictionary, symbol, &repeats);
        i += repeats;
    }
    lane->code = code;
    advance(lane, i);
}

static bool has_many_runs(const uint8_t *symbols, size_t count) {
    size_t uniform = 0;
    size_t samples = 0;
    for (size_t i = 0; i + 2 * sizeof(uint64_t) <= count; i += RUN_SAMPLE_STRIDE) {
        const uint64_t pattern = symbols[i] * UINT64_C(0x0101010101010101);
        uniform += load_le64(symbols + i) == pattern && load_le64(symbols + i + 8) == pattern;
        samples++;
    }
    return 4 * uniform > samples;
}

/* Parses the start of the block, and from its rate says how many lanes the rest is worth. */
static size_t probe(lzg_greedy_encoder *encoder) {
    lzg_lane *lane = &encoder->lanes[0];
    const size_t before = lane->left;
    run_lanes(encoder, lane, 1, PROBE_CODES);
    const size_t estimate = lane->left * PROBE_CODES / max_size(before - lane->left, 1);
    return max_size(min_size(estimate / MIN_LANE_CODES, LZW_LANES), 1);
}

static bool reserve_codes(lzg_lane *lane, size_t symbols) {
    /* A clear takes two codes more, and comes after a thousand symbols at the soonest. */
    return lzg_buffer_reserve(&lane->codes, (symbols + symbols / 256 + 8) * sizeof(uint16_t));
}

static bool split_into_lanes(lzg_greedy_encoder *encoder, size_t lane_count) {
    lzg_lane *lanes = encoder->lanes;
    const size_t share = lanes[0].left / lane_count;
    lanes[0].left -= share * (lane_count - 1);
    for (size_t k = 1; k < lane_count; k++) {
        if (!start_lane(encoder, &lanes[k], encoder->packer.space.min_code_size) ||
            !reserve_codes(&lanes[k], share)) {
            return false;
        }
        push_code(&lanes[k], encoder->packer.space.clear);
        lanes[k].input = lanes[k - 1].input + lanes[k - 1].left;
        lanes[k].left = share;
        begin_string(&lanes[k]);
    }
    return true;
}

static bool pack_lane(lzg_greedy_encoder *encoder, lzg_lane *lane, lzg_buffer *output) {
    const size_t count = lane->codes.size / sizeof(uint16_t);
    lane->codes.size = 0;
    return lzg_pack(&encoder->packer, buffer_items(&lane->codes), count, output);
}

static bool join_lanes(lzg_greedy_encoder *encoder, size_t lane_count, lzg_buffer *output) {
    for (size_t k = 0; k < lane_count; k++) {
        lzg_lane *lane = &encoder->lanes[k];
        run_lanes(encoder, lane, 1, SIZE_MAX);
        if (k + 1 < lane_count) {
            end_string(lane);
        } else {
            drain_log(lane);
        }
        if (!pack_lane(encoder, lane, output)) {
            return false;
        }
    }
    const lzg_lane last = encoder->lanes[lane_count - 1];
    encoder->lanes[lane_count - 1] = encoder->lanes[0];
    encoder->lanes[0] = last;
    return true;
}

bool lzg_greedy_start(lzg_greedy_encoder *encoder, uint32_t min_code_size) {
    encoder->packer = lzg_packer_start(min_code_size);
    return start_lane(encoder, &encoder->lanes[0], min_code_size);
}

bool lzg_greedy_add_block(lzg_greedy_encoder *encoder, const uint8_t *symbols, size_t count,
                          lzg_buffer *output) {
    lzg_lane *lane = &encoder->lanes[0];
    if (!reserve_codes(lane, count)) {
        return false;
    }
    lane->input = symbols;
    lane->left = count;
    begin_string(lane);
    if (has_many_runs(symbols, count)) {
        if (!lzg_dictionary_allow_runs(&lane->dictionary, encoder->resources)) {
            return false;
        }
        while (lane->left > 0) {
            review(encoder, lane);
            parse_runs(lane, lane->next_review - lane->dictionary.next);
        }
        return join_lanes(encoder, 1, output);
    }
    const size_t lane_count = probe(encoder);
    if (!split_into_lanes(encoder, lane_count)) {
        return false;
    }
    run_lanes(encoder, encoder->lanes, lane_count, SIZE_MAX);
    return join_lanes(encoder, lane_count, output);
}

bool lzg_greedy_finish(lzg_greedy_encoder *encoder, lzg_buffer *output) {
    lzg_lane *lane = &encoder->lanes[0];
    if (!reserve_codes(lane, 0)) {
        return false;
    }
    end_string(lane);
    return pack_lane(encoder, lane, output) && lzg_pack_end(&encoder->packer, output);
}

void lzg_greedy_free(lzg_greedy_encoder *encoder) {
    for (size_t k = 0; k < LZW_LANES; k++) {
        lzg_dictionary_free(&encoder->lanes[k].dictionary, encoder->resources);
        lzg_buffer_free(&encoder->lanes[k].codes);
    }
}

uint32_t lzg_symbol_bits(const uint8_t *symbols, size_t count) {
    uint8_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits |= symbols[i];
    }
    return bits;
}
