#include "input/jpeg.h"

#include "input/frames.h"
#include "support/tiff_directory.h"

#include <stdlib.h>
#include <string.h>

enum {
    MARKER_FIRST_FRAME = 0xC0,
    MARKER_LAST_FRAME = 0xC2,
    MARKER_SCAN = 0xDA,
    MARKER_EXIF = 0xE1,
    MARKER_PROFILE = 0xE2,
    MARKER_ADOBE = 0xEE,
    TAG_ORIENTATION = 0x0112,
    EXIF_PREFIX_SIZE = 6,
    PROFILE_HEADER_SIZE = 14,
    ADOBE_SIZE = 12,
    FRAME_HEADER_SIZE = 6
};

typedef struct segment {
    const uint8_t *data;
    size_t size;
    uint8_t marker;
} segment;

static bool begins_with(segment part, uint8_t marker, const char *word, size_t least_size) {
    return part.marker == marker && part.size >= least_size &&
           memcmp(part.data, word, strlen(word)) == 0;
}

static void take_note(jpeg_notes *notes, segment part, size_t offset) {
    if (begins_with(part, MARKER_EXIF, "Exif", EXIF_PREFIX_SIZE) && notes->orientation == 0) {
        notes->orientation = tiff_value(
            first_tiff_directory(part.data + EXIF_PREFIX_SIZE, part.size - EXIF_PREFIX_SIZE),
            TAG_ORIENTATION, 0);
    } else if (begins_with(part, MARKER_PROFILE, "ICC_PROFILE", PROFILE_HEADER_SIZE)) {
        list_append(&notes->profile, part.data + PROFILE_HEADER_SIZE,
                    part.size - PROFILE_HEADER_SIZE);
    } else if (begins_with(part, MARKER_ADOBE, "Adobe", ADOBE_SIZE)) {
        notes->adobe_offset = offset + ADOBE_SIZE - 1;
    } else if (part.marker >= MARKER_FIRST_FRAME && part.marker <= MARKER_LAST_FRAME &&
               part.size == FRAME_HEADER_SIZE + 4 * 3) {
        notes->inks_offset = offset + FRAME_HEADER_SIZE;
    }
}

jpeg_notes read_jpeg_notes(const byte_list *file) {
    jpeg_notes notes = {0};
    size_t offset = 2;
    while (offset + 4 <= file->size && file->bytes[offset] == 0xFF &&
           file->bytes[offset + 1] != MARKER_SCAN) {
        const uint8_t *start = file->bytes + offset;
        const size_t length = load_be16(start + 2);
        if (start[1] == 0xFF) {
            offset++;
        } else if (length >= 2 && length <= file->size - offset - 2) {
            take_note(&notes, (segment){start + 4, length - 2, start[1]}, offset + 4);
            offset += 2 + length;
        } else {
            break;
        }
    }
    return notes;
}

uint8_t *turn_upright(uint8_t *rgba, uint32_t *width, uint32_t *height, uint32_t orientation) {
    if (orientation < 2 || orientation > 8) {
        return rgba;
    }
    const bool transposes = orientation >= 5;
    const bool mirrors_columns = orientation == 2 || orientation == 3 || orientation >= 7;
    const bool mirrors_rows =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    const uint32_t columns = *width;
    const uint32_t rows = *height;
    uint8_t *upright = reallocate(NULL, (size_t)columns * rows, RGBA_SIZE);
    for (size_t y = 0; y < rows; y++) {
        for (size_t x = 0; x < columns; x++) {
            const size_t column = mirrors_columns ? columns - 1 - x : x;
            const size_t row = mirrors_rows ? rows - 1 - y : y;
            const size_t place = transposes ? column * rows + row : row * columns + column;
            memcpy(upright + place * RGBA_SIZE, rgba + (y * columns + x) * RGBA_SIZE, RGBA_SIZE);
        }
    }
    *width = transposes ? rows : columns;
    *height = transposes ? columns : rows;
    free(rgba);
    return upright;
}
