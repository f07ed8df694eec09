#include "gif/writer.h"

#include "base/assert.h"
#include "base/rect.h"
#include "base/resources.h"
#include "gif/format.h"
#include "lzw/encode.h"
#include "lzw/pack.h"
#include "lzw/thorough/effort.h"
#include "lzw/thorough/polish.h"

enum { OUTPUT_CAPACITY = 16 * 1024 };

struct lzgif_writer {
    lzgif_resources resources;
    lzg_account account;
    lzgif_writer_options options;
    lzgif_write_fn *write;
    void *write_context;
    lzgif_status status; /* LZGIF_FINISHED after the trailer */
    lzg_greedy_encoder encoder;
    lzg_parser parser; /* for an effort, as are the codes */
    lzg_buffer codes;
    uint64_t image_count;
    lzg_buffer packed;
    lzg_buffer interlaced;
    uint64_t flushed;
    size_t pending;
    uint8_t output[OUTPUT_CAPACITY];
};

static void fail(lzgif_writer *writer, lzgif_status status) {
    writer->status = lzg_conclude_at(&writer->resources, status, writer->image_count, 0);
}

static void flush(lzgif_writer *writer) {
    if (writer->status == LZGIF_OK &&
        !writer->write(writer->write_context, writer->output, writer->pending)) {
        fail(writer, LZGIF_ERROR_WRITE);
    }
    writer->flushed += writer->pending;
    writer->pending = 0;
}

static void put(lzgif_writer *writer, const void *data, size_t size) {
    const uint8_t *bytes = data;
    while (size > 0) {
        if (writer->pending == OUTPUT_CAPACITY) {
            flush(writer);
        }
        const size_t taken = min_size(size, OUTPUT_CAPACITY - writer->pending);
        memmove(writer->output + writer->pending, bytes, taken);
        writer->pending += taken;
        bytes += taken;
        size -= taken;
    }
}

static void put_byte(lzgif_writer *writer, uint32_t value) {
    const uint8_t byte = low_u8(value);
    put(writer, &byte, 1);
}

static void put_le16(lzgif_writer *writer, uint32_t value) {
    put_byte(writer, value);
    put_byte(writer, value >> 8);
}

static void put_sub_blocks(lzgif_writer *writer, const void *data, size_t size) {
    const uint8_t *bytes = data;
    for (size_t done = 0; done < size; done += GIF_MAX_SUB_BLOCK) {
        const size_t taken = min_size(size - done, GIF_MAX_SUB_BLOCK);
        put_byte(writer, low_u8(taken));
        put(writer, bytes + done, taken);
    }
}

static uint32_t palette_flags(lzgif_palette palette) {
    return palette.count > 0 ? GIF_FLAG_PALETTE | (palette_bits(palette.count) - 1) : 0;
}

static void put_palette(lzgif_writer *writer, lzgif_palette palette) {
    static const uint8_t BLACK[GIF_MAX_PALETTE_SIZE] = {0};
    if (palette.count > 0) {
        put(writer, palette.rgb, 3 * (size_t)palette.count);
        put(writer, BLACK, 3 * (size_t)((1U << palette_bits(palette.count)) - palette.count));
    }
}

static void put_label(lzgif_writer *writer, uint32_t label) {
    put_byte(writer, GIF_BLOCK_EXTENSION);
    put_byte(writer, label);
}

static void put_application_id(lzgif_writer *writer, const char *id) {
    put_label(writer, GIF_LABEL_APPLICATION);
    put_sub_blocks(writer, id, GIF_APPLICATION_ID_SIZE);
}

static void put_header(lzgif_writer *writer) {
    const lzgif_writer_options *options = &writer->options;
    put(writer, options->gif87a ? "GIF87a" : "GIF89a", GIF_SIGNATURE_SIZE);
    put_le16(writer, options->width);
    put_le16(writer, options->height);
    put_byte(writer, GIF_FLAG_FULL_RESOLUTION | palette_flags(options->global_palette));
    put_byte(writer, options->background_index);
    put_byte(writer, options->aspect);
    put_palette(writer, options->global_palette);
    if (options->plays > 1) {
        uint8_t loop[3] = {GIF_LOOP_SUB_BLOCK};
        store_le16(loop + 1, options->plays == LZGIF_PLAY_FOREVER ? 0 : options->plays - 1);
        put_application_id(writer, GIF_ID_LOOP);
        put_sub_blocks(writer, loop, sizeof loop);
        put_byte(writer, 0);
    }
}

