#include "lzgif/common.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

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
