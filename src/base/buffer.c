/* Growing arrays of bytes: the library's own, and the one for a caller's output. */
#include "base/buffer.h"

#include "base/numbers.h"
#include "base/resources.h"

#include <stdlib.h>
#include <string.h>

bool lzg_buffer_reserve(lzg_buffer *buffer, size_t extra) {
    if (buffer->bytes != NULL && extra <= buffer->capacity - buffer->size) {
        return true;
    }
    if (extra > SIZE_MAX - buffer->size) {
        return false;
    }
    const size_t capacity = max_size(buffer->size + extra, buffer->size + buffer->size / 2);
    uint8_t *bytes = lzg_allocate(buffer->resources, capacity, 1);
    if (bytes == NULL) {
        return false;
    }
    if (buffer->bytes != NULL) {
        memcpy(bytes, buffer->bytes, buffer->size);
        lzg_release(buffer->resources, buffer->bytes);
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

bool lzg_buffer_append(lzg_buffer *buffer, const void *bytes, size_t size) {
    if (size == 0) {
        return true;
    }
    if (!lzg_buffer_reserve(buffer, size)) {
        return false;
    }
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    return true;
}

bool lzg_buffer_write(void *buffer, const uint8_t *bytes, size_t size) {
    return lzg_buffer_append(buffer, bytes, size);
}

void *lzg_buffer_aligned(lzg_buffer *buffer, size_t size, size_t alignment) {
    if (!lzg_buffer_reserve(buffer, size + alignment)) {
        return NULL;
    }
    return buffer->bytes + (alignment - (uintptr_t)buffer->bytes % alignment);
}

void lzg_buffer_free(lzg_buffer *buffer) {
    if (buffer->bytes != NULL) {
        lzg_release(buffer->resources, buffer->bytes);
        *buffer = (lzg_buffer){.resources = buffer->resources};
    }
}

bool lzgif_memory_write(void *memory, const uint8_t *bytes, size_t size) {
    lzgif_memory *sink = memory;
    if (size > sink->capacity - sink->size) {
        if (size > SIZE_MAX - sink->size) {
            return false;
        }
        const size_t capacity = max_size(sink->size + size, sink->size + sink->size / 2);
        uint8_t *grown = realloc(sink->bytes, capacity);
        if (grown == NULL) {
            return false;
        }
        sink->bytes = grown;
        sink->capacity = capacity;
    }
    if (size > 0) {
        memcpy(sink->bytes + sink->size, bytes, size);
        sink->size += size;
    }
    return true;
}

void lzgif_memory_free(lzgif_memory *memory) {
    if (memory != NULL) {
        free(memory->bytes);
        *memory = (lzgif_memory){0};
    }
}