static bool needs_control(const lzgif_image *image) {
    return image->delay != 0 || image->disposal != LZGIF_DISPOSE_UNSPECIFIED ||
           image->has_transparent || image->waits_for_user;
}

static void put_control(lzgif_writer *writer, const lzgif_image *image) {
    put_label(writer, GIF_LABEL_CONTROL);
    put_byte(writer, GIF_CONTROL_SIZE);
    put_byte(writer, (uint32_t)image->disposal << GIF_DISPOSAL_SHIFT |
                         (image->waits_for_user ? GIF_FLAG_USER_INPUT : 0U) |
                         (image->has_transparent ? GIF_FLAG_TRANSPARENT : 0U));
    put_le16(writer, image->delay);
    put_byte(writer, image->has_transparent ? image->transparent_index : 0U);
    put_byte(writer, 0);
}

lzgif_status lzg_writer_add_packed(lzgif_writer *writer, const lzgif_image *image,
                                   uint32_t min_code_size, const lzg_buffer *packed) {
    ASSERT(!rect_is_empty(image->rect) && image->delay <= GIF_MAX_DELAY);
    if (needs_control(image)) {
        put_control(writer, image);
    }
    put_byte(writer, GIF_BLOCK_IMAGE);
    put_le16(writer, image->rect.x);
    put_le16(writer, image->rect.y);
    put_le16(writer, image->rect.width);
    put_le16(writer, image->rect.height);
    put_byte(writer,
             palette_flags(image->local_palette) | (image->interlaced ? GIF_FLAG_INTERLACED : 0U));
    put_palette(writer, image->local_palette);
    put_byte(writer, min_code_size);
    put_sub_blocks(writer, packed->bytes, packed->size);
    put_byte(writer, 0);
    flush(writer);
    writer->image_count++;
    return writer->status;
}

uint64_t lzg_writer_size(const lzgif_writer *writer) {
    return writer->flushed + writer->pending;
}

static bool is_valid_palette(lzgif_palette palette) {
    return palette.count == 0 || (palette.count <= LZGIF_MAX_COLORS && palette.rgb != NULL);
}

static bool are_valid_options(const lzgif_writer_options *options) {
    return options->width >= 1 && options->width <= LZGIF_MAX_SIDE && options->height >= 1 &&
           options->height <= LZGIF_MAX_SIDE && is_valid_palette(options->global_palette) &&
           (options->plays <= LZGIF_MAX_PLAYS || options->plays == LZGIF_PLAY_FOREVER) &&
           options->effort <= LZW_EFFORTS && !(options->gif87a && options->plays > 1);
}

