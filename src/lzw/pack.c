#include "lzw/pack.h"

/* With the seven bits that may wait, two codes of any width fit in one store. */
enum { CODES_PER_GROUP = 4, WIDEST_IN_ONE_STORE = 14 };

lzg_packer lzg_packer_start(lzg_code_rules rules) {
    lzg_packer packer = {.space = code_space_empty(rules)};
    if (rules.end != LZW_NO_CODE) {
        packer.out.bits = rules.clear;
        packer.out.count = rules.first_width;
    }
    return packer;
}

/* Bits that have been written stay above the waiting ones, until they are shifted out. */
static inline void write_high_first(lzg_bit_writer *out, uint64_t bits, uint32_t count) {
    out->bits = out->bits << count | bits;
    out->count += count;
    store_le64(out->next, __builtin_bswap64(out->bits << 1 << (63 - out->count)));
    out->next += out->count / 8;
    out->count %= 8;
}

static inline void put_bits(lzg_packer *packer, uint64_t bits, uint32_t count) {
    if (packer->space.rules.is_high_first) {
        write_high_first(&packer->out, bits, count);
    } else {
        write_bits(&packer->out, bits, count);
    }
}

/* Whether the next group of codes has one width throughout, and the code after it too. */
static inline bool is_plain_group(const lzg_code_space *space, const uint16_t *codes) {
    const uint32_t room = code_space_room(space);
    const uint32_t clear = space->rules.clear;
    return (room == 0 || room > CODES_PER_GROUP) && codes[0] != clear && codes[1] != clear &&
           codes[2] != clear && codes[3] != clear;
}

static inline void put_group(lzg_packer *packer, const uint16_t *codes) {
    const uint32_t width = packer->space.width;
    const uint64_t first = codes[0] | (uint64_t)codes[1] << width;
    const uint64_t second = codes[2] | (uint64_t)codes[3] << width;
    code_space_advance(&packer->space, CODES_PER_GROUP);
    packer->codes_at_width += CODES_PER_GROUP;
    if (width <= WIDEST_IN_ONE_STORE) {
        write_bits(&packer->out, first | second << (2 * width), 4 * width);
    } else {
        write_bits(&packer->out, first, 2 * width);
        write_bits(&packer->out, second, 2 * width);
    }
}

static inline void put_code(lzg_packer *packer, uint32_t code) {
    lzg_code_space *space = &packer->space;
    const uint32_t width = space->width;
    put_bits(packer, code, width);
    packer->codes_at_width++;
    if (code == space->rules.clear) {
        *space = code_space_empty(space->rules);
    } else {
        code_space_advance(space, 1);
    }
    if (space->rules.pads_groups && (code == space->rules.clear || space->width != width)) {
        for (; packer->codes_at_width % LZW_GROUP != 0; packer->codes_at_width++) {
            put_bits(packer, 0, width);
        }
    }
}

bool lzg_pack(lzg_packer *packer, const uint16_t *codes, size_t count, lzg_buffer *output) {
    /* A group is padded once in hundreds of codes at most, or where a block begins. */
    if (!lzg_buffer_reserve(output, 2 * (count + count / 16 + 2 * (size_t)LZW_GROUP) +
                                        2 * (size_t)BITS_MARGIN)) {
        return false;
    }
    lzg_packer state = *packer;
    const size_t grouped = state.space.rules.is_high_first ? 0 : count;
    state.out.next = buffer_end(output);
    put_bits(&state, 0, 0);
    for (size_t i = 0; i < count;) {
        if (i + CODES_PER_GROUP <= grouped && is_plain_group(&state.space, codes + i)) {
            put_group(&state, codes + i);
            i += CODES_PER_GROUP;
        } else {
            put_code(&state, codes[i++]);
        }
    }
    output->size = bytes_between(output->bytes, state.out.next);
    *packer = state;
    return true;
}

/* The entry that a cycle's nth code opens is its string and the next one's first symbol. */
static uint16_t first_symbol(const uint16_t *cycle, uint16_t code, uint32_t first) {
    while (code >= first) {
        code = cycle[code - first];
    }
    return code;
}

/* A lone symbol cannot be split, and gets a cycle of its own. */
static bool pack_cleared_cycle(lzg_packer *packer, const uint16_t *cycle, size_t count,
                               lzg_buffer *output) {
    const uint32_t first = packer->space.rules.first;
    const uint16_t clear = low_u16(packer->space.rules.clear);
    if (!is_clear_late(&packer->space.rules, count)) {
        return lzg_pack(packer, cycle, count, output) && lzg_pack(packer, &clear, 1, output);
    }
    const uint16_t last = cycle[count - 1];
    uint16_t ending[] = {clear, last, clear};
    if (last >= first) {
        ending[0] = cycle[last - first];
        ending[1] = first_symbol(cycle, cycle[last - first + 1], first);
    }
    return lzg_pack(packer, cycle, count - 1, output) &&
           lzg_pack(packer, ending, COUNT_OF(ending), output);
}

bool lzg_pack_cycles(lzg_packer *packer, const uint16_t *codes, size_t count, bool then_clears,
                     lzg_buffer *output) {
    const uint32_t clear = packer->space.rules.clear;
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        if (codes[i] == clear) {
            if (!pack_cleared_cycle(packer, codes + start, i - start, output)) {
                return false;
            }
            start = i + 1;
        }
    }
    return (then_clears ? pack_cleared_cycle : lzg_pack)(packer, codes + start, count - start,
                                                         output);
}

bool lzg_pack_end(lzg_packer *packer, lzg_buffer *output) {
    const uint16_t end = low_u16(packer->space.rules.end);
    if (!lzg_pack(packer, &end, packer->space.rules.end != LZW_NO_CODE, output)) {
        return false;
    }
    /* The last store has already put the waiting bits in place. */
    output->size += packer->out.count > 0;
    return true;
}

uint64_t lzg_bits_of_cycle(lzg_code_rules rules, uint64_t count) {
    lzg_code_space space = code_space_empty(rules);
    uint64_t bits = 0;
    while (space.width < rules.last_width && count >= code_space_room(&space)) {
        const uint32_t room = code_space_room(&space);
        bits += (uint64_t)room * space.width;
        count -= room;
        code_space_advance(&space, room);
    }
    return bits + (count + 1) * space.width;
}

uint64_t lzg_bits_of_codes(const uint16_t *codes, size_t count, uint32_t clear,
                           uint32_t min_code_size) {
    uint64_t bits = 0;
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        if (codes[i] == clear) {
            bits += lzg_bits_of_cycle(gif_rules(min_code_size), i - start);
            start = i + 1;
        }
    }
    return bits + lzg_bits_of_cycle(gif_rules(min_code_size), count - start);
}
