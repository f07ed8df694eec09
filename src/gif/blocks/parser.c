/* The states for the file as a whole. */
#include "gif/blocks/parser.h"

#include "base/bytes.h"
#include "gif/blocks/states.h"

static lzgif_status read_global_palette(lzg_block_parser *parser) {
    const uint32_t count = parser->info.global_palette.count;
    if (count > 0 && !lzg_read_palette(&parser->input, parser->global_palette, count)) {
        return LZGIF_NEED_INPUT;
    }
    end_block(parser);
    return LZGIF_OK;
}

static lzgif_status read_screen(lzg_block_parser *parser) {
    const uint8_t *screen = take_input(&parser->input, GIF_HEADER_SIZE - GIF_SIGNATURE_SIZE);
    if (screen == NULL) {
        return LZGIF_NEED_INPUT;
    }
    lzgif_file_info *info = &parser->info;
    info->screen_width = load_le16(screen);
    info->screen_height = load_le16(screen + 2);
    info->width = info->screen_width;
    info->height = info->screen_height;
    info->global_palette =
        lzg_announce_palette(parser->global_palette, announced_colors(screen[4]));
    info->background_index = screen[5];
    info->aspect = screen[6];
    next_block(parser, LZGIF_BLOCK_GLOBAL_PALETTE);
    parser->state = read_global_palette;
    return LZGIF_OK;
}

static lzgif_status read_signature(lzg_block_parser *parser) {
    const uint8_t *signature = take_input(&parser->input, GIF_SIGNATURE_SIZE);
    if (signature == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const bool is_old = memcmp(signature, "GIF87a", GIF_SIGNATURE_SIZE) == 0;
    if (!is_old && memcmp(signature, "GIF89a", GIF_SIGNATURE_SIZE) != 0) {
        return LZGIF_ERROR_NOT_GIF;
    }
    parser->info.version = is_old ? 87 : 89;
    parser->state = read_screen;
    return LZGIF_OK;
}

static lzgif_status end_file(lzg_block_parser *parser) {
    next_block(parser, LZGIF_BLOCK_UNKNOWN);
    parser->has_ended = true;
    return lzg_close_last_image(parser);
}

static lzgif_status read_past_trailer(lzg_block_parser *parser) {
    if (parser->input.left == 0) {
        return LZGIF_NEED_INPUT;
    }
    note_oddity_if(parser, true, LZGIF_ODD_TRAILING_BYTES);
    return end_file(parser);
}

static lzgif_status read_block(lzg_block_parser *parser) {
    const uint8_t *type = take_input(&parser->input, 1);
    if (type == NULL) {
        return LZGIF_NEED_INPUT;
    }
    switch (*type) {
    case GIF_BLOCK_EXTENSION:
        parser->block.kind = LZGIF_BLOCK_OTHER_EXTENSION;
        parser->state = lzg_read_extension;
        return LZGIF_OK;
    case GIF_BLOCK_IMAGE:
        parser->block.kind = LZGIF_BLOCK_DESCRIPTOR;
        parser->state = lzg_read_image;
        return LZGIF_OK;
    case GIF_BLOCK_TRAILER:
        parser->block.kind = LZGIF_BLOCK_TRAILER;
        parser->state = read_past_trailer;
        return LZGIF_OK;
    default:
        note_oddity_if(parser, true, LZGIF_ODD_UNKNOWN_BLOCK);
        return end_file(parser);
    }
}

static lzgif_status end_input(lzg_block_parser *parser) {
    if (parser->state == read_signature) {
        return LZGIF_ERROR_NOT_GIF;
    }
    if (parser->state == read_screen || parser->state == read_global_palette) {
        next_block(parser, LZGIF_BLOCK_UNKNOWN);
        return LZGIF_ERROR_TRUNCATED;
    }
    const bool is_between_blocks = parser->state == NULL;
    note_oddity_if(parser, is_between_blocks, LZGIF_ODD_NO_TRAILER);
    note_oddity_if(parser, !is_between_blocks && parser->state != read_past_trailer,
                   LZGIF_ODD_TRUNCATED);
    return end_file(parser);
}

static lzgif_status read_until_frame(lzg_block_parser *parser) {
    while (!parser->has_frame) {
        if (parser->has_ended) {
            return LZGIF_FINISHED;
        }
        lzgif_status status = parser->state != NULL ? parser->state(parser) : read_block(parser);
        if (status == LZGIF_NEED_INPUT && parser->input.is_last) {
            status = end_input(parser);
        }
        if (parser->is_cancelled) {
            return LZGIF_ERROR_CANCELLED;
        }
        if (status >= LZGIF_OK && parser->strict && parser->info.oddities != 0) {
            return LZGIF_ERROR_ODDITY;
        }
        if (status != LZGIF_OK) {
            return status;
        }
    }
    return LZGIF_OK;
}

lzgif_status lzg_blocks_next(lzg_block_parser *parser) {
    parser->has_frame = false;
    const lzgif_status status = read_until_frame(parser);
    parser->info.offset = parser->input.offset;
    return status;
}

lzgif_status lzg_blocks_feed(lzg_block_parser *parser, const uint8_t *bytes, size_t size,
                             bool is_last) {
    lzg_input *input = &parser->input;
    if ((bytes == NULL && size > 0) || input->left > 0 || input->is_last) {
        return LZGIF_ERROR_ARGUMENT;
    }
    input->next = bytes;
    input->left = size;
    input->is_last = is_last;
    return LZGIF_OK;
}

void lzg_blocks_rewind(lzg_block_parser *parser) {
    memset(&parser->input, 0, offsetof(lzg_input, field));
    parser->state = read_signature;
    parser->has_ended = false;
    parser->block = (lzgif_block){0};
    parser->control = (lzgif_image){0};
    parser->has_control = false;
    parser->is_image_open = false;
    parser->info.plays = nonzero_or(parser->info.plays, 1);
    parser->info.frame_count = 0;
    parser->info.offset = 0;
}
