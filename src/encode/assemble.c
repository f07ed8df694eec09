/* Only now is it known which colours a frame uses. Leaving the others out may make its palette
 * smaller and its codes narrower, and needs no new parse: with fewer literals, every string's code
 * moves down by the same amount. The global palette is kept where that takes fewer bytes. */
#include "encode/assemble.h"

#include "base/rect.h"
#include "gif/writer.h"
#include "lzw/pack.h"

/* New numbers for a frame's symbols. */
typedef struct numbering {
    uint8_t symbols[MAX_COLORS];
    uint32_t count; /* one more than the highest */
} numbering;

/* `is_used` starts zeroed. Each symbol of a string has been a literal before. */
static void find_used(const lzg_coded_frame *coded, bool is_used[MAX_COLORS]) {
    const uint32_t clear = 1U << min_code_size_of(coded->palette);
    bool is_code_used[MAX_COLORS + 1] = {0};
    for (size_t s = 0; s < coded->strip_count; s++) {
        const uint16_t *codes = buffer_items(&coded->strips[s].codes);
        for (size_t i = 0, count = code_count(&coded->strips[s]); i < count; i++) {
            is_code_used[min_u32(codes[i], clear)] = true;
        }
    }
    memcpy(is_used, is_code_used, clear);
}

static numbering number_symbols(const bool is_used[MAX_COLORS], bool closes_gaps) {
    numbering numbers = {0};
    for (uint32_t symbol = 0; symbol < MAX_COLORS; symbol++) {
        if (is_used[symbol]) {
            numbers.count = closes_gaps ? numbers.count : symbol;
            numbers.symbols[symbol] = low_u8(numbers.count++);
        }
    }
    return numbers;
}

static uint64_t bits_at_code_size(const lzg_coded_frame *coded, uint32_t min_code_size) {
    uint64_t bits = 0;
    for (size_t s = 0; s < coded->strip_count; s++) {
        const lzg_strip *strip = &coded->strips[s];
        bits += lzg_bits_of_codes(buffer_items(&strip->codes), code_count(strip),
                                  1U << min_code_size_of(coded->palette), min_code_size);
    }
    return bits;
}

/* A narrower code gives the dictionary more room, never less, so it does not fill sooner. */
static bool pack_strips(const lzg_coded_frame *coded, const numbering *numbers,
                        lzg_buffer *packed) {
    const uint32_t min_code_size = code_size_for(numbers->count);
    const uint32_t old_clear = 1U << min_code_size_of(coded->palette);
    const uint16_t clear = low_u16(1U << min_code_size);
    /* What is added to each literal, and last to any other code. */
    uint16_t shifts[MAX_COLORS + 1];
    for (uint32_t code = 0; code <= old_clear; code++) {
        shifts[code] = low_u16((code < old_clear ? numbers->symbols[code] : clear) - code);
    }
    lzg_packer packer = lzg_packer_start(gif_rules(min_code_size));
    packed->size = 0;
    for (size_t s = 0; s < coded->strip_count; s++) {
        uint16_t *codes = buffer_items(&coded->strips[s].codes);
        const size_t count = code_count(&coded->strips[s]);
        for (size_t i = 0; i < count; i++) {
            codes[i] = low_u16(codes[i] + shifts[min_u32(codes[i], old_clear)]);
        }
        if (!lzg_pack_cycles(&packer, codes, count, s + 1 < coded->strip_count, packed)) {
            return false;
        }
    }
    return lzg_pack_end(&packer, packed);
}

static bool local_is_smaller(const lzg_coded_frame *coded, const numbering *local,
                             const numbering *global) {
    const uint32_t local_size = code_size_for(local->count);
    const uint32_t global_size = code_size_for(global->count);
    return local_size < global_size &&
           bits_at_code_size(coded, local_size) + (UINT64_C(24) << palette_bits(local->count)) <
               bits_at_code_size(coded, global_size);
}

void lzg_palette_bytes(const lzg_color_set *colors, uint32_t count, uint8_t *rgb) {
    for (size_t i = 0; i < count; i++) {
        pixel_to_rgb(i < colors->count ? colors->pixels[i] : 0, rgb + 3 * i);
    }
}

static lzgif_palette local_palette(const lzg_coded_frame *coded, const bool is_used[MAX_COLORS],
                                   const numbering *numbers, uint8_t *rgb) {
    lzg_palette_bytes(&coded->palette->colors, MAX_COLORS, rgb);
    for (size_t symbol = 0; symbol < MAX_COLORS; symbol++) {
        if (is_used[symbol]) {
            memmove(rgb + 3 * (size_t)numbers->symbols[symbol], rgb + 3 * symbol, 3);
        }
    }
    return (lzgif_palette){rgb, numbers->count};
}

lzgif_status lzg_write_frame(const lzg_coded_frame *coded, lzgif_writer *writer,
                             lzg_buffer *packed) {
    const uint32_t transparent = coded->palette->transparent;
    bool is_used[MAX_COLORS + 1] = {0};
    find_used(coded, is_used);
    /* Some decoders clear to the background colour unless the frame has a transparent index. */
    is_used[transparent] |=
        transparent != NO_SYMBOL && coded->frame->disposal == LZGIF_DISPOSE_CLEAR;
    const numbering local = number_symbols(is_used, true);
    const numbering global = number_symbols(is_used, false);
    const bool is_local = !coded->palette->is_global ||
                          (coded->may_be_local && local_is_smaller(coded, &local, &global));
    const numbering *numbers = is_local ? &local : &global;
    uint8_t rgb[GIF_MAX_PALETTE_SIZE];
    const lzgif_rect rect =
        rect_union(coded->strips[0].rect, coded->strips[coded->strip_count - 1].rect);
    const lzgif_image image = {
        .rect = rect,
        .local_palette =
            is_local ? local_palette(coded, is_used, numbers, rgb) : (lzgif_palette){0},
        .delay = coded->frame->source.delay == GIF_SUBSTITUTE_DELAY
                     ? coded->frame->default_delay
                     : low_u32(coded->frame->source.delay),
        .disposal = is_still(coded->frame) ? LZGIF_DISPOSE_UNSPECIFIED : coded->frame->disposal,
        .has_transparent = is_used[transparent],
        .transparent_index = numbers->symbols[transparent % MAX_COLORS],
        .interlaced = is_interlaced(coded->frame, rect),
    };
    if (!pack_strips(coded, numbers, packed)) {
        return LZGIF_ERROR_MEMORY;
    }
    return lzg_writer_add_packed(writer, &image, code_size_for(numbers->count), packed);
}
