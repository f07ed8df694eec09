/* LZW decoding without prefix chains.
 *
 * An entry is the previous string plus the first symbol of the next, and those stand side by side
 * in the output. So an entry is only a place and a length there, and decoding a code is one copy.
 * Literals take the same path, from a table at the window's start.
 *
 * A fast loop runs batches of codes of one width, and stops before any code that is not a plain
 * copy. A careful step takes those, the ends of the input, and every code if events are wanted.
 *
 * Invariants:
 * - Every entry below `top` lies wholly before `position`. Entry `top` lacks only its last symbol.
 * - A batch or a long string starts only while position <= limit, so that no write passes
 *   limit + LZW_WINDOW_MARGIN. Copies overrun their string; what follows overwrites the excess.
 * - The fast loop loads eight bytes at a time, and only where eight are left.
 */
#include "lzw/decode.h"

#include "base/bytes.h"
#include "base/compiler.h"

enum {
    /* A load at any bit position yields 57 bits or more. */
    CODES_PER_LOAD = 4,
    /* The length of the clear and end codes, which sends them off the fast loop's main path. */
    NOT_A_STRING = LZW_MAX_CODES + 1,
    LONG_STRING_STEP = 32
};

/* One piece of input. */
typedef struct bit_source {
    const uint8_t *bytes;
    size_t size;
    uint64_t bit;
} bit_source;

static void define_literals(lzg_decoder *decoder) {
    const uint32_t clear = decoder->space.clear;
    for (uint32_t code = 0; code < clear; code++) {
        /* With a minimum code size over 8, a literal yields its low byte. */
        decoder->strings[code] = (lzg_string){code % LZW_SYMBOLS, 1};
    }
    decoder->strings[clear] = (lzg_string){0, NOT_A_STRING};
    decoder->strings[clear + 1] = (lzg_string){0, NOT_A_STRING};
}

void lzg_decoder_start(lzg_decoder *decoder, uint32_t min_code_size, uint8_t *window,
                       uint32_t limit) {
    const bool same_literals = decoder->space.min_code_size == min_code_size;
    memset(decoder, 0, offsetof(lzg_decoder, on_code));
    decoder->space = code_space_empty(min_code_size);
    decoder->window = window;
    decoder->position = LZW_WINDOW_START;
    decoder->limit = limit;
    for (uint32_t i = 0; i < LZW_WINDOW_START; i++) {
        window[i] = low_u8(i);
    }
    if (!same_literals) {
        define_literals(decoder);
    }
}

/* Loads before it stores, since the source's overrun may reach into the target. */
static ALWAYS_INLINE void copy_short(uint8_t *target, const uint8_t *source) {
    uint8_t chunk[LZW_SHORT_STRING];
    memcpy(chunk, source, sizeof chunk);
    memcpy(target, chunk, sizeof chunk);
}

/* Copies any string, also the open entry, whose last symbol is its own first. */
static ALWAYS_INLINE void copy_string(uint8_t *target, const uint8_t *source, size_t length,
                                      bool is_open) {
    size_t done = 0;
    do {
        copy_short(target + done, source + done);
        copy_short(target + done + LZW_SHORT_STRING, source + done + LZW_SHORT_STRING);
        done += LONG_STRING_STEP;
    } while (done < length);
    if (is_open) {
        target[length - 1] = source[0];
    }
}

/* The fast loop's state, apart from the decoder so that it can live in registers. */
typedef struct batch {
    uint8_t *window;
    lzg_string *strings;
    size_t position;
    size_t limit;
    size_t top;
} batch;

/* Returns false, having changed nothing, for a code that needs the careful step. */
static ALWAYS_INLINE bool decode_plain(batch *state, size_t code, bool growing) {
    const size_t offset = state->strings[code].offset;
    const size_t length = state->strings[code].length;
    uint8_t *target = state->window + state->position;
    if (RARELY(length > LZW_SHORT_STRING) || RARELY(growing && code >= state->top)) {
        if (length == NOT_A_STRING || code > state->top || state->position > state->limit) {
            return false;
        }
        copy_string(target, state->window + offset, length, code == state->top);
    } else {
        copy_short(target, state->window + offset);
    }
    if (growing) {
        state->top++;
        state->strings[state->top] = (lzg_string){low_u32(state->position), low_u32(length + 1)};
    }
    state->position += length;
    return true;
}

