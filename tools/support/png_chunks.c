#include "support/png_chunks.h"

#include <string.h>
#include <zlib.h>

/* Each of the length, the type and the checksum. */
enum { FIELD = 4, FRAMING = 3 * FIELD };

bool next_chunk(const byte_list *file, size_t *offset, png_chunk *chunk) {
    if (file->size < *offset + FRAMING ||
        load_be32(file->bytes + *offset) > file->size - *offset - FRAMING) {
        return false;
    }
    const uint8_t *start = file->bytes + *offset;
    *chunk = (png_chunk){start + FIELD, start + FIELD + FIELD, load_be32(start)};
    *offset += FRAMING + (size_t)chunk->size;
    return true;
}

bool chunk_is(const png_chunk *chunk, const char *type) {
    return memcmp(chunk->type, type, FIELD) == 0;
}

bool chunk_is_intact(const png_chunk *chunk) {
    return crc32_z(0, chunk->type, FIELD + (size_t)chunk->size) ==
           load_be32(chunk->data + chunk->size);
}

void append_chunk(byte_list *file, const char *type, const uint8_t *data, size_t size) {
    store_be32(list_extend(file, FIELD), size);
    list_append(file, type, FIELD);
    list_append(file, data, size);
    const uLong checksum = crc32_z(0, file->bytes + file->size - size - FIELD, FIELD + size);
    store_be32(list_extend(file, FIELD), checksum);
}
