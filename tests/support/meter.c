#include "support/meter.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

/* It holds the size, and keeps malloc's alignment. */
enum { BLOCK_HEADER = 16 };

static void *allocate(void *context, size_t size) {
    meter *use = context;
    uint8_t *block = ++use->calls == use->failing_call ? NULL : malloc(BLOCK_HEADER + size);
    if (block == NULL) {
        return NULL;
    }
    use->live += size;
    use->peak = max_size(use->peak, use->live);
    memcpy(block, &size, sizeof size);
    return block + BLOCK_HEADER;
}

static void release(void *context, void *memory) {
    meter *use = context;
    uint8_t *block = memory;
    size_t size = 0;
    memcpy(&size, block - BLOCK_HEADER, sizeof size);
    use->live -= size;
    free(block - BLOCK_HEADER);
}

lzgif_resources metered(meter *use) {
    return (lzgif_resources){.struct_size = sizeof(lzgif_resources),
                             .allocate = allocate,
                             .release = release,
                             .allocator_context = use};
}
