/* The entries of a 12-bit dictionary span 8 MiB of output at most, and stay in the window. Those
 * of a 16-bit one may span 2 GiB. Once they pass the same bound they leave, and are spelt out from
 * their prefixes when they are next used, as in a textbook decoder.
 *
 * Invariant: an entry that has left holds its length above its last symbol in place of an offset.
 * The open entry never leaves. */
#include "lzw/window.h"

enum { MOST_KEPT = LZW_MAX_CODES * LZW_MAX_CODES / 2 + 2 * LZW_MAX_CODES, SYMBOL_BITS = 8 };

typedef struct span {
    uint32_t start;
    uint32_t end;
} span;

static uint32_t last_entry(const lzg_code_space *space) {
    return min_u32(space->top, code_limit(&space->rules) - 1);
}

static span span_of_entries(const lzg_decoder *decoder) {
    span used = {decoder->position, 0};
    for (uint32_t code = decoder->space.rules.first, last = last_entry(&decoder->space);
         code <= last; code++) {
        const lzg_string string = decoder->parts.strings[code];
        if (string.length != LZW_NOT_IN_WINDOW) {
            used.start = min_u32(used.start, string.offset);
            used.end = max_u32(used.end, string.offset + string.length);
        }
    }
    used.end = min_u32(max_u32(used.end, used.start), decoder->position);
    return used;
}

static void evict_entries(const lzg_decoder *decoder) {
    for (uint32_t code = decoder->space.rules.first; code < decoder->space.top; code++) {
        lzg_string *string = &decoder->parts.strings[code];
        if (string->length != LZW_NOT_IN_WINDOW) {
            const uint8_t last = decoder->window[string->offset + string->length - 1];
            *string = (lzg_string){string->length << SYMBOL_BITS | last, LZW_NOT_IN_WINDOW};
        }
    }
}

void lzg_decoder_compact(lzg_decoder *decoder) {
    span used = span_of_entries(decoder);
    if (used.end - used.start > MOST_KEPT) {
        evict_entries(decoder);
        used = span_of_entries(decoder);
    }
    const uint32_t kept = used.end - used.start;
    const uint32_t shift = used.start - LZW_WINDOW_START;
    if (shift > 0) {
        memmove(decoder->window + LZW_WINDOW_START, decoder->window + used.start, kept);
        for (uint32_t code = decoder->space.rules.first, last = last_entry(&decoder->space);
             code <= last; code++) {
            lzg_string *string = &decoder->parts.strings[code];
            string->offset -= string->length != LZW_NOT_IN_WINDOW ? shift : 0;
        }
    }
    decoder->discarded += decoder->position - LZW_WINDOW_START - kept;
    decoder->position = LZW_WINDOW_START + kept;
}

void lzg_decoder_recall(lzg_decoder *decoder, uint32_t code) {
    lzg_string *strings = decoder->parts.strings;
    uint8_t *target = decoder->window + decoder->position;
    /* Each prefix on the way now stands in the window too. */
    while (strings[code].length == LZW_NOT_IN_WINDOW) {
        const uint32_t length = strings[code].offset >> SYMBOL_BITS;
        target[length - 1] = low_u8(strings[code].offset);
        strings[code] = (lzg_string){decoder->position, length};
        code = decoder->parts.prefixes[code];
    }
    memcpy(target, decoder->window + strings[code].offset, strings[code].length);
}
