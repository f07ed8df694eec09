#include "input/picture/bmp_header.h"

#include <string.h>

/* Places in the file, and the sizes of the header's versions 3 and 5. */
enum {
    HEADER_AT = 14,
    COMPRESSION_AT = 30,
    SPACE_AT = 70,
    PROFILE_AT = 126,
    PROFILE_SIZE_AT = 130
};
enum { INFO_HEADER_SIZE = 40, V5_HEADER_SIZE = 124 };
enum { RLE8 = 1, RLE4 = 2 };

static uint32_t load_le32(const uint8_t *bytes) {
    return load_be32((const uint8_t[]){bytes[3], bytes[2], bytes[1], bytes[0]});
}

bool is_bmp(const input_file *input) {
    return input_starts_with(input, "BM", 2) && input->head[HEADER_AT + 1] == 0 &&
           input->head[HEADER_AT + 2] == 0;
}

bool has_run_lengths(const input_file *bmp) {
    const uint32_t compression = load_le32(bmp->head + COMPRESSION_AT);
    return bmp->head[HEADER_AT] >= INFO_HEADER_SIZE && (compression == RLE8 || compression == RLE4);
}

void read_bmp_profile(const byte_list *file, byte_list *profile) {
    if (file->size < HEADER_AT + V5_HEADER_SIZE || file->bytes[HEADER_AT] < V5_HEADER_SIZE ||
        memcmp(file->bytes + SPACE_AT, "DEBM", 4) != 0) {
        return;
    }
    const uint64_t offset = HEADER_AT + (uint64_t)load_le32(file->bytes + PROFILE_AT);
    const uint32_t size = load_le32(file->bytes + PROFILE_SIZE_AT);
    if (offset + size <= file->size) {
        list_append(profile, file->bytes + offset, size);
    }
}
