#include "input/picture/jpeg_file.h"

#include "support/tiff_directory.h"

#include <stdlib.h>
#include <string.h>

enum {
    MARKER_LAST_BARE = 0x01,
    MARKER_FIRST_RESTART = 0xD0,
    MARKER_START = 0xD8,
    MARKER_END = 0xD9,
    MARKER_APP1 = 0xE1,
    MARKER_APP2 = 0xE2,
    MARKER_PREFIX = 0xFF,
    LENGTH_SIZE = 2,
    PROFILE_HEADER_SIZE = 14,
    MPF_HEADER_SIZE = 4,
    TAG_PICTURE_COUNT = 0xB001
};

typedef struct segment {
    const uint8_t *data;
    size_t size;
    int marker;
} segment;

static bool begins_with(segment part, int marker, const char *word, size_t least_size) {
    return part.marker == marker && part.size >= least_size &&
           memcmp(part.data, word, strlen(word)) == 0;
}

static void take_note(jpeg_file *file, segment part) {
    if (begins_with(part, MARKER_APP1, "Exif", sizeof "Exif") && file->tags.orientation == 0) {
        file->has_exif = true;
        file->tags.orientation = exif_orientation(part.data, part.size);
    } else if (begins_with(part, MARKER_APP2, "ICC_PROFILE", PROFILE_HEADER_SIZE)) {
        list_append(&file->tags.profile, part.data + PROFILE_HEADER_SIZE,
                    part.size - PROFILE_HEADER_SIZE);
    } else if (begins_with(part, MARKER_APP2, "MPF", MPF_HEADER_SIZE)) {
        const uint32_t count = tiff_value(
            first_tiff_directory(part.data + MPF_HEADER_SIZE, part.size - MPF_HEADER_SIZE),
            TAG_PICTURE_COUNT, 1);
        file->companions = count > 0 ? count - 1 : 0;
    }
}

/* Copies coded data up to and with the next marker. EOF if there is none. */
static int take_marker(input_file *input, byte_list *bytes) {
    for (int last = 0, byte = input_byte(input); byte != EOF;
         last = byte, byte = input_byte(input)) {
        list_push(bytes, (uint8_t)byte);
        const bool has_no_segment =
            byte <= MARKER_LAST_BARE || (byte >= MARKER_FIRST_RESTART && byte <= MARKER_START);
        if (last == MARKER_PREFIX && byte != MARKER_PREFIX && !has_no_segment) {
            return byte;
        }
    }
    return EOF;
}

jpeg_file take_jpeg(input_file *input) {
    jpeg_file file = {.tags.is_lossy = true};
    byte_list *bytes = &file.bytes;
    int marker = 0;
    while ((marker = take_marker(input, bytes)) != EOF && marker != MARKER_END &&
           input_append(input, bytes, LENGTH_SIZE)) {
        const size_t length = load_be16(bytes->bytes + bytes->size - LENGTH_SIZE);
        const size_t size = length > LENGTH_SIZE ? length - LENGTH_SIZE : 0;
        if (input_append(input, bytes, size)) {
            take_note(&file, (segment){bytes->bytes + bytes->size - size, size, marker});
        }
    }
    file.is_whole = marker == MARKER_END;
    return file;
}

bool probe_jpeg(const input_file *input) {
    return input_starts_with(input, "\xFF\xD8\xFF", 3);
}

/* Cameras append more pictures to a photo, and not all of them say so. Those are no frames. */
static void skip_companions(input_file *input, const jpeg_file *photo) {
    if (photo->has_exif && input_size(input) > 0) {
        input_skip_rest(input);
    }
    for (uint32_t i = 0; i < photo->companions && skip_padding(input) && probe_jpeg(input); i++) {
        const jpeg_file companion = take_jpeg(input);
        free(companion.bytes.bytes);
        free(companion.tags.profile.bytes);
    }
}

bool open_jpeg_with(jpeg_decoder *decode, input_file *input, source_context *context,
                    frame_stream *stream) {
    jpeg_file file = take_jpeg(input);
    raster stored = {0};
    skip_companions(input, &file);
    const bool is_cut = input->has_failed || (!file.is_whole && context->is_follower);
    const bool is_read = !is_cut && decode(&file, input->name, context, &stored);
    free(file.bytes.bytes);
    return open_still(is_read, &stored, &file.tags, input->name, context, stream) ||
           (is_cut && report_cut_picture(input, context));
}
