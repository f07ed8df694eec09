/* The framing of PNG files, for what libpng does not do: APNG. */
#ifndef TOOLS_SUPPORT_PNG_CHUNKS_H
#define TOOLS_SUPPORT_PNG_CHUNKS_H

#include "support/memory.h"

#define PNG_SIGNATURE "\x89PNG\r\n\x1A\n"

enum { PNG_SIGNATURE_SIZE = 8, PNG_HEADER_SIZE = 13, APNG_CONTROL_SIZE = 26 };

typedef struct png_chunk {
    const uint8_t *type;
    const uint8_t *data;
    uint32_t size;
} png_chunk;

/* Takes the chunk at *offset and moves past it. False if the file ends first. */
bool next_chunk(const byte_list *file, size_t *offset, png_chunk *chunk);
bool chunk_is(const png_chunk *chunk, const char *type);
bool chunk_is_intact(const png_chunk *chunk);

void append_chunk(byte_list *file, const char *type, const uint8_t *data, size_t size);

#endif
