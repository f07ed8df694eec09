/* A growing array of bytes. It starts as {.resources = ...}. */
#ifndef LZG_BASE_BUFFER_H
#define LZG_BASE_BUFFER_H

#include "lzgif/common.h"

typedef struct lzg_buffer {
    const lzgif_resources *resources;
    uint8_t *bytes;
    size_t size;
    size_t capacity;
} lzg_buffer;

/* Makes room for `extra` bytes after the first `size`, which are kept. False if out of memory. */
bool lzg_buffer_reserve(lzg_buffer *buffer, size_t extra);

bool lzg_buffer_append(lzg_buffer *buffer, const void *bytes, size_t size);

/* lzg_buffer_append as a lzgif_write_fn. */
bool lzg_buffer_write(void *buffer, const uint8_t *bytes, size_t size);

/* Room for one object in an empty buffer. Null if out of memory. */
void *lzg_buffer_aligned(lzg_buffer *buffer, size_t size, size_t alignment);

/* Leaves the buffer empty and usable. */
void lzg_buffer_free(lzg_buffer *buffer);

/* For a buffer that holds an array of something else: its first item, and the place after all. */
static inline void *buffer_items(const lzg_buffer *buffer) {
    return buffer->bytes;
}

static inline void *buffer_end(const lzg_buffer *buffer) {
    return buffer->bytes + buffer->size;
}

#endif
