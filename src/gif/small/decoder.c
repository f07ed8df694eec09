/* The small decoder: the block parser, with hooks that keep one piece of a row. The caller's area
 * holds the decoder, then that piece's pixels, then its indexes. */
#include "base/rect.h"
#include "base/sized.h"
#include "gif/blocks/parser.h"
#include "gif/small/screen.h"
#include "lzw/chains.h"

/* In pixels. The least area leaves room for a piece of this many in any format. */
enum { LEAST_PIECE = 16 };

struct lzgif_small {
    lzg_block_parser parser;
    lzgif_status status;
    lzg_decode_result outcome;
    uint8_t *indexes;
    uint8_t *next_index;
    uint32_t piece_capacity;
    uint32_t column; /* in the frame, of the piece's start */
    uint32_t rows;   /* that are done, in the order in which they are stored */
    lzg_small_screen screen;
    lzg_chain_decoder codes;
};

_Static_assert(_Alignof(lzgif_small) + sizeof(lzgif_small) + LEAST_PIECE * (RGB888_SIZE + 1) <=
                   LZGIF_SMALL_AREA,
               "the least area holds the decoder");

static lzgif_status open_frame(void *owner) {
    lzgif_small *decoder = owner;
    decoder->next_index = decoder->indexes;
    decoder->column = 0;
    decoder->rows = 0;
    decoder->outcome = LZW_NEEDS_INPUT;
    return lzg_small_open_frame(&decoder->screen, &decoder->parser.frame, &decoder->parser.info);
}

/* No field is being gathered while codes are read, so they can use that room. */
static void start_codes(void *owner) {
    lzgif_small *decoder = owner;
    lzg_block_parser *parser = &decoder->parser;
    const size_t local_size = RGB888_SIZE * (size_t)parser->image.local_palette.count;
    memset(parser->local_palette + local_size, 0, sizeof parser->local_palette - local_size);
    lzg_small_take_palette(&decoder->screen, parser->frame.palette);
    lzg_chains_start(&decoder->codes, parser->frame.min_code_size);
    parser->joined = rect_is_empty(parser->image.rect) ? NULL : parser->input.field;
    parser->joined_capacity = sizeof parser->input.field;
}

static lzgif_status yield_piece(lzgif_small *decoder) {
    lzg_block_parser *parser = &decoder->parser;
    const lzgif_image *image = &parser->image;
    lzgif_row row = {.frame = &parser->frame,
                     .indexes = decoder->indexes,
                     .x = image->rect.x + decoder->column,
                     .y = image->rect.y + lzgif_stored_row(image, decoder->rows),
                     .width = low_u32(bytes_between(decoder->indexes, decoder->next_index)),
                     .transparent_index = image->has_transparent ? image->transparent_index : -1};
    parser->frame.decoded_pixels += row.width;
    decoder->next_index = decoder->indexes;
    decoder->column += row.width;
    if (decoder->column == image->rect.width) {
        decoder->column = 0;
        decoder->rows++;
    }
    return lzg_small_show_row(&decoder->screen, &row) ? LZGIF_OK : LZGIF_ERROR_CANCELLED;
}

static lzgif_status decode_codes(void *owner, size_t size) {
    lzgif_small *decoder = owner;
    lzg_block_parser *parser = &decoder->parser;
    const lzgif_rect *rect = &parser->image.rect;
    lzgif_status status = LZGIF_OK;
    decoder->codes.input = parser->joined;
    decoder->codes.input_end = parser->joined + size;
    do {
        const uint32_t piece = min_u32(decoder->piece_capacity, rect->width - decoder->column);
        decoder->outcome =
            lzg_chains_run(&decoder->codes, &decoder->next_index, decoder->indexes + piece);
    } while (decoder->outcome == LZW_OVER_LIMIT && (status = yield_piece(decoder)) == LZGIF_OK &&
             decoder->rows < rect->height);
    parser->joined = decoder->outcome == LZW_NEEDS_INPUT ? parser->joined : NULL;
    return status;
}

/* A damaged frame may end inside a piece. */
static lzgif_status close_frame(void *owner) {
    lzgif_small *decoder = owner;
    const lzgif_status status =
        decoder->next_index > decoder->indexes ? yield_piece(decoder) : LZGIF_OK;
    if (decoder->parser.has_codes) {
        note_missing_pixels(&decoder->parser, decoder->outcome == LZW_BAD_CODE);
    }
    return status;
}

static bool are_small_options_valid(const lzgif_small_options *options) {
    return options->format <= LZGIF_ROW_RGB &&
           (options->frame_buffer == NULL ||
            (options->format != LZGIF_ROW_INDEXES && options->width > 0 && options->height > 0));
}

lzgif_status lzgif_small_start(const lzgif_small_options *options, void *area, size_t area_size,
                               lzgif_small **decoder) {
    static const lzg_block_hooks HOOKS = {open_frame,  start_codes, decode_codes,
                                          close_frame, NULL,        NULL};
    static const uint8_t PIXEL_SIZES[] = {0, RGB565_SIZE, RGB565_SIZE, RGB888_SIZE};
    lzgif_small_options settings;
    if (decoder == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *decoder = NULL;
    if (area == NULL || area_size < LZGIF_SMALL_AREA ||
        !lzg_copy_sized(&settings, sizeof settings, options) ||
        !are_small_options_valid(&settings)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    uint8_t *bytes = area;
    const size_t start = (0 - (uintptr_t)area) % _Alignof(lzgif_small);
    lzgif_small *made = memset(bytes + start, 0, offsetof(lzgif_small, codes));
    made->screen.options = settings;
    made->screen.pixel_size = PIXEL_SIZES[settings.format];
    made->screen.row_pixels = bytes + start + sizeof *made;
    const size_t row_pixel_size = settings.frame_buffer == NULL ? made->screen.pixel_size : 0;
    made->piece_capacity = low_u32(
        min_size((area_size - start - sizeof *made) / (row_pixel_size + 1), LZGIF_MAX_SIDE));
    made->indexes = made->screen.row_pixels + made->piece_capacity * row_pixel_size;
    made->parser.hooks = &HOOKS;
    lzg_blocks_rewind(&made->parser);
    *decoder = made;
    return LZGIF_OK;
}

lzgif_status lzgif_small_feed(lzgif_small *decoder, const uint8_t *bytes, size_t size,
                              bool is_last) {
    if (decoder == NULL || decoder->status < LZGIF_OK) {
        return decoder != NULL ? decoder->status : LZGIF_ERROR_ARGUMENT;
    }
    return lzg_blocks_feed(&decoder->parser, bytes, size, is_last);
}

lzgif_status lzgif_small_next(lzgif_small *decoder, const lzgif_frame **frame) {
    if (decoder == NULL || frame == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (decoder->status >= LZGIF_OK) {
        decoder->status = lzg_blocks_next(&decoder->parser);
    }
    *frame = decoder->status == LZGIF_OK ? &decoder->parser.frame : NULL;
    return decoder->status;
}

const lzgif_file_info *lzgif_small_info(const lzgif_small *decoder) {
    return &decoder->parser.info;
}
