/* Greedy LZW encoding.
 *
 * The plain loop is bound by two things: each lookup needs the one before, and the end of a
 * string is a branch that cannot be predicted. So a block takes one of three loops:
 *
 * - A wide dictionary: lookups go by a hash of the symbols, and so need not wait for each other.
 * - Many runs: a run is measured eight symbols at a time and looked up in one step.
 * - Otherwise: a loop with no branch. If the block will make many codes anyway,
 *   it is cut into lanes, each opened by a clear code, whose lookups overlap in the processor.
 *
 * A full dictionary is kept for as long as it does better than the average since the last clear,
 * which is what a new one could be expected to give.
 *
 * Invariants: a symbol yields at most one code, so a loop over n symbols passes no checkpoint that
 * is n codes away. Between blocks, lane 0 holds the open string and the live dictionary.
 */
#include "lzw/encode.h"

#include "base/compiler.h"

/* Counts of codes are for a dictionary of 12 bits, and go through `scaled`, but for the slack. */
enum {
    /* Codes between checkpoints of a full dictionary; fewer make the comparison noisy. */
    CHECKPOINT_CODES = 256,
    /* Symbols that a loop may run past a checkpoint, so that its steps do not dwindle. */
    CHECKPOINT_SLACK = 128,
    /* A new dictionary does not pay for itself in fewer codes than this. */
    CODES_WORTH_A_CLEAR = 1200,
    /* The codes from which a block's total is estimated. */
    PROBE_CODES = 256,
    /* With fewer estimated codes, a lane's extra clear costs more than about a percent. */
    MIN_LANE_CODES = 1500,
    /* A prime, so that the samples do not follow a column of the picture. */
    RUN_SAMPLE_STRIDE = 251
};

static uint32_t scaled(const lzg_lane *lane, uint32_t codes) {
    return codes * lane->dictionary.limit / LZW_MAX_CODES;
}

static void restart_cycle(lzg_lane *lane) {
    lane->drained = lane->dictionary.next;
    lane->symbols = 0;
    lane->forgotten = 0;
    lane->symbols_at_checkpoint = 0;
    lane->next_checkpoint = lane->dictionary.limit - scaled(lane, CHECKPOINT_CODES);
}

static bool start_lane(lzg_greedy_encoder *encoder, lzg_lane *lane) {
    lane->codes.resources = encoder->resources;
    lane->codes.size = 0;
    lane->has_code = false;
    if (!lzg_dictionary_start(&lane->dictionary, &encoder->packer.space.rules,
                              encoder->resources)) {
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
        lane->hash = extend_hash(0, lane->code);
        lane->has_code = true;
        advance(lane, 1);
    }
}

