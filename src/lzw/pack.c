#include "lzw/pack.h"

#include "base/bytes.h"

/* With the seven bits that may wait, they fit in one store. */
enum { CODES_PER_STORE = 4 };

lzg_packer lzg_packer_start(uint32_t min_code_size) {
    const lzg_code_space space = code_space_empty(min_code_size);
    return (lzg_packer){space, space.clear, space.width};
}

static inline uint8_t *put_bits(lzg_packer *packer, uint8_t *out, uint64_t bits, uint32_t count) {
    packer->bits |= bits << packer->bit_count;
    packer->bit_count += count;
    store_le64(out, packer->bits);
    out += packer->bit_count / 8;
    packer->bits >>= packer->bit_count & ~7U;
    packer->bit_count %= 8;
    return out;
}

/* Whether the next group of codes has one width throughout. */
static inline bool is_plain_group(const lzg_code_space *space, const uint16_t *codes) {
    const uint32_t room = code_space_room(space);
    return (room == 0 || room >= CODES_PER_STORE) && codes[0] != space->clear &&
           codes[1] != space->clear && codes[2] != space->clear && codes[3] != space->clear;
}

bool lzg_pack(lzg_packer *packer, const uint16_t *codes, size_t count, lzg_buffer *output) {
    if (!lzg_buffer_reserve(output, 2 * count + 2 * sizeof(uint64_t))) {
        return false;
    }
    lzg_packer state = *packer;
    uint8_t *out = put_bits(&state, output->bytes + output->size, 0, 0);
    for (size_t i = 0; i < count;) {
        const uint32_t width = state.space.width;
        if (i + CODES_PER_STORE <= count && is_plain_group(&state.space, codes + i)) {
            const uint64_t first = codes[i] | (uint64_t)codes[i + 1] << width;
            const uint64_t second = codes[i + 2] | (uint64_t)codes[i + 3] << width;
            out = put_bits(&state, out, first | second << (2 * width), CODES_PER_STORE * width);
            code_space_advance(&state.space, CODES_PER_STORE);
            i += CODES_PER_STORE;
            continue;
        }
        out = put_bits(&state, out, codes[i], width);
        if (codes[i] == state.space.clear) {
            state.space = code_space_empty(state.space.min_code_size);
        } else {
            code_space_advance(&state.space, 1);
        }
        i++;
    }
    output->size = bytes_between(output->bytes, out);
    *packer = state;
    return true;
}

bool lzg_pack_end(lzg_packer *packer, lzg_buffer *output) {
    const uint16_t end = low_u16(packer->space.clear + 1);
    if (!lzg_pack(packer, &end, 1, output)) {
        return false;
    }
    const uint8_t last = low_u8(packer->bits);
    return packer->bit_count == 0 || lzg_buffer_append(output, &last, 1);
}

uint64_t lzg_bits_of_cycle(uint32_t min_code_size, uint64_t count) {
    lzg_code_space space = code_space_empty(min_code_size);
    uint64_t bits = 0;
    while (space.width < LZW_MAX_WIDTH && count >= code_space_room(&space)) {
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
            bits += lzg_bits_of_cycle(min_code_size, i - start);
            start = i + 1;
        }
    }
    return bits + lzg_bits_of_cycle(min_code_size, count - start);
}