/* Decodes up to `count` codes of the present width, and returns how many it did. */
static ALWAYS_INLINE uint32_t decode_batch(lzg_decoder *decoder, const bit_source *source,
                                           uint32_t count, bool growing) {
    batch state = {decoder->window, decoder->strings, decoder->position, decoder->limit,
                   decoder->space.top};
    const uint8_t *bytes = source->bytes;
    const uint64_t width = decoder->space.width;
    const size_t mask = (1U << width) - 1;
    uint64_t bit = source->bit;
    uint32_t done = 0;
    for (; done + CODES_PER_LOAD <= count; bit += CODES_PER_LOAD * width) {
        uint64_t bits = load_le64(bytes + bit / 8) >> (bit % 8);
#pragma GCC unroll 4
        for (uint32_t i = 0; i < CODES_PER_LOAD; i++) {
            if (!decode_plain(&state, bits & mask, growing)) {
                decoder->position = low_u32(state.position);
                return done + i;
            }
            bits >>= width;
        }
        done += CODES_PER_LOAD;
    }
    while (done < count &&
           decode_plain(&state, (load_le64(bytes + bit / 8) >> (bit % 8)) & mask, growing)) {
        bit += width;
        done++;
    }
    decoder->position = low_u32(state.position);
    return done;
}

static NEVER_INLINE uint32_t decode_growing(lzg_decoder *decoder, const bit_source *source,
                                            uint32_t count) {
    return decode_batch(decoder, source, count, true);
}

static NEVER_INLINE uint32_t decode_frozen(lzg_decoder *decoder, const bit_source *source,
                                           uint32_t count) {
    return decode_batch(decoder, source, count, false);
}

static uint32_t codes_safe_to_load(const bit_source *source, uint32_t width) {
    const size_t left = source->size - source->bit / 8;
    if (left < sizeof(uint64_t)) {
        return 0;
    }
    const uint32_t bytes = low_u32(min_size(left - sizeof(uint64_t), 2 * (size_t)LZW_BATCH_CODES));
    return min_u32(bytes * 8 / width, LZW_BATCH_CODES);
}

static void decode_fast(lzg_decoder *decoder, bit_source *source) {
    while (decoder->position <= decoder->limit) {
        const uint32_t width = decoder->space.width;
        const uint32_t room = code_space_room(&decoder->space);
        uint32_t count = codes_safe_to_load(source, width);
        uint32_t done = 0;
        if (room == 0) {
            done = decode_frozen(decoder, source, count);
            decoder->deferred_clear |= done > 0;
        } else {
            count = min_u32(count, room);
            done = decode_growing(decoder, source, count);
            code_space_advance(&decoder->space, done);
        }
        source->bit += (uint64_t)done * width;
        decoder->bit += (uint64_t)done * width;
        if (done < count || count == 0) {
            return;
        }
    }
}

/* Moves bits from the source to the carry, until it holds `wanted` or the source is empty. */
static void fill_carry(lzg_decoder *decoder, bit_source *source, uint32_t wanted) {
    while (decoder->carry_bits < wanted && source->bit / 8 < source->size) {
        const uint32_t skipped = source->bit % 8;
        const uint32_t taken = min_u32(8 - skipped, wanted - decoder->carry_bits);
        const uint32_t byte = source->bytes[source->bit / 8];
        decoder->carry |= ((byte >> skipped) & ((1U << taken) - 1)) << decoder->carry_bits;
        decoder->carry_bits += taken;
        source->bit += taken;
    }
}

static lzgif_code_kind kind_of(const lzg_code_space *space, uint32_t code) {
    if (code < space->clear) {
        return LZGIF_CODE_LITERAL;
    }
    if (code <= space->clear + 1) {
        return code == space->clear ? LZGIF_CODE_CLEAR : LZGIF_CODE_END;
    }
    return code == space->top ? LZGIF_CODE_KWKWK : LZGIF_CODE_STRING;
}

