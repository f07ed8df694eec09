#include "input/gif_file.h"
#include "inspect/walks.h"

#include <stdlib.h>

enum { KEPT_OF_COMMENT = 400, MOST_MIN_CODE_SIZE = 11 };

static const file_block BLOCKS[] = {
    [LZGIF_BLOCK_HEADER] = {.name = "header", .part = PART_HEADERS},
    [LZGIF_BLOCK_GLOBAL_PALETTE] = {.name = "global-palette", .part = PART_PALETTES},
    [LZGIF_BLOCK_CONTROL] = {.name = "control", .part = PART_HEADERS, .is_of_stream = true},
    [LZGIF_BLOCK_LOOP] = {.name = "loop", .part = PART_HEADERS},
    [LZGIF_BLOCK_COMMENT] = {.name = "comment", .part = PART_METADATA},
    [LZGIF_BLOCK_ICC] = {.name = "icc", .part = PART_METADATA},
    [LZGIF_BLOCK_XMP] = {.name = "xmp", .part = PART_METADATA},
    [LZGIF_BLOCK_OTHER_EXTENSION] = {.name = "extension", .part = PART_METADATA},
    [LZGIF_BLOCK_DESCRIPTOR] = {.name = "descriptor", .part = PART_HEADERS, .is_of_stream = true},
    [LZGIF_BLOCK_LOCAL_PALETTE] = {.name = "local-palette",
                                   .part = PART_PALETTES,
                                   .is_of_stream = true},
    [LZGIF_BLOCK_CODE_SIZE] = {.name = "code-size", .part = PART_HEADERS, .is_of_stream = true},
    [LZGIF_BLOCK_CODES] = {.name = "codes", .part = PART_CODES, .is_of_stream = true},
    [LZGIF_BLOCK_TRAILER] = {.name = "trailer", .part = PART_HEADERS},
    [LZGIF_BLOCK_UNKNOWN] = {.name = "unknown", .part = PART_OTHER},
};

/* The start of the text, which its sub-blocks hold after the introducer and the label. */
static byte_list comment_in(const file_walk *walk, const lzgif_block *block) {
    const uint8_t *bytes = walk->file.bytes + block->offset;
    byte_list text = {0};
    for (size_t at = 2; at < block->size && text.size < KEPT_OF_COMMENT; at += 1U + bytes[at]) {
        list_append(&text, bytes + at + 1, at + bytes[at] < block->size ? bytes[at] : 0);
    }
    return text;
}

static bool count_comment(file_walk *walk, const lzgif_block *block, file_block counted) {
    const byte_list text = comment_in(walk, block);
    counted.text = &text;
    const bool goes_on = count_block(walk, counted);
    if (walk->comment_count < MAX_COMMENTS) {
        walk->comments[walk->comment_count++] = text;
    } else {
        free(text.bytes);
    }
    return goes_on;
}

static void take_code_size(file_walk *walk, uint64_t offset) {
    code_stream *stream = &walk->stream;
    const uint8_t size = walk->file.bytes[offset];
    stream->min_code_size = size;
    if (size >= 1 && size <= MOST_MIN_CODE_SIZE) {
        stream->offset = offset + 1;
        begin_stream(walk);
    } else {
        note_fault(walk, offset, 0, "found a minimum code size of %u, where 1 to %d was expected",
                   size, MOST_MIN_CODE_SIZE);
    }
}

static void learn_from(file_walk *walk, const lzgif_block *block) {
    code_stream *stream = &walk->stream;
    if (block->image != NULL) {
        stream->image = *block->image;
        stream->image.local_palette.rgb = NULL;
    }
    if (block->kind == LZGIF_BLOCK_GLOBAL_PALETTE) {
        walk->info.global_palette.rgb = walk->file.bytes + block->offset;
    } else if (block->kind == LZGIF_BLOCK_LOCAL_PALETTE &&
               block->size == 3 * (uint64_t)stream->image.local_palette.count) {
        stream->palette_offset = block->offset;
    } else if (block->kind == LZGIF_BLOCK_CODE_SIZE) {
        take_code_size(walk, block->offset);
    } else if (block->kind == LZGIF_BLOCK_CODES) {
        stream->lzw_bytes = block->size - block->length_bytes;
        stream->length_bytes = block->length_bytes;
    } else if (block->kind == LZGIF_BLOCK_UNKNOWN) {
        note_fault(walk, block->offset, 0,
                   "found 0x%02X, where a block was expected: 0x21, 0x2C or 0x3B",
                   walk->file.bytes[block->offset]);
    }
}

