/* The states for an image. */
#include "base/bytes.h"
#include "base/rect.h"
#include "gif/blocks/states.h"
#include "lzw/codes.h"

enum { MILLISECONDS_PER_DELAY = 10 };

uint32_t lzgif_stored_row(const lzgif_image *image, uint32_t n) {
    return picture_row(n, image->rect.height, image->interlaced);
}

/* False if it has no size. */
static bool size_canvas(lzg_block_parser *parser, lzgif_rect rect) {
    lzgif_file_info *info = &parser->info;
    info->width = max_u32(info->screen_width, rect.x + rect.width);
    info->height = max_u32(info->screen_height, rect.y + rect.height);
    note_oddity_if(parser, info->width > info->screen_width || info->height > info->screen_height,
                   LZGIF_ODD_SMALL_SCREEN);
    return info->width > 0 && info->height > 0;
}

static lzgif_status open_image(lzg_block_parser *parser, lzgif_rect rect, uint8_t flags) {
    const lzgif_file_info *info = &parser->info;
    lzgif_image *image = &parser->image;
    *image = parser->control;
    image->struct_size = sizeof *image;
    image->rect = rect;
    image->interlaced = (flags & GIF_FLAG_INTERLACED) != 0;
    image->local_palette = lzg_announce_palette(parser->local_palette, announced_colors(flags));
    parser->control = (lzgif_image){0};
    parser->has_control = false;
    const uint32_t played = image->delay < GIF_MIN_DELAY ? GIF_SUBSTITUTE_DELAY : image->delay;
    lzgif_frame *frame = &parser->frame;
    zero_bytes(frame, sizeof *frame);
    frame->number = info->frame_count;
    frame->image = image;
    frame->palette = image->local_palette.count > 0 ? image->local_palette : info->global_palette;
    frame->duration_ms = played * MILLISECONDS_PER_DELAY;
    parser->is_image_open = true;
    parser->has_codes = false;
    parser->joined = NULL;
    return info->frame_count > 0 || size_canvas(parser, rect) ? parser->hooks->open_image(parser)
                                                              : LZGIF_ERROR_NO_PICTURE;
}

static lzgif_status close_image(lzg_block_parser *parser) {
    const lzgif_status status = parser->hooks->close_image(parser);
    parser->is_image_open = false;
    parser->has_frame = status == LZGIF_OK;
    parser->info.frame_count += parser->has_frame;
    return status;
}

lzgif_status lzg_close_last_image(lzg_block_parser *parser) {
    lzgif_status status = LZGIF_OK;
    if (parser->info.frame_count == 0 && !parser->is_image_open) {
        status = open_image(parser, (lzgif_rect){0}, 0);
        note_oddity_if(parser, true, LZGIF_ODD_NO_IMAGE);
    }
    return status == LZGIF_OK && parser->is_image_open ? close_image(parser) : status;
}

static lzgif_status read_codes(lzg_block_parser *parser) {
    const bool is_wanted = parser->joined != NULL;
    bool ended = false;
    const size_t size = lzg_input_join(&parser->input, parser->joined,
                                       is_wanted ? parser->joined_capacity : SIZE_MAX, &ended);
    parser->frame.lzw_size += size;
    const lzgif_status status = is_wanted ? parser->hooks->decode(parser, size) : LZGIF_OK;
    if (status != LZGIF_OK) {
        return status;
    }
    if (ended) {
        end_block(parser);
        return close_image(parser);
    }
    return parser->input.left > 0 ? LZGIF_OK : LZGIF_NEED_INPUT;
}

static lzgif_status read_code_size(lzg_block_parser *parser) {
    const uint8_t *stored = take_input(&parser->input, 1);
    if (stored == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const uint32_t size = *stored;
    const bool is_possible = size >= 1 && size <= LZW_MAX_MIN_CODE_SIZE;
    note_oddity_if(parser, !is_possible, LZGIF_ODD_BAD_CODE_SIZE);
    note_oddity_if(parser, is_possible && (size < GIF_SMALLEST_CODE_SIZE || size > 8),
                   LZGIF_ODD_UNUSUAL_CODE_SIZE);
    parser->frame.min_code_size = size;
    parser->has_codes = is_possible;
    if (is_possible) {
        parser->hooks->start_codes(parser);
    }
    next_block(parser, LZGIF_BLOCK_CODES);
    parser->state = read_codes;
    return LZGIF_OK;
}

static lzgif_status read_local_palette(lzg_block_parser *parser) {
    const uint32_t count = parser->image.local_palette.count;
    if (count > 0 && !lzg_read_palette(&parser->input, parser->local_palette, count)) {
        return LZGIF_NEED_INPUT;
    }
    next_block(parser, LZGIF_BLOCK_CODE_SIZE);
    parser->state = read_code_size;
    return LZGIF_OK;
}

static void assess_descriptor(lzg_block_parser *parser) {
    const lzgif_image *image = &parser->image;
    const lzgif_rect canvas = {0, 0, parser->info.width, parser->info.height};
    const uint32_t colors = parser->frame.palette.count;
    note_oddity_if(parser, rect_is_empty(image->rect), LZGIF_ODD_EMPTY_FRAME);
    note_oddity_if(parser, !rect_contains(canvas, image->rect), LZGIF_ODD_CLIPPED_FRAME);
    note_oddity_if(parser, colors == 0, LZGIF_ODD_NO_PALETTE);
    note_oddity_if(parser,
                   colors > 0 && image->has_transparent && image->transparent_index >= colors,
                   LZGIF_ODD_TRANSPARENT_PAST_PALETTE);
}

lzgif_status lzg_read_image(lzg_block_parser *parser) {
    const uint8_t *descriptor = take_input(&parser->input, GIF_DESCRIPTOR_SIZE);
    if (descriptor == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const lzgif_rect rect = {load_le16(descriptor), load_le16(descriptor + 2),
                             load_le16(descriptor + 4), load_le16(descriptor + 6)};
    const lzgif_status status = open_image(parser, rect, descriptor[8]);
    if (status == LZGIF_OK) {
        parser->frame.offset = parser->input.offset - GIF_DESCRIPTOR_SIZE - 1;
        assess_descriptor(parser);
        next_block(parser, LZGIF_BLOCK_LOCAL_PALETTE);
        parser->state = read_local_palette;
    }
    return status;
}
