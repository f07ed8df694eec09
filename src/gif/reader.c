/* The reader's public face. */
#include "base/bytes.h"
#include "base/pixel.h"
#include "gif/reader_state.h"

static const lzg_block_hooks HOOKS = {lzg_reader_open_image,     lzg_reader_start_codes,
                                      lzg_reader_decode,         lzg_reader_close_image,
                                      lzg_reader_keep_sub_block, lzg_reader_close_extension};

static void start_parser(lzg_block_parser *parser, const lzgif_reader_options *options) {
    parser->hooks = &HOOKS;
    parser->on_block = options->on_block;
    parser->context = options->context;
    parser->joined_capacity = READER_JOINED_SIZE;
    parser->keeps_extensions = options->on_extension != NULL;
    parser->strict = options->strict;
    lzg_blocks_rewind(parser);
}

/* To zero the arrays too would take a small file a tenth longer. */
static void zero_state(lzgif_reader *reader) {
    zero_bytes(&reader->parser, offsetof(lzg_block_parser, input));
    zero_bytes(&reader->status,
               offsetof(lzgif_reader, compositor.paint) - offsetof(lzgif_reader, status));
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
    zero_state(made);
    lzg_move_resources(&made->resources, &made->account, &resources, &account);
    made->options = settings;
    start_parser(&made->parser, &settings);
    made->extension.resources = &made->resources;
    made->window.resources = &made->resources;
    made->deinterlaced.resources = &made->resources;
    made->decoder.parts = (lzg_decoder_parts){made->strings, NULL, settings.on_code,
                                              settings.context, .has_slack = true};
    *reader = made;
    return LZGIF_OK;
}

lzgif_status lzgif_reader_feed(lzgif_reader *reader, const uint8_t *bytes, size_t size,
                               bool is_last) {
    if (reader == NULL || reader->status < LZGIF_OK) {
        return reader != NULL ? reader->status : LZGIF_ERROR_ARGUMENT;
    }
    const lzgif_status status = lzg_blocks_feed(&reader->parser, bytes, size, is_last);
    if (status == LZGIF_OK && is_last && reader->parser.input.offset == 0) {
        reader->whole_file = bytes;
        reader->whole_size = size;
    }
    return status;
}

lzgif_status lzgif_reader_next(lzgif_reader *reader, const lzgif_frame **frame) {
    if (reader == NULL || frame == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *frame = NULL;
    if (reader->status < LZGIF_OK) {
        return reader->status;
    }
    lzg_block_parser *parser = &reader->parser;
    lzgif_status status = LZGIF_OK;
    do {
        status = lzg_blocks_next(parser);
    } while (status == LZGIF_OK && parser->frame.number < reader->sought);
    reader->status =
        lzg_conclude_at(&reader->resources, status, parser->info.frame_count, parser->info.offset);
    if (status == LZGIF_OK) {
        parser->frame.changed =
            reader->has_sought ? reader->compositor.bounds : parser->frame.changed;
        reader->has_sought = false;
        *frame = &parser->frame;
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
        reader->parser.info.frame_count == 0) {
        return LZGIF_ERROR_ARGUMENT;
    }
    for (size_t y = 0; y < canvas.height; y++) {
        const void *row = reader->compositor.canvas + y * canvas.width;
        lzg_row_from_canvas(format, row, canvas.width, pixels + y * stride);
    }
    return LZGIF_OK;
}

static void start_again(lzgif_reader *reader) {
    lzg_compositor_free(&reader->compositor);
    reader->unheld_pixels = 0;
    reader->extension.size = 0;
    lzg_blocks_rewind(&reader->parser);
    lzg_blocks_feed(&reader->parser, reader->whole_file, reader->whole_size,
                    reader->whole_file != NULL);
}

lzgif_status lzgif_reader_seek(lzgif_reader *reader, uint64_t number) {
    if (reader == NULL || reader->status < LZGIF_OK) {
        return reader != NULL ? reader->status : LZGIF_ERROR_ARGUMENT;
    }
    if (number < reader->parser.info.frame_count) {
        start_again(reader);
    }
    reader->sought = number;
    reader->has_sought = true;
    return LZGIF_OK;
}

const lzgif_file_info *lzgif_reader_info(const lzgif_reader *reader) {
    return &reader->parser.info;
}

void lzgif_reader_destroy(lzgif_reader *reader) {
    if (reader != NULL) {
        lzg_compositor_free(&reader->compositor);
        lzg_buffer_free(&reader->extension);
        lzg_buffer_free(&reader->window);
        lzg_buffer_free(&reader->deinterlaced);
        lzg_release(&reader->resources, reader);
    }
}
