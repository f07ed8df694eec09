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
 * - Every entry below `top` lies wholly before `position`, unless window.c has taken it out of the
 *   window. Entry `top` lacks only its last symbol.
 * - A batch or a long string starts only while position <= limit, so that no write passes
 *   the window's margin. Copies overrun their string; what follows overwrites the excess.
 * - The fast loop loads eight bytes at a time, and only where the input or its slack has them.
 */
#include "lzw/decode.h"

#include "lzw/runs.h"
#include "lzw/window.h"

enum {
    LONG_STRING_STEP = 32,
    /* A chain of shorter open entries is not worth leaving the fast loop for. */
    LONG_OPEN_ENTRY = 12
};

/* A build that is downloaded, and has no use for the other forms, leaves their code out. */
#ifndef LZG_GIF_ONLY
#define LZG_GIF_ONLY false
#endif

/* The fast loop is compiled once for each. */
typedef enum loop_style {
    LIKE_GIF, /* low bit first, at most 12 bits, and no prefixes to keep */
    ANY_LOW_FIRST,
    ANY_HIGH_FIRST
} loop_style;

static void define_literals(const lzg_decoder *decoder) {
    lzg_string *strings = decoder->parts.strings;
    for (uint32_t code = 0, count = decoder->expected; code < count; code++) {
        /* With a minimum code size over 8, a literal yields its low byte. */
        strings[code] = (lzg_string){code % LZW_SYMBOLS, 1};
    }
    for (uint32_t code = decoder->expected, end = decoder->space.rules.first; code < end; code++) {
        strings[code] = (lzg_string){0, LZW_NOT_IN_WINDOW};
    }
}

