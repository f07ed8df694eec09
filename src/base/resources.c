#include "base/resources.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

/* Positions in a frame are 32-bit, and need room above the last pixel. */
#define ADDRESSABLE_PIXELS (UINT64_C(1) << 31)

bool lzg_copy_sized(void *copy, size_t size, const void *given) {
    memset(copy, 0, size);
    if (given == NULL) {
        return true;
    }
    size_t given_size = 0;
    memcpy(&given_size, given, sizeof given_size);
    if (given_size < sizeof given_size) {
        return false;
    }
    const uint8_t *bytes = given;
    for (size_t i = size; i < given_size; i++) {
        if (bytes[i] != 0) {
            return false;
        }
    }
    memcpy(copy, given, min_size(size, given_size));
    return true;
}

static void *allocate_from_heap(void *context, size_t size) {
    (void)context;
    return malloc(size);
}

static void release_to_heap(void *context, void *memory) {
    (void)context;
    free(memory);
}

static uint64_t or_default(uint64_t value, uint64_t fallback) {
    return value != 0 ? value : fallback;
}

bool lzg_resolve_resources(lzgif_resources *resolved, const lzgif_resources *given) {
    if (!lzg_copy_sized(resolved, sizeof *resolved, given) ||
        (resolved->allocate == NULL) != (resolved->release == NULL)) {
        return false;
    }
    if (resolved->allocate == NULL) {
        resolved->allocate = allocate_from_heap;
        resolved->release = release_to_heap;
    }
    resolved->struct_size = sizeof *resolved;
    resolved->max_pixels =
        min_u64(or_default(resolved->max_pixels, LZGIF_DEFAULT_MAX_PIXELS), ADDRESSABLE_PIXELS);
    resolved->max_frames = or_default(resolved->max_frames, LZGIF_DEFAULT_MAX_FRAMES);
    resolved->max_metadata_bytes =
        or_default(resolved->max_metadata_bytes, LZGIF_DEFAULT_MAX_METADATA_BYTES);
    resolved->max_decompressed_bytes =
        or_default(resolved->max_decompressed_bytes, LZGIF_DEFAULT_MAX_DECOMPRESSED_BYTES);
    resolved->max_work_pixels =
        or_default(resolved->max_work_pixels, LZGIF_DEFAULT_MAX_WORK_PIXELS);
    return true;
}

void *lzg_allocate(const lzgif_resources *resources, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes)) {
        return NULL;
    }
    return resources->allocate(resources->allocator_context, max_size(bytes, 1));
}

void *lzg_allocate_zeroed(const lzgif_resources *resources, size_t count, size_t size) {
    void *memory = lzg_allocate(resources, count, size);
    if (memory != NULL) {
        memset(memory, 0, count * size);
    }
    return memory;
}

void lzg_release(const lzgif_resources *resources, void *memory) {
    if (memory != NULL) {
        resources->release(resources->allocator_context, memory);
    }
}
