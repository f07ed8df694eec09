/* PNG as a source. It is read chunk by chunk, so that whatever follows it stays in the input. */
#include "input/picture/apng.h"
#include "support/png_chunks.h"

#include <stdlib.h>
#include <string.h>

/* The last chunk of pixels ends with two checksums, zlib's and its own. */
enum { CHUNK_HEADER_SIZE = 8, CHECKSUM_SIZE = 4 };

/* Drops the chunk that is cut, unless it is pixels that lack no more than their checksums. zlib's
 * gets a chunk of its own: libpng reads that after the last row, and then only warns of it. */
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
        const size_t before = pixels.size > CHECKSUM_SIZE ? pixels.size - CHECKSUM_SIZE : 0;
        append_chunk(file, "IDAT", pixels.bytes, before);
        append_chunk(file, "IDAT", pixels.bytes + before, pixels.size - before);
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

typedef struct decoded_png {
    raster stored;
    raster_tags tags;
} decoded_png;

static bool decode_still(const png_file *file, const char *name, const source_context *context,
                         decoded_png *still) {
    read_png_tags(file, &still->tags);
    return decode_png(file, name, context, &still->stored, &still->tags);
}

/* A failure is reported, which is enough for a prefetch to drop the result. */
void *decode_png_ahead(const lzgif_resources *limits, const byte_list *file) {
    decoded_png *still = allocate_zeroed(1, sizeof *still);
    decode_still(&(png_file){.bytes = *file}, NULL, &(source_context){.resources = limits}, still);
    return still;
}

void discard_decoded_png(void *result) {
    decoded_png *still = result;
    free(still->stored.pixels.bytes);
    free(still->tags.profile.bytes);
    free(still);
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
    decoded_png *ahead = context->pngs != NULL && !context->is_follower
                             ? prefetch_take(context->pngs, context->number, &file.bytes)
                             : NULL;
    decoded_png still = ahead != NULL ? *ahead : (decoded_png){0};
    const bool is_read = (ahead != NULL || decode_still(&file, input->name, context, &still)) &&
                         check_png_end(&file, input->name, context);
    free(ahead);
    free(file.bytes.bytes);
    return open_still(is_read, &still.stored, &still.tags, input->name, context, stream);
}

/* The header's name also gives away a file whose signature is damaged. */
static bool probe_png(const input_file *input) {
    return input_starts_with(input, PNG_SIGNATURE, 4) || memcmp(input->head + 12, "IHDR", 4) == 0;
}

const source_format PNG_SOURCE = {probe_png, open_png, .is_picture = true, .can_be_followed = true};