static void clear_lane(lzg_lane *lane, uint32_t clear) {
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

static bool clear_would_pay(const lzg_lane *lane, const lzg_code_rules *rules) {
    const lzg_dictionary *dictionary = &lane->dictionary;
    const uint64_t recent_codes =
        dictionary->next - lane->next_checkpoint + scaled(lane, CHECKPOINT_CODES);
    const uint64_t recent_symbols = lane->symbols - lane->symbols_at_checkpoint;
    const uint64_t bits =
        lzg_bits_of_cycle(*rules, lane->forgotten + dictionary->next - dictionary->first);
    /* Long cycles lose low digits of their average, so that the products cannot overflow. */
    const uint32_t shift = bit_length(lane->symbols >> 30);
    const uint64_t recent_cost = recent_codes * rules->last_width * (lane->symbols >> shift);
    const uint64_t usual_cost = (bits >> shift) * recent_symbols;
    const bool is_near_end =
        lane->left * recent_codes < scaled(lane, CODES_WORTH_A_CLEAR) * recent_symbols;
    return recent_cost > (is_near_end ? 2 : 1) * usual_cost;
}

/* Sets the numbers back to the dictionary's limit, so that the log can go on for ever. */
static void renumber(lzg_lane *lane) {
    drain_log(lane);
    lane->forgotten += lane->dictionary.next - lane->dictionary.limit;
    lane->dictionary.next = lane->dictionary.limit;
    lane->drained = lane->dictionary.next;
}

/* GIF's codes as most encoders write them: one lane, and a clear code at each full dictionary. */
static bool is_classic(const lzg_greedy_encoder *encoder) {
    return encoder->clear_when_full && is_gif_form(&encoder->packer.space.rules);
}

static void consider_clear(const lzg_greedy_encoder *encoder, lzg_lane *lane) {
    const lzg_code_rules *rules = &encoder->packer.space.rules;
    const lzg_dictionary *dictionary = &lane->dictionary;
    if (dictionary->next < lane->next_checkpoint || lane->left == 0) {
        return;
    }
    /* The decoder is an entry behind, and one that changes width early must not reach 13 bits. */
    const uint32_t full =
        is_classic(encoder) ? dictionary->limit : dictionary->limit - 1 - 2 * rules->early;
    const uint32_t interval = scaled(lane, CHECKPOINT_CODES);
    const bool is_log_full =
        dictionary->next + interval + CHECKPOINT_SLACK + 1 >= log_size(dictionary->is_wide);
    const bool must_clear = encoder->clear_when_full || (is_log_full && rules->end != LZW_NO_CODE);
    if (dictionary->next >= full && rules->clear != LZW_NO_CODE &&
        (must_clear || clear_would_pay(lane, rules))) {
        clear_lane(lane, rules->clear);
        return;
    }
    if (is_log_full) {
        renumber(lane);
    }
    lane->symbols_at_checkpoint = lane->symbols;
    lane->next_checkpoint = encoder->clear_when_full ? full : dictionary->next + interval;
}

/* How many codes a lane may yield before it reaches a checkpoint. */
static size_t codes_to_checkpoint(const lzg_greedy_encoder *encoder, const lzg_lane *lane) {
    const uint32_t due = lane->next_checkpoint + (encoder->clear_when_full ? 0 : CHECKPOINT_SLACK);
    return due - min_u32(lane->dictionary.next, due);
}

/* If `held` is 0, makes it `fresh`, makes *code `symbol` and returns 1. Compilers turn the plain
 * form into the very branch that this loop exists to avoid. */
static ALWAYS_INLINE uint32_t choose(uint32_t *held, uint32_t fresh, uint32_t *code,
                                     uint32_t symbol) {
    uint32_t missed = 0;
    uint32_t value = *held;
    *code = low_u16(value);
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
    const uint32_t limit = lanes[0].dictionary.limit;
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
            const lzg_place place = dictionary_place(slots[k], code[k], symbol);
            const uint32_t fresh = next[k] < limit ? place.key | next[k] : 0;
            uint32_t held = slots[k][place.slot];
            slots[k][log_start(false) + next[k]] = log_item(code[k], place.slot);
            next[k] += choose(&held, fresh, &code[k], symbol);
            slots[k][place.slot] = held;
        }
    }
    for (size_t k = 0; k < lane_count; k++) {
        lanes[k].code = code[k];
        lanes[k].dictionary.next = next[k];
        advance(&lanes[k], count);
    }
}

/* Each call is compiled for its own constants. */
static void parse_symbols(lzg_lane *lanes, size_t lane_count, size_t count) {
    if (lane_count == LZW_LANES) {
        parse_branchless(lanes, LZW_LANES, count);
    } else {
        parse_branchless(lanes, 1, count);
    }
}

/* Runs lanes side by side until one of them ends, or lane 0 has yielded about `code_budget`. */
static void run_lanes(lzg_greedy_encoder *encoder, lzg_lane *lanes, size_t lane_count,
                      size_t code_budget) {
    while (code_budget > 0) {
        size_t count = max_size(code_budget, CHECKPOINT_SLACK);
        for (size_t k = 0; k < lane_count; k++) {
            consider_clear(encoder, &lanes[k]);
            count =
                min_size(count, min_size(lanes[k].left, codes_to_checkpoint(encoder, &lanes[k])));
        }
        if (count == 0) {
            return;
        }
        const uint32_t before = lanes[0].dictionary.next;
        parse_symbols(lanes, lane_count, count);
        code_budget -= min_size(code_budget, lanes[0].dictionary.next - before);
    }
}

/* Yields at most `code_count` codes. */
static void parse_runs(lzg_lane *lane, size_t code_count) {
    lzg_dictionary *dictionary = &lane->dictionary;
    uint32_t *slots = dictionary->slots;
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
        /* A clear code may follow the last, and would cut a run short. */
        const size_t reach =
            --code_count > 0 ? min_size(left - i, dictionary->known_run[symbol] + sizeof(uint64_t))
                             : 0;
        size_t repeats = run_length(input + i, reach, symbol);
        code = lzg_dictionary_run(dictionary, symbol, &repeats);
        i += repeats;
    }
    lane->code = code;
    advance(lane, i);
}

