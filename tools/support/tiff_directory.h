/* The directories of tags that TIFF files and EXIF data are made of. Whatever lies outside the
 * bytes reads as 0. */
#ifndef TOOLS_SUPPORT_TIFF_DIRECTORY_H
#define TOOLS_SUPPORT_TIFF_DIRECTORY_H

#include <stddef.h>
#include <stdint.h>

enum { TIFF_HEADER_SIZE = 8 };

typedef struct tiff_directory {
    const uint8_t *bytes; /* from the header on */
    size_t size;
    uint64_t offset; /* 0 after the last */
} tiff_directory;

/* The whole numbers of a tag. */
typedef struct tiff_field {
    uint64_t offset;
    uint32_t count; /* 0 if there is no such tag */
    uint32_t item_size;
} tiff_field;

tiff_directory first_tiff_directory(const uint8_t *bytes, size_t size);
tiff_directory next_tiff_directory(tiff_directory directory);
uint64_t tiff_directory_size(tiff_directory directory);

tiff_field find_tiff_field(tiff_directory directory, uint32_t tag);
uint32_t tiff_item(tiff_directory directory, tiff_field field, uint32_t index);

/* The tag's first number. */
uint32_t tiff_value(tiff_directory directory, uint32_t tag, uint32_t if_absent);

#endif
