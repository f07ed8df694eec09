/* The reader's public face, and the states for the file as a whole. */
#include "base/bytes.h"
#include "base/pixel_format.h"
#include "gif/reader_state.h"

static lzgif_status read_global_palette(lzgif_reader *reader) {
    if (!read_palette(&reader->input, &reader->info.global_palette, reader->global_palette)) {
        return LZGIF_NEED_INPUT;
    }
    end_block(reader);
    return LZGIF_OK;
}

static lzgif_status read_screen(lzgif_reader *reader) {
    const uint8_t *screen = lzg_input_take(&reader->input, GIF_HEADER_SIZE - GIF_SIGNATURE_SIZE);
    if (screen == NULL) {
        return LZGIF_NEED_INPUT;
    }
    lzgif_file_info *info = &reader->info;
    info->screen_width = load_le16(screen);
    info->screen_height = load_le16(screen + 2);
    info->width = info->screen_width;
    info->height = info->screen_height;
    info->global_palette = (lzgif_palette){reader->global_palette, announced_colors(screen[4])};
    info->background_index = screen[5];
    info->aspect = screen[6];
    next_block(reader, LZGIF_BLOCK_GLOBAL_PALETTE);
    reader->state = read_global_palette;
    return LZGIF_OK;
}

static lzgif_status read_signature(lzgif_reader *reader) {
    const uint8_t *signature = lzg_input_take(&reader->input, GIF_SIGNATURE_SIZE);
    if (signature == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const bool is_old = memcmp(signature, "GIF87a", GIF_SIGNATURE_SIZE) == 0;
    if (!is_old && memcmp(signature, "GIF89a", GIF_SIGNATURE_SIZE) != 0) {
        return LZGIF_ERROR_NOT_GIF;
    }
    reader->info.version = is_old ? 87 : 89;
    reader->state = read_screen;
    return LZGIF_OK;
}

static lzgif_status end_file(lzgif_reader *reader) {
    next_block(reader, LZGIF_BLOCK_UNKNOWN);
    reader->has_ended = true;
    if (reader->info.frame_count == 0 && !reader->decoding.is_open) {
        const lzgif_status status = lzg_open_empty_image(reader);
        note_oddity_if(reader, true, LZGIF_ODD_NO_IMAGE);
        if (status != LZGIF_OK) {
            return status;
        }
    }
    return reader->decoding.is_open ? lzg_close_image(reader) : LZGIF_OK;
}

static lzgif_status read_past_trailer(lzgif_reader *reader) {
    if (reader->input.left == 0) {
        return LZGIF_NEED_INPUT;
    }
    note_oddity_if(reader, true, LZGIF_ODD_TRAILING_BYTES);
    return end_file(reader);
}

static lzgif_status read_block(lzgif_reader *reader) {
    const uint8_t *type = lzg_input_take(&reader->input, 1);
    if (type == NULL) {
        return LZGIF_NEED_INPUT;
    }
    switch (*type) {
    case GIF_BLOCK_EXTENSION:
        reader->block.kind = LZGIF_BLOCK_OTHER_EXTENSION;
        reader->state = lzg_read_extension;
        return LZGIF_OK;
    case GIF_BLOCK_IMAGE:
        reader->block.kind = LZGIF_BLOCK_DESCRIPTOR;
        reader->state = lzg_read_image;
        return LZGIF_OK;
    case GIF_BLOCK_TRAILER:
        reader->block.kind = LZGIF_BLOCK_TRAILER;
        reader->state = read_past_trailer;
        return LZGIF_OK;
    default:
        note_oddity_if(reader, true, LZGIF_ODD_UNKNOWN_BLOCK);
        return end_file(reader);
    }
}

static lzgif_status end_input(lzgif_reader *reader) {
    if (reader->state == read_signature) {
        return LZGIF_ERROR_NOT_GIF;
    }
    if (reader->state == read_screen || reader->state == read_global_palette) {
        next_block(reader, LZGIF_BLOCK_UNKNOWN);
        return LZGIF_ERROR_TRUNCATED;
    }
    const bool is_between_blocks = reader->state == NULL;
    note_oddity_if(reader, is_between_blocks, LZGIF_ODD_NO_TRAILER);
    note_oddity_if(reader, !is_between_blocks && reader->state != read_past_trailer,
                   LZGIF_ODD_TRUNCATED);
    return end_file(reader);
}

static lzgif_status read_until_frame(lzgif_reader *reader) {
    while (!reader->has_frame) {
        if (reader->has_ended) {
            return LZGIF_FINISHED;
        }
        lzgif_status status = reader->state != NULL ? reader->state(reader) : read_block(reader);
        if (status == LZGIF_NEED_INPUT && reader->input.is_last) {
            status = end_input(reader);
        }
        if (reader->is_cancelled) {
            return LZGIF_ERROR_CANCELLED;
        }
        if (status >= LZGIF_OK && reader->options.strict && reader->info.oddities != 0) {
            return LZGIF_ERROR_ODDITY;
        }
        if (status != LZGIF_OK) {
            return status;
        }
    }
    return LZGIF_OK;
}

lzgif_status lzgif_reader_create(const lzgif_reader_options *options, lzgif_reader **reader) {
    lzgif_reader_options settings;
    lzgif_resources resources;
    lzg_account account;
    if (reader == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *reader = NULL;
    if (!lzg_copy_sized(&settings, sizeof settings, options) ||
        !lzg_resolve_resources(&resources, &account, settings.resources) ||
        settings.mode > LZGIF_READ_LIST) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_reader *made = lzg_allocate(&resources, 1, sizeof *made);
    if (made == NULL) {
        return lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    }
    memset(made, 0, offsetof(lzgif_reader, strings));
    lzg_move_resources(&made->resources, &made->account, &resources, &account);
    made->options = settings;
    made->state = read_signature;
    made->info.plays = 1;
    made->extension.data.resources = &made->resources;
    made->decoding.window.resources = &made->resources;
    made->decoding.deinterlaced.resources = &made->resources;
    made->decoder.parts =
        (lzg_decoder_parts){made->strings, NULL, settings.on_code, settings.context};
    *reader = made;
    return LZGIF_OK;
}

lzgif_status lzgif_reader_feed(lzgif_reader *reader, const uint8_t *bytes, size_t size,
                               bool is_last) {
    if (reader == NULL || (bytes == NULL && size > 0)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (reader->status < LZGIF_OK) {
        return reader->status;
    }
    if (reader->input.left > 0 || reader->input.is_last) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if (is_last && reader->input.offset == 0) {
        reader->whole_file = bytes;
        reader->whole_size = size;
    }
    reader->input.next = bytes;
    reader->input.left = size;
    reader->input.is_last = is_last;
    return LZGIF_OK;
}

lzgif_status lzgif_reader_next(lzgif_reader *reader, const lzgif_frame **frame) {
    if (reader == NULL || frame == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *frame = NULL;
    if (reader->status < LZGIF_OK) {
        return reader->status;
    }
    lzgif_status status = LZGIF_OK;
    do {
        reader->has_frame = false;
        status = read_until_frame(reader);
    } while (status == LZGIF_OK && reader->frame.number < reader->sought);
    reader->info.offset = reader->input.offset;
    reader->status =
        lzg_conclude_at(&reader->resources, status, reader->info.frame_count, reader->info.offset);
    if (status == LZGIF_OK) {
        reader->frame.changed =
            reader->has_sought ? reader->compositor.bounds : reader->frame.changed;
        reader->has_sought = false;
        *frame = &reader->frame;
    }
    return reader->status;
}

lzgif_status lzgif_reader_copy_canvas(const lzgif_reader *reader, lzgif_pixel_format format,
                                      uint8_t *pixels, size_t stride) {
    if (reader == NULL || reader->status < LZGIF_OK) {
        return reader != NULL ? reader->status : LZGIF_ERROR_ARGUMENT;
    }
    const lzgif_rect canvas = reader->compositor.bounds;
    stride = lzg_resolve_stride(format, canvas.width, stride);
    if (pixels == NULL || stride == 0 || format == LZGIF_PIXELS_GRAY ||
        reader->info.frame_count == 0) {
        return LZGIF_ERROR_ARGUMENT;
    }
    for (size_t y = 0; y < canvas.height; y++) {
        const void *row = reader->compositor.canvas + y * canvas.width;
        lzg_row_from_canvas(format, row, canvas.width, pixels + y * stride);
    }
    return LZGIF_OK;
}

/* What has been learnt of the file stays true. */
static void start_again(lzgif_reader *reader) {
    lzg_compositor_free(&reader->compositor);
    reader->compositor = (lzg_compositor){0};
    reader->input = (lzg_input){.next = reader->whole_file,
                                .left = reader->whole_size,
                                .is_last = reader->whole_file != NULL};
    reader->state = read_signature;
    reader->has_ended = false;
    reader->block = (lzgif_block){0};
    reader->control = (lzgif_image){0};
    reader->has_control = false;
    reader->decoding.is_open = false;
    reader->unheld_pixels = 0;
    reader->info.frame_count = 0;
    reader->info.offset = 0;
}

lzgif_status lzgif_reader_seek(lzgif_reader *reader, uint64_t number) {
    if (reader == NULL || reader->status < LZGIF_OK) {
        return reader != NULL ? reader->status : LZGIF_ERROR_ARGUMENT;
    }
    if (number < reader->info.frame_count) {
        start_again(reader);
    }
    reader->sought = number;
    reader->has_sought = true;
    return LZGIF_OK;
}

const lzgif_file_info *lzgif_reader_info(const lzgif_reader *reader) {
    return &reader->info;
}

void lzgif_reader_destroy(lzgif_reader *reader) {
    if (reader != NULL) {
        lzg_compositor_free(&reader->compositor);
        lzg_buffer_free(&reader->extension.data);
        lzg_buffer_free(&reader->decoding.window);
        lzg_buffer_free(&reader->decoding.deinterlaced);
        lzg_release(&reader->resources, reader);
    }
}