void lzg_decoder_start(lzg_decoder *decoder, const lzg_code_rules *rules, uint32_t expected,
                       uint8_t *window, uint32_t limit) {
    expected = min_u32(expected, rules->literals);
    const bool same_literals = decoder->space.rules.first == rules->first &&
                               decoder->expected == expected && !decoder->met_unexpected;
    memset(&decoder->discarded, 0, sizeof *decoder - offsetof(lzg_decoder, discarded));
    decoder->space = code_space_empty(*rules);
    decoder->window = window;
    decoder->position = LZW_WINDOW_START;
    decoder->limit = limit;
    decoder->expected = expected;
    uint8_t symbol = 0;
    for (size_t i = 0; i < min_size(expected, LZW_SYMBOLS); i++) {
        window[i] = symbol++;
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
    uint16_t *prefixes;
    size_t position;
    size_t limit;
    size_t top;
} batch;

/* Whether the code before was likely an open entry too. */
static ALWAYS_INLINE bool is_in_chain(const lzg_string *open) {
    return open->length >= LONG_OPEN_ENTRY && open->length == open[-1].length + 1 &&
           open->length == open[-2].length + 2;
}

/* Returns false, having changed nothing, for a code that needs the careful step. */
static ALWAYS_INLINE bool decode_plain(batch *state, size_t code, bool growing, loop_style style) {
    const size_t offset = state->strings[code].offset;
    const size_t length = state->strings[code].length;
    uint8_t *target = state->window + state->position;
    if (RARELY(growing && code >= state->top) || RARELY(length > LZW_SHORT_STRING)) {
        if (code > state->top || length == LZW_NOT_IN_WINDOW || state->position > state->limit ||
            (style == LIKE_GIF && code == state->top && is_in_chain(&state->strings[code]))) {
            return false;
        }
        copy_string(target, state->window + offset, length, code == state->top);
    } else {
        copy_short(target, state->window + offset);
    }
    if (growing) {
        state->top++;
        state->strings[state->top] = (lzg_string){low_u32(state->position), low_u32(length + 1)};
        if (style != LIKE_GIF) {
            state->prefixes[state->top] = low_u16(code);
        }
    }
    state->position += length;
    return true;
}

/* Decodes up to `count` codes of the present width, and returns how many it did. */
static ALWAYS_INLINE uint32_t decode_batch(lzg_decoder *decoder, const lzg_bit_source *source,
                                           uint32_t count, bool growing, loop_style style) {
    batch state = {decoder->window,   decoder->parts.strings, decoder->parts.prefixes,
                   decoder->position, decoder->limit,         decoder->space.top};
    const uint32_t codes_per_load = style == LIKE_GIF ? 4 : 3;
    const bool high = style == ANY_HIGH_FIRST;
    const uint8_t *bytes = source->bytes;
    const uint64_t width = decoder->space.width;
    uint64_t bit = source->bit;
    uint32_t done = 0;
    for (; done + codes_per_load <= count; bit += codes_per_load * width) {
        uint64_t bits = load_bits(bytes, bit, high);
#pragma GCC unroll 4
        for (uint32_t i = 0; i < codes_per_load; i++) {
            if (!decode_plain(&state, first_bits(bits, width, high), growing, style)) {
                decoder->position = low_u32(state.position);
                return done + i;
            }
            bits = high ? bits << width : bits >> width;
        }
        done += codes_per_load;
    }
    while (done < count &&
           decode_plain(&state, first_bits(load_bits(bytes, bit, high), width, high), growing,
                        style)) {
        bit += width;
        done++;
    }
    decoder->position = low_u32(state.position);
    return done;
}

typedef uint32_t batch_loop(lzg_decoder *decoder, const lzg_bit_source *source, uint32_t count);

#define DEFINE_LOOP(name, growing, style)                                                          \
    static uint32_t name(lzg_decoder *decoder, const lzg_bit_source *source, uint32_t count) {     \
        return decode_batch(decoder, source, count, growing, style);                               \
    }
DEFINE_LOOP(frozen_like_gif, false, LIKE_GIF)
DEFINE_LOOP(growing_like_gif, true, LIKE_GIF)
DEFINE_LOOP(frozen_low_first, false, ANY_LOW_FIRST)
DEFINE_LOOP(growing_low_first, true, ANY_LOW_FIRST)
DEFINE_LOOP(frozen_high_first, false, ANY_HIGH_FIRST)
DEFINE_LOOP(growing_high_first, true, ANY_HIGH_FIRST)
#undef DEFINE_LOOP

/* A long run is one open entry after another. To copy each from the one just stored would stall the
 * processor, so they are filled in. */
static uint32_t run_like_gif(lzg_decoder *decoder, const lzg_bit_source *source, uint32_t count) {
    lzg_string *strings = decoder->parts.strings;
    const uint32_t top = decoder->space.top;
    const uint64_t width = decoder->space.width;
    uint8_t symbol = 0;
    uint32_t done = 0;
    for (;
         done < count && decoder->position <= decoder->limit && top >= decoder->space.rules.first &&
         low_bits(bits_at(source->bytes, source->bit + done * width), width) == top + done;
         done++) {
        const lzg_string open = strings[top + done];
        if (done == 0) {
            symbol = decoder->window[open.offset];
            if (run_length(decoder->window + open.offset, open.length - 1, symbol) <
                open.length - 1) {
                break;
            }
        }
        memset(decoder->window + decoder->position, symbol, open.length);
        strings[top + done + 1] = (lzg_string){decoder->position, open.length + 1};
        decoder->position += open.length;
    }
    return done;
}

static batch_loop *loop_for(const lzg_decoder *decoder, bool growing) {
    if (LZG_GIF_ONLY || decoder->parts.prefixes == NULL) {
        return growing ? growing_like_gif : frozen_like_gif;
    }
    if (decoder->space.rules.is_high_first) {
        return growing ? growing_high_first : frozen_high_first;
    }
    return growing ? growing_low_first : frozen_low_first;
}

static uint32_t codes_safe_to_load(const lzg_bit_source *source, uint32_t width) {
    return min_u32(loadable_bits(source, 2 * LZW_BATCH_CODES) / width, LZW_BATCH_CODES);
}

/* Called after the last code of a run of one width. */
static void end_group(lzg_decoder *decoder, uint32_t width) {
    if (!LZG_GIF_ONLY && decoder->space.rules.pads_groups) {
        const uint32_t group = LZW_GROUP * width;
        decoder->carry.padding =
            low_u32((group - (decoder->bit - decoder->group_start) % group) % group);
        decoder->bit += decoder->carry.padding;
        decoder->group_start = decoder->bit;
    }
}

/* Goes on until a code needs the careful step. */
static void decode_fast(lzg_decoder *decoder, lzg_bit_source *source) {
    bool has_stopped = false;
    while (decoder->position <= decoder->limit && is_carry_empty(&decoder->carry)) {
        const uint32_t width = decoder->space.width;
        const uint32_t room = code_space_room(&decoder->space);
        const uint32_t count =
            min_u32(codes_safe_to_load(source, width), nonzero_or(room, UINT32_MAX));
        if (count == 0) {
            return;
        }
        const uint32_t next = peek_code(source, width);
        const bool may_be_run =
            room > 0 && decoder->parts.prefixes == NULL && next == decoder->space.top;
        if (has_stopped ? !may_be_run : next == decoder->space.rules.clear) {
            return;
        }
        const uint32_t done =
            (has_stopped ? run_like_gif : loop_for(decoder, room > 0))(decoder, source, count);
        code_space_advance(&decoder->space, done);
        decoder->deferred_clear |= room == 0 && done > 0;
        source->bit += (uint64_t)done * width;
        decoder->bit += (uint64_t)done * width;
        if (decoder->space.width != width) {
            end_group(decoder, width);
        }
        if (has_stopped && done == 0) {
            return;
        }
        has_stopped = !has_stopped && done < count;
    }
}

static ALWAYS_INLINE void yield_string(lzg_decoder *decoder, lzgif_code_event *event) {
    lzg_code_space *space = &decoder->space;
    lzg_string *strings = decoder->parts.strings;
    const uint32_t code = event->code;
    const uint32_t top = space->top;
    const bool has_entry = top >= space->rules.first;
    if (RARELY(code >= decoder->expected && code < space->rules.literals)) {
        strings[code] = (lzg_string){code % LZW_SYMBOLS, 1};
        decoder->window[code % LZW_SYMBOLS] = low_u8(code % LZW_SYMBOLS);
        decoder->met_unexpected = true;
    }
    if (strings[code].length <= LZW_SHORT_STRING && code != top) {
        copy_short(decoder->window + decoder->position, decoder->window + strings[code].offset);
    } else if (!LZG_GIF_ONLY && RARELY(strings[code].length == LZW_NOT_IN_WINDOW)) {
        lzg_decoder_recall(decoder, code);
    } else {
        copy_string(decoder->window + decoder->position, decoder->window + strings[code].offset,
                    strings[code].length, code == top);
    }
    /* Arithmetic, since a branch between literals and strings could not be predicted. */
    event->kind =
        LZGIF_CODE_LITERAL + (code >= space->rules.literals) + ((code == top) & has_entry);
    event->length = strings[code].length;
    if (top == code_limit(&space->rules)) {
        decoder->deferred_clear = true;
    } else {
        event->entry = has_entry ? top : 0;
        code_space_advance(space, 1);
        strings[top + 1] = (lzg_string){decoder->position, event->length + 1};
        if (decoder->parts.prefixes != NULL) {
            decoder->parts.prefixes[top + 1] = low_u16(code);
        }
    }
    decoder->position += event->length;
}

static lzg_decode_result obey_control(lzg_decoder *decoder, lzgif_code_event *event) {
    if (event->code == decoder->space.rules.end) {
        event->kind = LZGIF_CODE_END;
        return LZW_ENDED;
    }
    if (event->code != decoder->space.rules.clear) {
        event->kind = LZGIF_CODE_INVALID;
        decoder->bit = event->bit;
        return LZW_BAD_CODE;
    }
    decoder->began_with_clear |= event->bit == 0;
    decoder->had_late_clear |=
        is_clear_late(&decoder->space.rules, codes_in_cycle(&decoder->space));
    decoder->space = code_space_empty(decoder->space.rules);
    end_group(decoder, event->width);
    return LZW_NEEDS_INPUT;
}

/* Acts on one code of any kind. LZW_NEEDS_INPUT means that decoding goes on. */
static ALWAYS_INLINE lzg_decode_result decode_carefully(lzg_decoder *decoder, uint32_t code) {
    const lzg_code_space *space = &decoder->space;
    lzg_decode_result result = LZW_NEEDS_INPUT;
    lzgif_code_event event = {
        .bit = decoder->bit,
        .position = decoder->discarded + decoder->position - LZW_WINDOW_START,
        .symbols = decoder->window + decoder->position,
        .code = code,
        .width = space->width,
        .kind = LZGIF_CODE_CLEAR,
        .highest = min_u32(space->top, code_limit(&space->rules) - 1),
    };
    decoder->bit += event.width;
    if (RARELY(code > space->top || code == space->rules.clear || code == space->rules.end)) {
        result = obey_control(decoder, &event);
    } else {
        yield_string(decoder, &event);
        if (RARELY(space->width != event.width)) {
            end_group(decoder, event.width);
        }
    }
    const lzg_decoder_parts *parts = &decoder->parts;
    return parts->on_code == NULL || parts->on_code(parts->context, &event) ? result
                                                                            : LZW_CANCELLED;
}

lzg_decode_result lzg_decoder_run(lzg_decoder *decoder, const uint8_t *bytes, size_t size,
                                  size_t *used) {
    lzg_bit_source source = {bytes, size, 0, decoder->parts.has_slack ? 0 : sizeof(uint64_t),
                             !LZG_GIF_ONLY && decoder->space.rules.is_high_first};
    lzg_decode_result result = LZW_NEEDS_INPUT;
    while (result == LZW_NEEDS_INPUT) {
        uint32_t code = 0;
        if (decoder->parts.on_code == NULL) {
            decode_fast(decoder, &source);
        }
        if (decoder->position > decoder->limit) {
            result = LZW_OVER_LIMIT;
        } else if (take_code(&decoder->carry, &source, decoder->space.width, &code)) {
            result = decode_carefully(decoder, code);
        } else {
            break;
        }
    }
    /* The rest of a half-read byte stays behind, so that the caller can resume at a whole one. */
    fill_carry(&decoder->carry, &source, decoder->carry.count + (8 - source.bit % 8) % 8);
    *used = bytes_taken(&source);
    return result;
}
