/* LZW decoding by prefix chains, as in the textbook: an entry is an earlier code and one symbol, so
 * a string is spelt from its end. decode.c is several times as fast, but copies from the output,
 * and so has to keep all of that.
 *
 * Invariants:
 * - Every entry's prefix is lower than itself, so chains end, and fit `string`.
 * - The open entry, `top`, has its prefix, and that prefix's first symbol as its suffix. That is
 *   right if the next code names it, and is put right if not.
 */
#include "lzw/chains.h"

#include "base/numbers.h"

static void empty_dictionary(lzg_chain_decoder *decoder) {
    const lzg_code_space space = code_space_empty(gif_rules(decoder->min_code_size));
    decoder->top = space.top;
    decoder->width = space.width;
}

void lzg_chains_start(lzg_chain_decoder *decoder, uint32_t min_code_size) {
    decoder->bits = 0;
    decoder->bit_count = 0;
    decoder->min_code_size = min_code_size;
    decoder->spelt = LZW_MAX_CODES;
    empty_dictionary(decoder);
}

/* LZW_NO_CODE if the input ends first. */
static uint32_t next_code(lzg_chain_decoder *decoder) {
    const uint32_t width = decoder->width;
    while (decoder->bit_count < width) {
        if (decoder->input == decoder->input_end) {
            return LZW_NO_CODE;
        }
        const uint32_t byte = *decoder->input++;
        decoder->bits |= byte << decoder->bit_count;
        decoder->bit_count += 8;
    }
    const uint32_t code = decoder->bits & ((1U << width) - 1);
    decoder->bits >>= width;
    decoder->bit_count -= width;
    return code;
}

/* Returns the string's start. */
static const uint8_t *spell(lzg_chain_decoder *decoder, uint32_t code, uint32_t clear) {
    uint8_t *start = decoder->string + LZW_MAX_CODES;
    const uint16_t *prefixes = decoder->prefixes;
    const uint8_t *suffixes = decoder->suffixes;
    while (code > clear) {
        *--start = suffixes[code];
        code = prefixes[code];
    }
    /* With a minimum code size over 8, a literal yields its low byte. */
    *--start = low_u8(code);
    return start;
}

static void open_entry(lzg_chain_decoder *decoder, uint32_t code, uint8_t first_symbol) {
    const uint32_t top = decoder->top;
    if (top == LZW_MAX_CODES) {
        return;
    }
    decoder->suffixes[top] = first_symbol;
    decoder->top = top + 1;
    if (top + 1 < LZW_MAX_CODES) {
        decoder->prefixes[top + 1] = low_u16(code);
        decoder->suffixes[top + 1] = first_symbol;
        decoder->width += (top + 1) >> decoder->width;
    }
}

lzg_decode_result lzg_chains_run(lzg_chain_decoder *decoder, uint8_t **output, const uint8_t *end) {
    const uint32_t clear = 1U << decoder->min_code_size;
    const uint8_t *string_end = decoder->string + LZW_MAX_CODES;
    const uint8_t *rest = decoder->string + decoder->spelt;
    uint8_t *next = *output;
    uint32_t code = 0;
    for (;;) {
        while (rest < string_end && next < end) {
            *next++ = *rest++;
        }
        if (next == end || (code = next_code(decoder)) > decoder->top || code == clear + 1) {
            break;
        }
        if (code == clear) {
            empty_dictionary(decoder);
        } else {
            rest = spell(decoder, code, clear);
            open_entry(decoder, code, *rest);
        }
    }
    decoder->spelt = low_u32(bytes_between(decoder->string, rest));
    *output = next;
    if (next == end) {
        return LZW_OVER_LIMIT;
    }
    return code == LZW_NO_CODE ? LZW_NEEDS_INPUT : code == clear + 1 ? LZW_ENDED : LZW_BAD_CODE;
}
