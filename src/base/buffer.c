#include "base/buffer.h"

#include "base/numbers.h"
#include "base/resources.h"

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
    lzg_release(buffer->resources, buffer->bytes);
    *buffer = (lzg_buffer){.resources = buffer->resources};
}
