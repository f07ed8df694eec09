/* The reader's hooks for an image. Its codes are decoded as they arrive, straight into a window
 * that holds the whole frame, so the frame is never copied unless it is interlaced. */
#include "base/rect.h"
#include "gif/reader_state.h"

static uint8_t *decoded_indexes(const lzgif_reader *reader) {
    return reader->window.bytes + LZW_WINDOW_START;
}

static lzgif_status start_canvas(lzgif_reader *reader) {
    const lzgif_file_info *info = &reader->parser.info;
    const bool has_canvas = reader->options.mode == LZGIF_READ_RGBA;
    if ((has_canvas || reader->options.counts_canvases) &&
        (uint64_t)info->width * info->height > reader->resources.max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    if (has_canvas) {
        lzg_compositor_start(&reader->compositor, info->width, info->height, &reader->resources);
    }
    return LZGIF_OK;
}

static lzgif_status reserve_window(lzgif_reader *reader, size_t pixels) {
    if (reader->options.mode == LZGIF_READ_LIST) {
        return LZGIF_OK;
    }
    if (pixels > reader->resources.max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    const size_t size = LZW_WINDOW_START + pixels + window_margin(LZW_MAX_CODES);
    return lzg_buffer_reserve(&reader->window, size) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

lzgif_status lzg_reader_open_image(void *owner) {
    lzgif_reader *reader = owner;
    const uint64_t number = reader->parser.info.frame_count;
    if (number >= reader->resources.max_frames) {
        return LZGIF_ERROR_FRAME_LIMIT;
    }
    const lzgif_status status = number == 0 ? start_canvas(reader) : LZGIF_OK;
    return status == LZGIF_OK ? reserve_window(reader, rect_area(reader->parser.image.rect))
                              : status;
}

void lzg_reader_start_codes(void *owner) {
    lzgif_reader *reader = owner;
    lzg_block_parser *parser = &reader->parser;
    if (reader->options.mode != LZGIF_READ_LIST) {
        const lzg_code_rules rules = gif_rules(parser->frame.min_code_size);
        lzg_decoder_start(
            &reader->decoder, &rules, nonzero_or(parser->frame.palette.count, rules.literals),
            reader->window.bytes, LZW_WINDOW_START + low_u32(rect_area(parser->image.rect)));
        reader->outcome = LZW_NEEDS_INPUT;
        parser->joined = reader->joined;
    }
}

lzgif_status lzg_reader_decode(void *owner, size_t size) {
    lzgif_reader *reader = owner;
    size_t used = 0;
    reader->outcome = lzg_decoder_run(&reader->decoder, reader->joined, size, &used);
    reader->parser.joined = reader->outcome == LZW_NEEDS_INPUT ? reader->joined : NULL;
    return reader->outcome == LZW_CANCELLED ? LZGIF_ERROR_CANCELLED : LZGIF_OK;
}

static bool has_index_past_palette(const lzgif_reader *reader) {
    const lzgif_frame *frame = &reader->parser.frame;
    const uint32_t colors = frame->palette.count;
    if (!reader->decoder.met_unexpected) {
        return false;
    }
    const uint8_t *indexes = decoded_indexes(reader);
    const uint8_t excused =
        reader->parser.image.has_transparent ? reader->parser.image.transparent_index : 0;
    uint8_t highest = 0;
    for (size_t i = 0, count = low_u32(frame->decoded_pixels); i < count; i++) {
        const uint8_t mask = indexes[i] == excused ? 0 : UINT8_MAX;
        const uint8_t index = indexes[i] & mask;
        highest = index > highest ? index : highest;
    }
    return highest >= colors;
}

static void assess_codes(lzgif_reader *reader) {
    lzg_block_parser *parser = &reader->parser;
    const lzg_decoder *decoder = &reader->decoder;
    const lzg_decode_result outcome = reader->outcome;
    lzgif_frame *frame = &reader->parser.frame;
    const size_t pixels = rect_area(reader->parser.image.rect);
    frame->decoded_pixels = min_size(decoder->position - LZW_WINDOW_START, pixels);
    frame->defers_clear = decoder->deferred_clear;
    const bool is_short = note_missing_pixels(parser, outcome == LZW_BAD_CODE);
    const bool has_spare_bytes = frame->lzw_size > (decoder->bit + 7) / 8;
    note_oddity_if(parser, outcome == LZW_OVER_LIMIT, LZGIF_ODD_EXTRA_PIXELS);
    note_oddity_if(parser, outcome == LZW_ENDED && has_spare_bytes, LZGIF_ODD_DATA_AFTER_END);
    note_oddity_if(parser,
                   !is_short && !parser->has_ended && outcome != LZW_ENDED &&
                       outcome != LZW_OVER_LIMIT,
                   LZGIF_ODD_NO_END_CODE);
    note_oddity_if(parser, decoder->bit > 0 && !decoder->began_with_clear,
                   LZGIF_ODD_NO_FIRST_CLEAR);
    note_oddity_if(parser, has_index_past_palette(reader), LZGIF_ODD_INDEX_PAST_PALETTE);
}

static bool yield_indexes(lzgif_reader *reader) {
    lzgif_image *image = &reader->parser.image;
    const size_t pixels = rect_area(image->rect);
    const size_t decoded = low_u32(reader->parser.frame.decoded_pixels);
    uint8_t *stored = decoded_indexes(reader);
    memset(stored + decoded, image->has_transparent ? image->transparent_index : 0,
           pixels - decoded);
    image->indexes = stored;
    if (!image->interlaced) {
        return true;
    }
    lzg_buffer *ordered = &reader->deinterlaced;
    if (!lzg_buffer_reserve(ordered, pixels)) {
        return false;
    }
    const size_t width = image->rect.width;
    for (uint32_t n = 0; n < image->rect.height; n++) {
        memcpy(ordered->bytes + picture_row(n, image->rect.height, true) * width,
               stored + n * width, width);
    }
    image->indexes = ordered->bytes;
    return true;
}

/* Counts the frame's missing pixels, as far as they are touched, before that work is done. */
static bool can_afford(lzgif_reader *reader, uint64_t touched) {
    const lzgif_file_info *info = &reader->parser.info;
    const uint64_t missing =
        rect_area(reader->parser.image.rect) - reader->parser.frame.decoded_pixels;
    reader->unheld_pixels += min_u64(missing, touched);
    const uint64_t canvases = (uint64_t)info->width * info->height * (info->frame_count + 1);
    const uint64_t unpaid = reader->options.counts_canvases
                                ? lzgif_unpaid_work(canvases, reader->parser.input.offset)
                                : 0;
    return reader->unheld_pixels + unpaid <= reader->resources.max_work_pixels;
}

static lzgif_status yield_pixels(lzgif_reader *reader) {
    const lzgif_read_mode mode = reader->options.mode;
    uint64_t touched = mode == LZGIF_READ_INDEXES ? UINT64_MAX : 0;
    if (mode == LZGIF_READ_RGBA) {
        if (!lzg_compositor_draw(&reader->compositor, &reader->parser.frame,
                                 decoded_indexes(reader))) {
            return LZGIF_ERROR_MEMORY;
        }
        touched = reader->parser.image.disposal > LZGIF_DISPOSE_KEEP
                      ? rect_area(reader->compositor.disposal_rect)
                      : 0;
    }
    if (!can_afford(reader, touched)) {
        return LZGIF_ERROR_WORK_LIMIT;
    }
    return mode != LZGIF_READ_INDEXES || yield_indexes(reader) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

lzgif_status lzg_reader_close_image(void *owner) {
    lzgif_reader *reader = owner;
    if (reader->parser.has_codes && reader->options.mode != LZGIF_READ_LIST) {
        assess_codes(reader);
    }
    return yield_pixels(reader);
}
