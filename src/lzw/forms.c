#include "lzw/forms.h"

#include "base/numbers.h"
#include "base/resources.h"

#include <string.h>

enum { BYTE_BITS = 8, MAGIC_SIZE = 2 };

/* The third byte of a .Z file. */
enum { UNIX_WIDTH_MASK = 0x1F, UNIX_RESERVED = 0x60, UNIX_HAS_CLEAR = 0x80 };

static bool is_max_width(uint32_t width) {
    return width >= LZGIF_LZW_LEAST_MAX_WIDTH && width <= LZGIF_LZW_MOST_MAX_WIDTH;
}

static lzg_code_rules tiff_rules(bool changes_early) {
    lzg_code_rules rules = gif_rules(BYTE_BITS);
    rules.is_high_first = true;
    rules.early = changes_early;
    return rules;
}

static lzg_code_rules unix_rules(uint32_t max_width, bool has_clear) {
    return (lzg_code_rules){.literals = LZW_SYMBOLS,
                            .clear = has_clear ? LZW_SYMBOLS : LZW_NO_CODE,
                            .end = LZW_NO_CODE,
                            .first = has_clear ? LZW_SYMBOLS + 1 : LZW_SYMBOLS,
                            .first_width = BYTE_BITS + 1,
                            .last_width = max_width,
                            .pads_groups = true};
}

static lzg_code_rules textbook_rules(uint32_t literals, uint32_t width) {
    return (lzg_code_rules){.literals = literals,
                            .clear = LZW_NO_CODE,
                            .end = LZW_NO_CODE,
                            .first = literals,
                            .first_width = width,
                            .last_width = width,
                            .is_high_first = true};
}

static bool fields_suit_form(const lzgif_lzw_options *options) {
    const lzgif_lzw_form form = options->form;
    const bool has_width = form == LZGIF_LZW_UNIX || form == LZGIF_LZW_TEXTBOOK;
    return options->min_code_size <= (form == LZGIF_LZW_GIF ? LZW_MAX_MIN_CODE_SIZE : 0) &&
           options->alphabet_size <= (form == LZGIF_LZW_TEXTBOOK ? LZW_SYMBOLS : 0) &&
           (options->max_width == 0 || (has_width && is_max_width(options->max_width))) &&
           (!options->no_early_change || form == LZGIF_LZW_TIFF) &&
           (!options->clear_when_full || form == LZGIF_LZW_GIF || form == LZGIF_LZW_UNIX);
}

bool lzg_resolve_form(lzgif_lzw_options *options, lzg_code_rules *rules,
                      const lzgif_lzw_options *given) {
    if (!lzg_copy_sized(options, sizeof *options, given) || !fields_suit_form(options)) {
        return false;
    }
    switch (options->form) {
    case LZGIF_LZW_GIF:
        *rules = gif_rules(nonzero_or(options->min_code_size, BYTE_BITS));
        return true;
    case LZGIF_LZW_TIFF:
        *rules = tiff_rules(!options->no_early_change);
        options->clear_when_full = true;
        return true;
    case LZGIF_LZW_UNIX:
        *rules = unix_rules(nonzero_or(options->max_width, LZGIF_LZW_MOST_MAX_WIDTH), true);
        /* Decoders disagree on the width of codes after a 9-bit dictionary has filled. */
        options->clear_when_full |= rules->last_width == rules->first_width;
        return true;
    case LZGIF_LZW_TEXTBOOK:
        *rules = textbook_rules(nonzero_or(options->alphabet_size, LZW_SYMBOLS),
                                nonzero_or(options->max_width, LZW_MAX_WIDTH));
        return true;
    }
    return false;
}

void lzg_write_unix_header(const lzg_code_rules *rules, uint8_t header[UNIX_HEADER_SIZE]) {
    memcpy(header, LZGIF_LZW_UNIX_MAGIC, MAGIC_SIZE);
    header[MAGIC_SIZE] = low_u8(UNIX_HAS_CLEAR | rules->last_width);
}

lzgif_status lzg_read_unix_header(const uint8_t header[UNIX_HEADER_SIZE], lzg_code_rules *rules) {
    const uint8_t flags = header[MAGIC_SIZE];
    if (memcmp(header, LZGIF_LZW_UNIX_MAGIC, MAGIC_SIZE) != 0) {
        return LZGIF_ERROR_WRONG_FORMAT;
    }
    if ((flags & UNIX_RESERVED) != 0 || !is_max_width(flags & UNIX_WIDTH_MASK)) {
        return LZGIF_ERROR_CORRUPT;
    }
    *rules = unix_rules(flags & UNIX_WIDTH_MASK, (flags & UNIX_HAS_CLEAR) != 0);
    return LZGIF_OK;
}