/* Yields at most `code_count` codes. */
static void parse_wide(lzg_lane *lane, size_t code_count) {
    lzg_dictionary *dictionary = &lane->dictionary;
    uint32_t *slots = dictionary->slots;
    const uint32_t limit = dictionary->limit;
    const size_t last = dictionary->next + code_count;
    const uint8_t *input = lane->input;
    const uint8_t *end = input + lane->left;
    uint32_t next = dictionary->next;
    uint32_t code = lane->code;
    uint32_t hash = lane->hash;
    while (input < end && next < last) {
        const uint32_t symbol = *input++;
        const lzg_place place = wide_place(slots, code, hash, symbol);
        if (slots[place.slot] != 0) {
            code = low_u16(slots[place.slot]);
            hash = extend_hash(hash, symbol);
            continue;
        }
        if (next < limit) {
            slots[place.slot] = place.key | next;
        }
        slots[log_start(true) + next++] = log_item(code, 0);
        code = symbol;
        hash = extend_hash(0, symbol);
    }
    dictionary->next = next;
    lane->code = code;
    lane->hash = hash;
    advance(lane, bytes_between(lane->input, input));
}

static void run_by_strings(const lzg_greedy_encoder *encoder, lzg_lane *lane) {
    while (lane->left > 0) {
        consider_clear(encoder, lane);
        (lane->dictionary.is_wide ? parse_wide : parse_runs)(lane, lane->next_checkpoint -
                                                                       lane->dictionary.next);
    }
}

static bool has_many_runs(const uint8_t *symbols, size_t count) {
    size_t uniform = 0;
    size_t samples = 0;
    for (size_t i = 0; i + 2 * sizeof(uint64_t) <= count; i += RUN_SAMPLE_STRIDE) {
        const uint64_t pattern = symbols[i] * UINT64_C(0x0101010101010101);
        uniform += load_le64(symbols + i) == pattern && load_le64(symbols + i + 8) == pattern;
        samples++;
    }
    return 2 * uniform > samples;
}

/* Parses the start of the block, and from its rate says how many lanes the rest is worth. */
static size_t probe(lzg_greedy_encoder *encoder) {
    lzg_lane *lane = &encoder->lanes[0];
    const size_t before = lane->left;
    run_lanes(encoder, lane, 1, PROBE_CODES);
    const bool may_split = encoder->packer.space.rules.clear != LZW_NO_CODE && !is_classic(encoder);
    const size_t most = may_split ? LZW_LANES : 1;
    const size_t estimate = lane->left * PROBE_CODES / max_size(before - lane->left, 1);
    return max_size(min_size(estimate / scaled(lane, MIN_LANE_CODES), most), 1);
}

static bool reserve_codes(lzg_lane *lane, size_t symbols) {
    /* A clear takes two codes more, and comes after 250 symbols at the soonest. */
    return lzg_buffer_reserve(&lane->codes, (symbols + symbols / 64 + 8) * sizeof(uint16_t));
}

static bool split_into_lanes(lzg_greedy_encoder *encoder, size_t lane_count) {
    lzg_lane *lanes = encoder->lanes;
    const size_t share = lanes[0].left / lane_count;
    lanes[0].left -= share * (lane_count - 1);
    for (size_t k = 1; k < lane_count; k++) {
        if (!start_lane(encoder, &lanes[k]) || !reserve_codes(&lanes[k], share)) {
            return false;
        }
        push_code(&lanes[k], encoder->packer.space.rules.clear);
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

/* The next lane opens with a clear code. If that would be late, the open string takes two codes. */
static void end_lane(lzg_lane *lane, const lzg_code_rules *rules) {
    const lzg_dictionary *dictionary = &lane->dictionary;
    if (is_gif_form(rules) && is_clear_late(rules, dictionary->next - dictionary->first + 1)) {
        drain_log(lane);
        push_code(lane, lane->code < rules->first ? rules->clear
                                                  : logged_prefix(dictionary->log[lane->code]));
        lane->code = lane->input[-1];
    }
    end_string(lane);
}

static bool join_lanes(lzg_greedy_encoder *encoder, size_t lane_count, lzg_buffer *output) {
    for (size_t k = 0; k < lane_count; k++) {
        lzg_lane *lane = &encoder->lanes[k];
        run_lanes(encoder, lane, 1, SIZE_MAX);
        if (k + 1 < lane_count) {
            end_lane(lane, &encoder->packer.space.rules);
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

bool lzg_greedy_start(lzg_greedy_encoder *encoder, lzg_code_rules rules) {
    encoder->packer = lzg_packer_start(rules);
    return start_lane(encoder, &encoder->lanes[0]);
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
    if (lane->dictionary.is_wide || has_many_runs(symbols, count)) {
        if (!lane->dictionary.is_wide &&
            !lzg_dictionary_allow_runs(&lane->dictionary, encoder->resources)) {
            return false;
        }
        run_by_strings(encoder, lane);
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

uint32_t lzg_highest_symbol(const uint8_t *symbols, size_t count) {
    uint8_t highest = 0;
    for (size_t i = 0; i < count; i++) {
        highest = symbols[i] > highest ? symbols[i] : highest;
    }
    return highest;
}
