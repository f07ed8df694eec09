#include "support/tiff_directory.h"

enum { COUNT_SIZE = 2, ENTRY_SIZE = 12, LINK_SIZE = 4 };
enum { TYPE_BYTE = 1, TYPE_SHORT = 3, TYPE_LONG = 4 };

static uint32_t number_at(tiff_directory file, uint64_t offset, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size && offset + size <= file.size; i++) {
        value = value << 8 | file.bytes[offset + (file.bytes[0] == 'I' ? size - 1 - i : i)];
    }
    return value;
}

tiff_directory first_tiff_directory(const uint8_t *bytes, size_t size) {
    tiff_directory first = {bytes, size, 0};
    first.offset = number_at(first, TIFF_HEADER_SIZE - LINK_SIZE, LINK_SIZE);
    return first;
}

uint64_t tiff_directory_size(tiff_directory directory) {
    return COUNT_SIZE + (uint64_t)ENTRY_SIZE * number_at(directory, directory.offset, COUNT_SIZE) +
           LINK_SIZE;
}

tiff_directory next_tiff_directory(tiff_directory directory) {
    directory.offset = number_at(
        directory, directory.offset + tiff_directory_size(directory) - LINK_SIZE, LINK_SIZE);
    return directory;
}

tiff_field find_tiff_field(tiff_directory directory, uint32_t tag) {
    const uint64_t end = directory.offset + tiff_directory_size(directory) - LINK_SIZE;
    for (uint64_t entry = directory.offset + COUNT_SIZE; entry < end; entry += ENTRY_SIZE) {
        const uint32_t type = number_at(directory, entry + 2, 2);
        if (number_at(directory, entry, 2) == tag &&
            (type == TYPE_BYTE || type == TYPE_SHORT || type == TYPE_LONG)) {
            tiff_field field = {entry + 8, number_at(directory, entry + 4, 4),
                                type == TYPE_SHORT ? 2 : type};
            /* Numbers that fit stand in the entry itself. */
            if ((uint64_t)field.count * field.item_size > LINK_SIZE) {
                field.offset = number_at(directory, field.offset, LINK_SIZE);
            }
            return field;
        }
    }
    return (tiff_field){0};
}

uint32_t tiff_item(tiff_directory directory, tiff_field field, uint32_t index) {
    return index < field.count
               ? number_at(directory, field.offset + (uint64_t)index * field.item_size,
                           field.item_size)
               : 0;
}

uint32_t tiff_value(tiff_directory directory, uint32_t tag, uint32_t if_absent) {
    const tiff_field field = find_tiff_field(directory, tag);
    return field.count > 0 ? tiff_item(directory, field, 0) : if_absent;
}