static bool on_block(void *context, const lzgif_block *block) {
    file_walk *walk = context;
    file_block counted = BLOCKS[block->kind];
    counted.offset = block->offset;
    counted.size = block->size;
    counted.length_bytes = block->length_bytes;
    learn_from(walk, block);
    return block->kind == LZGIF_BLOCK_COMMENT ? count_comment(walk, block, counted)
                                              : count_block(walk, counted);
}

static void keep_info(file_walk *walk, const lzgif_reader *reader) {
    const uint8_t *palette = walk->info.global_palette.rgb;
    walk->info = *lzgif_reader_info(reader);
    walk->info.global_palette.rgb = palette;
}

static void finish(file_walk *walk) {
    const uint64_t unread = walk->file.size - walk->info.offset;
    const bool has_fault_there =
        walk->fault_count > 0 && walk->faults[walk->fault_count - 1].offset + 2 >= walk->file.size;
    if ((walk->info.oddities & LZGIF_ODD_TRUNCATED) != 0 && !has_fault_there) {
        /* The reader has yielded what there is of a frame that is cut. */
        walk->stream.number -= walk->is_after_stream;
        note_fault(walk, walk->file.size, 0,
                   "found the end of the file, where the rest of a block was expected");
    }
    if (unread > 0) {
        count_block(walk, (file_block){.name = "unread",
                                       .part = PART_OTHER,
                                       .offset = walk->info.offset,
                                       .size = unread});
    }
}

/* Null after a report. */
static lzgif_reader *open_reader(const file_walk *walk, lzgif_reader_options options) {
    lzgif_reader *reader = NULL;
    options.struct_size = sizeof options;
    options.resources = &walk->options->common.resources;
    const lzgif_status status = lzgif_reader_create(&options, &reader);
    if (status == LZGIF_OK) {
        lzgif_reader_feed(reader, walk->file.bytes, walk->file.size, true);
    } else {
        fail_with_status(walk->input->name, status);
    }
    return reader;
}

bool measure_canvas(const file_walk *walk, uint32_t *width, uint32_t *height) {
    lzgif_reader *reader = open_reader(walk, (lzgif_reader_options){.mode = LZGIF_READ_LIST});
    const lzgif_frame *first = NULL;
    if (reader == NULL) {
        return false;
    }
    lzgif_status status = lzgif_reader_next(reader, &first);
    *width = lzgif_reader_info(reader)->width;
    *height = lzgif_reader_info(reader)->height;
    lzgif_reader_destroy(reader);
    if (status == LZGIF_OK &&
        (uint64_t)*width * *height > walk->options->common.resources.max_pixels) {
        status = LZGIF_ERROR_PIXEL_LIMIT;
    }
    return status == LZGIF_OK || fail_with_status(walk->input->name, status);
}

static bool walk_gif(file_walk *walk) {
    const lzgif_reader_options options = {
        .on_block = on_block,
        .on_code = count_code,
        .context = walk,
        .mode = walk->guest.wants_pictures ? LZGIF_READ_RGBA : LZGIF_READ_CODES,
        .strict = walk->options->strict,
    };
    lzgif_reader *reader = open_reader(walk, options);
    const lzgif_frame *ended = NULL;
    lzgif_status status = LZGIF_OK;
    if (reader == NULL) {
        return false;
    }
    do {
        walk->stream.bits_per_pixel = 8;
        status = lzgif_reader_next(reader, &ended);
        keep_info(walk, reader);
    } while (status == LZGIF_OK && end_stream(walk, ended));
    lzgif_reader_destroy(reader);
    if (status == LZGIF_FINISHED) {
        finish(walk);
    }
    return status >= LZGIF_OK || walk->has_stopped ||
           fail_reading_gif(walk->input, status, &walk->info);
}

static bool probe_gif(const input_file *input) {
    return input_starts_with(input, "GIF8", 4);
}

const walk_format GIF_WALK = {"GIF", "frame", "pixel", probe_gif, walk_gif, .has_sub_blocks = true};
