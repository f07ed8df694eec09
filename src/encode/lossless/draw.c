/* An exact frame's codes come from the parser, or from the GIF that the frame was read from. */
#include "encode/lossless/candidates.h"
#include "encode/lossless/original.h"
#include "lzw/pack.h"
#include "lzw/thorough/polish.h"

/* The code in the palette's numbering, or LZW_MAX_CODES or more if it has none. */
static uint32_t translate(const lzg_frame_palette *palette, const lzg_original *original,
                          uint32_t code) {
    const uint32_t clear = 1U << original->min_code_size;
    if (code >= clear) {
        return code - clear + (1U << min_code_size_of(palette));
    }
    const uint32_t pixel = original->pixels[code];
    const uint32_t symbol =
        pixel == TRANSPARENT_PIXEL ? palette->transparent : symbol_of(palette, pixel);
    return symbol != NO_SYMBOL ? symbol : LZW_MAX_CODES;
}

/* A lossy encoder bends pixels to fit its own dictionary, and no other parse comes close. */
static bool original_is_better(const lzg_lossless_task *task, const lzg_strip *strip) {
    const lzg_frame *frame = task->frame;
    const lzg_original *original = frame->source.picture->original;
    const uint32_t code_size = min_code_size_of(task->palette);
    if (original == NULL || original->code_count == 0 || frame->follows_disposal ||
        frame->disposal != LZGIF_DISPOSE_KEEP ||
        original->interlaced != is_interlaced(frame, original->rect) ||
        lzg_bits_of_codes(original->codes, original->code_count, 1U << original->min_code_size,
                          code_size) >= lzg_bits_of_codes(buffer_items(&strip->codes),
                                                          code_count(strip), 1U << code_size,
                                                          code_size)) {
        return false;
    }
    for (size_t i = 0; i < original->code_count; i++) {
        if (translate(task->palette, original, original->codes[i]) >= LZW_MAX_CODES) {
            return false;
        }
    }
    return true;
}

static bool take_original(const lzg_lossless_task *task, lzg_strip *strip) {
    const lzg_original *original = task->frame->source.picture->original;
    strip->codes.size = 0;
    if (!lzg_buffer_reserve(&strip->codes, original->code_count * sizeof(uint16_t))) {
        return false;
    }
    uint16_t *codes = buffer_items(&strip->codes);
    for (size_t i = 0; i < original->code_count; i++) {
        codes[i] = low_u16(translate(task->palette, original, original->codes[i]));
    }
    strip->codes.size = original->code_count * sizeof *codes;
    strip->rect = original->rect;
    return true;
}

bool lzg_draw_lossless(const lzg_lossless_task *task, lzg_lossless_scratch *scratch,
                       lzg_strip *strip) {
    lzg_parse_task parse;
    if (!lzg_rank_candidates(task, scratch, &parse) ||
        !lzg_parse(&scratch->parser, &parse, &strip->codes)) {
        return false;
    }
    if (original_is_better(task, strip) &&
        !(take_original(task, strip) && lzg_list_candidates(task, strip->rect, scratch, &parse))) {
        return false;
    }
    return lzg_polish(&scratch->parser, &parse, &strip->codes);
}
