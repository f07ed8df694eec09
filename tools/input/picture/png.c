/* PNG as a source. It is read chunk by chunk, so that whatever follows it stays in the input. */
#include "input/picture/apng.h"
#include "support/png_chunks.h"

#include <stdlib.h>
#include <string.h>

/* The last chunk of pixels ends with two checksums, zlib's and its own. */
enum { CHUNK_HEADER_SIZE = 8, CHECKSUM_SIZE = 4 };

/* Drops the chunk that is cut, unless it is pixels that lack no more than their checksums. */
static void give_an_end(byte_list *file, size_t start) {
    const size_t present = file->size - start;
    const uint8_t *header = file->bytes + start;
    byte_list pixels = {0};
    if (present >= CHUNK_HEADER_SIZE && memcmp(header + 4, "IDAT", 4) == 0 &&
        load_be32(header) <= present - CHUNK_HEADER_SIZE + CHECKSUM_SIZE) {
        list_append(&pixels, header + CHUNK_HEADER_SIZE, present - CHUNK_HEADER_SIZE);
        memset(list_extend(&pixels, CHECKSUM_SIZE), 0, CHECKSUM_SIZE);
        pixels.size = load_be32(header);
    }
    file->size = start;
    if (pixels.size > 0) {
        append_chunk(file, "IDAT", pixels.bytes, pixels.size);
    }
    append_chunk(file, "IEND", NULL, 0);
    free(pixels.bytes);
}

static png_file take_png(input_file *input) {
    png_file file = {0};
    byte_list *bytes = &file.bytes;
    input_append(input, bytes, PNG_SIGNATURE_SIZE);
    for (;;) {
        const size_t start = bytes->size;
        file.was_cut =
            !input_append(input, bytes, CHUNK_HEADER_SIZE) ||
            !input_append(input, bytes, (uint64_t)load_be32(bytes->bytes + start) + CHECKSUM_SIZE);
        if (file.was_cut) {
            give_an_end(bytes, start);
        }
        if (file.was_cut || memcmp(bytes->bytes + start + 4, "IEND", 4) == 0) {
            return file;
        }
    }
}

static bool open_png(input_file *input, source_context *context, frame_stream *stream) {
    const png_file file = take_png(input);
    if (input->has_failed || (file.was_cut && context->is_follower)) {
        free(file.bytes.bytes);
        return report_cut_picture(input, context);
    }
    if (is_animated_png(&file.bytes)) {
        return open_apng(&file, input->name, context, stream);
    }
    raster stored = {0};
    raster_tags tags = {0};
    read_png_tags(&file, &tags);
    const bool is_read = decode_png(&file, input->name, context, &stored, &tags) &&
                         check_png_end(&file, input->name, context);
    free(file.bytes.bytes);
    return open_still(is_read, &stored, &tags, input->name, context, stream);
}

/* The header's name also gives away a file whose signature is damaged. */
static bool probe_png(const input_file *input) {
    return input_starts_with(input, PNG_SIGNATURE, 4) || memcmp(input->head + 12, "IHDR", 4) == 0;
}

const source_format PNG_SOURCE = {probe_png, open_png, .is_picture = true, .can_be_followed = true};