static void yield_string(lzg_decoder *decoder, lzgif_code_event *event) {
    lzg_code_space *space = &decoder->space;
    const lzg_string string = decoder->strings[event->code];
    copy_string(decoder->window + decoder->position, decoder->window + string.offset, string.length,
                event->kind == LZGIF_CODE_KWKWK);
    event->length = string.length;
    if (space->top == LZW_MAX_CODES) {
        decoder->deferred_clear = true;
    } else {
        event->entry = space->top > space->clear + 1 ? space->top : 0;
        code_space_advance(space, 1);
        decoder->strings[space->top] = (lzg_string){decoder->position, string.length + 1};
    }
    decoder->position += string.length;
}

/* Acts on one code of any kind. LZW_NEEDS_INPUT means that decoding goes on. */
static lzg_decode_result decode_carefully(lzg_decoder *decoder, uint32_t code) {
    if (code > decoder->space.top) {
        return LZW_BAD_CODE;
    }
    lzgif_code_event event = {
        .bit = decoder->bit,
        .position = decoder->discarded + decoder->position - LZW_WINDOW_START,
        .symbols = decoder->window + decoder->position,
        .code = code,
        .width = decoder->space.width,
        .kind = kind_of(&decoder->space, code),
    };
    decoder->bit += event.width;
    if (event.kind == LZGIF_CODE_CLEAR) {
        decoder->began_with_clear |= event.bit == 0;
        decoder->space = code_space_empty(decoder->space.min_code_size);
    } else if (event.kind != LZGIF_CODE_END) {
        yield_string(decoder, &event);
    }
    if (decoder->on_code != NULL && !decoder->on_code(decoder->context, &event)) {
        return LZW_CANCELLED;
    }
    return event.kind == LZGIF_CODE_END ? LZW_ENDED : LZW_NEEDS_INPUT;
}

static lzg_decode_result decode_piece(lzg_decoder *decoder, bit_source *source) {
    lzg_decode_result result = LZW_NEEDS_INPUT;
    while (result == LZW_NEEDS_INPUT) {
        if (decoder->on_code == NULL && decoder->carry_bits == 0) {
            decode_fast(decoder, source);
        }
        if (decoder->position > decoder->limit) {
            return LZW_OVER_LIMIT;
        }
        const uint32_t width = decoder->space.width;
        fill_carry(decoder, source, width);
        if (decoder->carry_bits < width) {
            break;
        }
        const uint32_t code = decoder->carry & ((1U << width) - 1);
        decoder->carry >>= width;
        decoder->carry_bits -= width;
        result = decode_carefully(decoder, code);
    }
    return result;
}

lzg_decode_result lzg_decoder_run(lzg_decoder *decoder, const uint8_t *bytes, size_t size,
                                  size_t *used) {
    bit_source source = {bytes, size, 0};
    const lzg_decode_result result = decode_piece(decoder, &source);
    /* The rest of a half-read byte stays behind, so that the caller can resume at a whole one. */
    fill_carry(decoder, &source, decoder->carry_bits + (8 - source.bit % 8) % 8);
    *used = source.bit / 8;
    return result;
}

void lzg_decoder_slide(lzg_decoder *decoder) {
    const uint32_t first = decoder->space.clear + 2;
    const uint32_t last = min_u32(decoder->space.top, LZW_MAX_CODES - 1);
    uint32_t kept = 0;
    if (last >= first) {
        const uint32_t start = decoder->strings[first].offset;
        const uint32_t end = decoder->strings[last].offset + decoder->strings[last].length;
        kept = min_u32(end, decoder->position) - start;
        memmove(decoder->window + LZW_WINDOW_START, decoder->window + start, kept);
        for (uint32_t code = first; code <= last; code++) {
            decoder->strings[code].offset -= start - LZW_WINDOW_START;
        }
    }
    decoder->discarded += decoder->position - LZW_WINDOW_START - kept;
    decoder->position = LZW_WINDOW_START + kept;
}
