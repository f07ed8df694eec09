/* The reader's states for an image. Its codes are decoded as they arrive, straight into a window
 * that holds the whole frame, so the frame is never copied unless it is interlaced. */
#include "base/bytes.h"
#include "base/rect.h"
#include "gif/reader_state.h"

enum { MILLISECONDS_PER_DELAY = 10 };

uint32_t lzgif_stored_row(const lzgif_image *image, uint32_t n) {
    return picture_row(n, image->rect.height, image->interlaced);
}

static uint8_t *decoded_indexes(const lzgif_reader *reader) {
    return reader->decoding.window.bytes + LZW_WINDOW_START;
}

static lzgif_status start_canvas(lzgif_reader *reader, lzgif_rect rect) {
    lzgif_file_info *info = &reader->info;
    info->width = max_u32(info->screen_width, rect.x + rect.width);
    info->height = max_u32(info->screen_height, rect.y + rect.height);
    note_oddity_if(reader, info->width > info->screen_width || info->height > info->screen_height,
                   LZGIF_ODD_SMALL_SCREEN);
    if (info->width == 0 || info->height == 0) {
        return LZGIF_ERROR_NO_PICTURE;
    }
    const bool has_canvas = reader->options.mode == LZGIF_READ_RGBA;
    if ((has_canvas || reader->options.counts_canvases) &&
        (uint64_t)info->width * info->height > reader->resources.max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    if (!has_canvas) {
        return LZGIF_OK;
    }
    const bool started =
        lzg_compositor_start(&reader->compositor, info->width, info->height, &reader->resources);
    return started ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

static lzgif_status reserve_window(lzgif_reader *reader, size_t pixels) {
    if (reader->options.mode == LZGIF_READ_LIST) {
        return LZGIF_OK;
    }
    if (pixels > reader->resources.max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    const size_t size = LZW_WINDOW_START + pixels + window_margin(LZW_MAX_CODES);
    return lzg_buffer_reserve(&reader->decoding.window, size) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

static lzgif_status open_image(lzgif_reader *reader, lzgif_rect rect, uint8_t flags) {
    const lzgif_file_info *info = &reader->info;
    if (info->frame_count >= reader->resources.max_frames) {
        return LZGIF_ERROR_FRAME_LIMIT;
    }
    lzgif_image *image = &reader->image;
    *image = reader->control;
    image->struct_size = sizeof *image;
    image->rect = rect;
    image->interlaced = (flags & GIF_FLAG_INTERLACED) != 0;
    image->local_palette = (lzgif_palette){reader->decoding.palette, announced_colors(flags)};
    reader->control = (lzgif_image){0};
    reader->has_control = false;
    const uint32_t played = image->delay < GIF_MIN_DELAY ? GIF_SUBSTITUTE_DELAY : image->delay;
    reader->frame = (lzgif_frame){
        .number = info->frame_count,
        .image = image,
        .palette = image->local_palette.count > 0 ? image->local_palette : info->global_palette,
        .duration_ms = played * MILLISECONDS_PER_DELAY,
    };
    memset(reader->decoding.palette, 0, 3 * (size_t)image->local_palette.count);
    reader->decoding.is_open = true;
    reader->decoding.is_decoding = false;
    const lzgif_status status = info->frame_count == 0 ? start_canvas(reader, rect) : LZGIF_OK;
    return status == LZGIF_OK ? reserve_window(reader, rect_area(rect)) : status;
}

lzgif_status lzg_open_empty_image(lzgif_reader *reader) {
    return open_image(reader, (lzgif_rect){0}, 0);
}

static bool has_index_past_palette(const lzgif_reader *reader) {
    const lzgif_frame *frame = &reader->frame;
    const uint32_t colors = frame->palette.count;
    if (colors == 0 || colors >= min_u32(reader->decoder.space.rules.literals, LZGIF_MAX_COLORS)) {
        return false;
    }
    const uint8_t *indexes = decoded_indexes(reader);
    const uint8_t excused = reader->image.has_transparent ? reader->image.transparent_index : 0;
    uint8_t highest = 0;
    for (size_t i = 0, count = low_u32(frame->decoded_pixels); i < count; i++) {
        const uint8_t mask = indexes[i] == excused ? 0 : UINT8_MAX;
        const uint8_t index = indexes[i] & mask;
        highest = index > highest ? index : highest;
    }
    return highest >= colors;
}

static void assess_codes(lzgif_reader *reader, bool is_whole) {
    const lzg_decoder *decoder = &reader->decoder;
    const lzg_decode_result outcome = reader->decoding.outcome;
    lzgif_frame *frame = &reader->frame;
    const size_t pixels = rect_area(reader->image.rect);
    frame->decoded_pixels = min_size(decoder->position - LZW_WINDOW_START, pixels);
    frame->defers_clear = decoder->deferred_clear;
    const bool is_short = frame->decoded_pixels < pixels;
    const bool has_spare_bytes = frame->lzw_size > (decoder->bit + 7) / 8;
    note_oddity_if(reader, is_short && outcome == LZW_BAD_CODE, LZGIF_ODD_BAD_CODE);
    note_oddity_if(reader, is_short && outcome != LZW_BAD_CODE && is_whole,
                   LZGIF_ODD_MISSING_PIXELS);
    note_oddity_if(reader, outcome == LZW_OVER_LIMIT, LZGIF_ODD_EXTRA_PIXELS);
    note_oddity_if(reader, outcome == LZW_ENDED && has_spare_bytes, LZGIF_ODD_DATA_AFTER_END);
    note_oddity_if(reader,
                   !is_short && is_whole && outcome != LZW_ENDED && outcome != LZW_OVER_LIMIT,
                   LZGIF_ODD_NO_END_CODE);
    note_oddity_if(reader, decoder->bit > 0 && !decoder->began_with_clear,
                   LZGIF_ODD_NO_FIRST_CLEAR);
    note_oddity_if(reader, has_index_past_palette(reader), LZGIF_ODD_INDEX_PAST_PALETTE);
}

static bool yield_indexes(lzgif_reader *reader) {
    lzgif_image *image = &reader->image;
    const size_t pixels = rect_area(image->rect);
    const size_t decoded = low_u32(reader->frame.decoded_pixels);
    uint8_t *stored = decoded_indexes(reader);
    memset(stored + decoded, image->has_transparent ? image->transparent_index : 0,
           pixels - decoded);
    image->indexes = stored;
    if (!image->interlaced) {
        return true;
    }
    lzg_buffer *ordered = &reader->decoding.deinterlaced;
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
    const lzgif_file_info *info = &reader->info;
    const uint64_t missing = rect_area(reader->image.rect) - reader->frame.decoded_pixels;
    reader->unheld_pixels += min_u64(missing, touched);
    const uint64_t canvas =
        reader->options.counts_canvases ? (uint64_t)info->width * info->height : 0;
    const uint64_t unpaid =
        lzgif_unpaid_work(canvas * (info->frame_count + 1), reader->input.offset);
    return reader->unheld_pixels + unpaid <= reader->resources.max_work_pixels;
}

static lzgif_status yield_pixels(lzgif_reader *reader) {
    const lzgif_read_mode mode = reader->options.mode;
    uint64_t touched = mode == LZGIF_READ_INDEXES ? UINT64_MAX : 0;
    if (mode == LZGIF_READ_RGBA) {
        if (!lzg_compositor_draw(&reader->compositor, &reader->frame, decoded_indexes(reader))) {
            return LZGIF_ERROR_MEMORY;
        }
        touched = reader->image.disposal > LZGIF_DISPOSE_KEEP
                      ? rect_area(reader->compositor.disposal_rect)
                      : 0;
    }
    if (!can_afford(reader, touched)) {
        return LZGIF_ERROR_WORK_LIMIT;
    }
    return mode != LZGIF_READ_INDEXES || yield_indexes(reader) ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

lzgif_status lzg_close_image(lzgif_reader *reader) {
    if (reader->decoding.is_decoding) {
        assess_codes(reader, !reader->has_ended);
    }
    const lzgif_status status = yield_pixels(reader);
    reader->decoding.is_open = false;
    reader->has_frame = status == LZGIF_OK;
    reader->info.frame_count += reader->has_frame;
    return status;
}

static lzgif_status read_codes(lzgif_reader *reader) {
    lzg_image_state *decoding = &reader->decoding;
    const bool wants_codes = decoding->is_decoding && decoding->outcome == LZW_NEEDS_INPUT;
    bool ended = false;
    const size_t size = lzg_input_join(&reader->input, wants_codes ? reader->joined : NULL,
                                       wants_codes ? sizeof reader->joined : SIZE_MAX, &ended);
    reader->frame.lzw_size += size;
    if (wants_codes) {
        size_t used = 0;
        decoding->outcome = lzg_decoder_run(&reader->decoder, reader->joined, size, &used);
        if (decoding->outcome == LZW_CANCELLED) {
            return LZGIF_ERROR_CANCELLED;
        }
    }
    if (ended) {
        end_block(reader);
        return lzg_close_image(reader);
    }
    return reader->input.left > 0 ? LZGIF_OK : LZGIF_NEED_INPUT;
}

static lzgif_status read_code_size(lzgif_reader *reader) {
    const uint8_t *stored = lzg_input_take(&reader->input, 1);
    if (stored == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const uint32_t size = *stored;
    const bool is_possible = size >= 1 && size <= LZW_MAX_MIN_CODE_SIZE;
    note_oddity_if(reader, !is_possible, LZGIF_ODD_BAD_CODE_SIZE);
    note_oddity_if(reader, is_possible && (size < GIF_SMALLEST_CODE_SIZE || size > 8),
                   LZGIF_ODD_UNUSUAL_CODE_SIZE);
    reader->frame.min_code_size = size;
    if (is_possible && reader->options.mode != LZGIF_READ_LIST) {
        const uint32_t limit = LZW_WINDOW_START + low_u32(rect_area(reader->image.rect));
        lzg_decoder_start(&reader->decoder, gif_rules(size), reader->decoding.window.bytes, limit);
        reader->decoding.is_decoding = true;
        reader->decoding.outcome = LZW_NEEDS_INPUT;
    }
    next_block(reader, LZGIF_BLOCK_CODES);
    reader->state = read_codes;
    return LZGIF_OK;
}

static lzgif_status read_local_palette(lzgif_reader *reader) {
    if (!read_palette(&reader->input, &reader->image.local_palette, reader->decoding.palette)) {
        return LZGIF_NEED_INPUT;
    }
    next_block(reader, LZGIF_BLOCK_CODE_SIZE);
    reader->state = read_code_size;
    return LZGIF_OK;
}

static void assess_descriptor(lzgif_reader *reader) {
    const lzgif_image *image = &reader->image;
    const lzgif_rect canvas = {0, 0, reader->info.width, reader->info.height};
    const uint32_t colors = reader->frame.palette.count;
    note_oddity_if(reader, rect_is_empty(image->rect), LZGIF_ODD_EMPTY_FRAME);
    note_oddity_if(reader, !rect_contains(canvas, image->rect), LZGIF_ODD_CLIPPED_FRAME);
    note_oddity_if(reader, colors == 0, LZGIF_ODD_NO_PALETTE);
    note_oddity_if(reader,
                   colors > 0 && image->has_transparent && image->transparent_index >= colors,
                   LZGIF_ODD_TRANSPARENT_PAST_PALETTE);
}

lzgif_status lzg_read_image(lzgif_reader *reader) {
    const uint8_t *descriptor = lzg_input_take(&reader->input, GIF_DESCRIPTOR_SIZE);
    if (descriptor == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const lzgif_rect rect = {load_le16(descriptor), load_le16(descriptor + 2),
                             load_le16(descriptor + 4), load_le16(descriptor + 6)};
    const lzgif_status status = open_image(reader, rect, descriptor[8]);
    if (status == LZGIF_OK) {
        reader->frame.offset = reader->input.offset - GIF_DESCRIPTOR_SIZE - 1;
        assess_descriptor(reader);
        next_block(reader, LZGIF_BLOCK_LOCAL_PALETTE);
        reader->state = read_local_palette;
    }
    return status;
}
