/* The library stops at a code that names no entry, as browsers do. giflib goes on, and its clients
 * show the garbled picture where they would refuse one that fails. So such an image is followed
 * here from its start, to the pixels that giflib gives: the code counts as the string before it and
 * one more index, and may become a prefix like any other. No sound image comes here. */
#include "garbled.h"

#include <string.h>

/* That one more index, and the first of any string whose chain breaks off. */
enum { INVENTED_INDEX = 2 };

/* Spells `link`, which is one more than a code, before the `length` symbols that are there. Returns
 * the new length, or 0 if the chain breaks off or runs in a circle. */
static size_t spell(garbler *state, uint32_t link, uint32_t clear, size_t length) {
    for (; link > clear + 1 && length < MAX_CODES - 1; link = state->prefixes[link - 1]) {
        state->string[MAX_CODES - ++length] = state->suffixes[link - 1];
    }
    if (link == 0 || length == MAX_CODES - 1) {
        return 0;
    }
    state->string[MAX_CODES - ++length] = low_byte(link - 1);
    return length;
}

static uint8_t first_index(const garbler *state, uint32_t link, uint32_t clear) {
    for (size_t steps = 0; link > clear + 1 && steps < MAX_CODES; steps++) {
        link = state->prefixes[link - 1];
    }
    return link > 0 ? low_byte(link - 1) : INVENTED_INDEX;
}

bool garble_next(GifFileType *gif, code_data *data, garbler *state, size_t *length) {
    const uint32_t clear = clear_code_of(gif);
    uint32_t code = 0;
    *length = 0;
    if (!take_code(gif, data, &state->cursor, &code)) {
        return false;
    }
    if (code == clear || code == clear + 1) {
        memset(state->prefixes, 0, sizeof state->prefixes);
        state->previous = 0;
        return code == clear || fail(gif, D_GIF_ERR_EOF_TOO_SOON);
    }
    const uint32_t entry = clear + state->cursor.since_clear;
    const uint32_t head = code == entry ? state->previous : code + 1;
    if (code < clear || state->prefixes[code] != 0) {
        *length = spell(state, code + 1, clear, 0);
    } else {
        state->string[MAX_CODES - 1] = state->suffixes[entry] = first_index(state, head, clear);
        *length = spell(state, state->previous, clear, 1);
    }
    if (state->previous != 0 && state->prefixes[entry] == 0) {
        state->prefixes[entry] = state->previous;
        state->suffixes[entry] = first_index(state, head, clear);
    }
    state->previous = (code + 1) & UINT16_MAX;
    return *length > 0 || fail(gif, D_GIF_ERR_IMAGE_DEFECT);
}