lzgif_status lzgif_writer_create(const lzgif_writer_options *options, lzgif_write_fn *write,
                                 void *write_context, lzgif_writer **writer) {
    lzgif_writer_options settings;
    lzgif_resources resources;
    lzg_account account;
    if (writer == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *writer = NULL;
    if (write == NULL || !lzg_copy_sized(&settings, sizeof settings, options) ||
        !lzg_resolve_resources(&resources, &account, settings.resources) ||
        !are_valid_options(&settings)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_writer *made = lzg_allocate_zeroed(&resources, 1, sizeof *made);
    if (made == NULL) {
        return lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    }
    lzg_move_resources(&made->resources, &made->account, &resources, &account);
    made->options = settings;
    made->write = write;
    made->write_context = write_context;
    made->encoder.resources = &made->resources;
    made->encoder.clear_when_full = settings.clear_when_full;
    made->parser = lzg_parser_empty(&made->resources);
    made->codes.resources = &made->resources;
    made->packed.resources = &made->resources;
    made->interlaced.resources = &made->resources;
    put_header(made);
    *writer = made;
    return LZGIF_OK;
}

static uint32_t color_count(const lzgif_writer *writer, const lzgif_image *image) {
    const uint32_t local = image->local_palette.count;
    return local > 0 ? local : writer->options.global_palette.count;
}

static bool is_valid_image(const lzgif_writer *writer, const lzgif_image *image) {
    const lzgif_rect rect = image->rect;
    const lzgif_writer_options *options = &writer->options;
    return image->indexes != NULL && !rect_is_empty(rect) &&
           (uint64_t)rect.x + rect.width <= options->width &&
           (uint64_t)rect.y + rect.height <= options->height &&
           is_valid_palette(image->local_palette) && color_count(writer, image) > 0 &&
           image->delay <= GIF_MAX_DELAY && image->disposal <= LZGIF_DISPOSE_RESTORE &&
           !(options->gif87a && needs_control(image));
}

static bool has_colorless_index(const lzgif_image *image, uint32_t padded_colors) {
    for (size_t i = 0; i < rect_area(image->rect); i++) {
        const uint8_t index = image->indexes[i];
        if (index >= padded_colors &&
            !(image->has_transparent && index == image->transparent_index)) {
            return true;
        }
    }
    return false;
}

/* Null if out of memory. */
static const uint8_t *in_stream_order(lzgif_writer *writer, const lzgif_image *image) {
    if (!image->interlaced) {
        return image->indexes;
    }
    if (!lzg_buffer_reserve(&writer->interlaced, rect_area(image->rect))) {
        return NULL;
    }
    const size_t width = image->rect.width;
    for (uint32_t n = 0; n < image->rect.height; n++) {
        memcpy(writer->interlaced.bytes + n * width,
               image->indexes + picture_row(n, image->rect.height, true) * width, width);
    }
    return writer->interlaced.bytes;
}

static bool pack_greedily(lzgif_writer *writer, const uint8_t *symbols, size_t count,
                          uint32_t min_code_size) {
    bool has_memory = lzg_greedy_start(&writer->encoder, gif_rules(min_code_size));
    for (size_t done = 0; has_memory && done < count; done += LZW_BLOCK) {
        has_memory = lzg_greedy_add_block(&writer->encoder, symbols + done,
                                          min_size(count - done, LZW_BLOCK), &writer->packed);
    }
    return has_memory && lzg_greedy_finish(&writer->encoder, &writer->packed);
}

static bool pack_thoroughly(lzgif_writer *writer, const uint8_t *symbols, size_t count,
                            uint32_t min_code_size) {
    const lzg_parse_task task = {.preferred = symbols,
                                 .other = symbols,
                                 .count = count,
                                 .min_code_size = min_code_size,
                                 .clear_when_full = writer->options.clear_when_full,
                                 .effort = lzg_parse_effort_for(writer->options.effort)};
    lzg_buffer *codes = &writer->codes;
    codes->size = 0;
    lzg_packer packer = lzg_packer_start(gif_rules(min_code_size));
    return lzg_parse(&writer->parser, &task, codes) && lzg_polish(&writer->parser, &task, codes) &&
           lzg_pack_cycles(&packer, buffer_items(codes), codes->size / sizeof(uint16_t), false,
                           &writer->packed) &&
           lzg_pack_end(&packer, &writer->packed);
}

static bool pack_image(lzgif_writer *writer, const lzgif_image *image, uint32_t min_code_size) {
    const uint8_t *symbols = in_stream_order(writer, image);
    writer->packed.size = 0;
    return symbols != NULL && (writer->options.effort > 0 ? pack_thoroughly : pack_greedily)(
                                  writer, symbols, rect_area(image->rect), min_code_size);
}

/* What a call returns before it looks at its other arguments. */
static lzgif_status readiness(const lzgif_writer *writer) {
    return writer == NULL || writer->status == LZGIF_FINISHED ? LZGIF_ERROR_ARGUMENT
                                                              : writer->status;
}

lzgif_status lzgif_writer_add_image(lzgif_writer *writer, const lzgif_image *image) {
    lzgif_image copy;
    if (readiness(writer) != LZGIF_OK) {
        return readiness(writer);
    }
    if (!lzg_copy_sized(&copy, sizeof copy, image) || !is_valid_image(writer, &copy)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    const uint32_t padded_colors = 1U << palette_bits(color_count(writer, &copy));
    const uint32_t highest = lzg_highest_symbol(copy.indexes, rect_area(copy.rect));
    const uint32_t min_code_size = code_size_for(highest + 1);
    if (highest >= padded_colors && has_colorless_index(&copy, padded_colors)) {
        fail(writer, LZGIF_ERROR_BAD_SYMBOL);
    } else if (!pack_image(writer, &copy, min_code_size)) {
        fail(writer, LZGIF_ERROR_MEMORY);
    } else {
        lzg_writer_add_packed(writer, &copy, min_code_size, &writer->packed);
    }
    return writer->status;
}

/* Where sub-blocks lead: to a length of zero, or else to the end or past it. */
static size_t end_of_chain(const uint8_t *bytes, size_t size) {
    size_t offset = 0;
    while (offset < size && bytes[offset] != 0) {
        offset += 1U + bytes[offset];
    }
    return offset;
}

bool lzg_extension_is_valid(const lzgif_extension *extension) {
    if (extension->size > 0 && extension->data == NULL) {
        return false;
    }
    switch (extension->kind) {
    case LZGIF_EXTENSION_OTHER:
        return extension->label != GIF_LABEL_CONTROL &&
               end_of_chain(extension->data, extension->size) == extension->size;
    case LZGIF_EXTENSION_XMP:
        /* It is stored as it is, so it must not end the chain before the tail does. */
        return end_of_chain(extension->data, extension->size) >= extension->size;
    case LZGIF_EXTENSION_COMMENT:
    case LZGIF_EXTENSION_ICC:
        return true;
    }
    return false;
}

static void put_extension(lzgif_writer *writer, const lzgif_extension *extension) {
    switch (extension->kind) {
    case LZGIF_EXTENSION_OTHER:
        put_label(writer, extension->label);
        put(writer, extension->data, extension->size);
        break;
    case LZGIF_EXTENSION_COMMENT:
        put_label(writer, GIF_LABEL_COMMENT);
        put_sub_blocks(writer, extension->data, extension->size);
        break;
    case LZGIF_EXTENSION_ICC:
        put_application_id(writer, GIF_ID_ICC);
        put_sub_blocks(writer, extension->data, extension->size);
        break;
    case LZGIF_EXTENSION_XMP:
        put_application_id(writer, GIF_ID_XMP);
        put(writer, extension->data, extension->size);
        put_byte(writer, 1);
        for (uint32_t left = GIF_XMP_TAIL_SIZE - 1; left > 0; left--) {
            put_byte(writer, left - 1);
        }
        break;
    }
    put_byte(writer, 0);
}

lzgif_status lzgif_writer_add_extension(lzgif_writer *writer, const lzgif_extension *extension) {
    lzgif_extension copy;
    if (readiness(writer) != LZGIF_OK) {
        return readiness(writer);
    }
    if (extension == NULL || !lzg_copy_sized(&copy, sizeof copy, extension) ||
        writer->options.gif87a || !lzg_extension_is_valid(&copy)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    put_extension(writer, &copy);
    return writer->status;
}

lzgif_status lzgif_writer_finish(lzgif_writer *writer) {
    if (readiness(writer) != LZGIF_OK) {
        return readiness(writer);
    }
    put_byte(writer, GIF_BLOCK_TRAILER);
    flush(writer);
    if (writer->status != LZGIF_OK) {
        return writer->status;
    }
    writer->status = LZGIF_FINISHED;
    return LZGIF_OK;
}

void lzgif_writer_destroy(lzgif_writer *writer) {
    if (writer != NULL) {
        lzg_greedy_free(&writer->encoder);
        lzg_parser_free(&writer->parser);
        lzg_buffer_free(&writer->codes);
        lzg_buffer_free(&writer->packed);
        lzg_buffer_free(&writer->interlaced);
        lzg_release(&writer->resources, writer);
    }
}
