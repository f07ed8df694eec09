#include "base/resources.h"

#include "base/assert.h"
#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

/* Positions in a frame are 32-bit, and need room above the last pixel. */
#define ADDRESSABLE_PIXELS (UINT64_C(1) << 31)

/* Stands before each block, so that its release can be counted. */
typedef struct allocation {
    _Alignas(max_align_t) size_t size;
} allocation;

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

static void *allocate_on_account(void *context, size_t size) {
    lzg_account *account = context;
    const size_t whole = sizeof(allocation) + min_size(size, SIZE_MAX / 2);
    allocation *block = NULL;
    if ((uint64_t)atomic_fetch_add(&account->used, whole) + whole > account->limit) {
        atomic_store(&account->is_over_limit, true);
    } else if (size < SIZE_MAX / 2) {
        block = account->allocate(account->context, whole);
    }
    if (block == NULL) {
        atomic_fetch_sub(&account->used, whole);
        return NULL;
    }
    block->size = whole;
    return block + 1;
}

/* The account may lie inside the memory. */
static void release_on_account(void *context, void *memory) {
    lzg_account *account = context;
    allocation *block = memory;
    block--;
    ASSERT(block->size <= atomic_load(&account->used));
    atomic_fetch_sub(&account->used, block->size);
    account->release(account->context, block);
}

static void open_account(lzgif_resources *resolved, lzg_account *account) {
    const uint64_t pixels = max_u64(resolved->max_pixels, LZGIF_DEFAULT_MAX_PIXELS);
    const bool uses_heap = resolved->allocate == NULL;
    resolved->max_memory = or_default(resolved->max_memory, pixels * LZGIF_MEMORY_PER_PIXEL);
    *account = (lzg_account){.allocate = uses_heap ? allocate_from_heap : resolved->allocate,
                             .release = uses_heap ? release_to_heap : resolved->release,
                             .context = resolved->allocator_context,
                             .limit = resolved->max_memory};
    resolved->allocate = allocate_on_account;
    resolved->release = release_on_account;
    resolved->allocator_context = account;
}

bool lzg_resolve_resources(lzgif_resources *resolved, lzg_account *account,
                           const lzgif_resources *given) {
    if (!lzg_copy_sized(resolved, sizeof *resolved, given) ||
        (resolved->allocate == NULL) != (resolved->release == NULL) ||
        (resolved->failure != NULL && resolved->failure->struct_size < sizeof(size_t))) {
        return false;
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
    if (resolved->allocate != allocate_on_account) {
        open_account(resolved, account);
    }
    return true;
}

uint64_t lzgif_unpaid_work(uint64_t canvas_pixels, uint64_t file_size) {
    return file_size > canvas_pixels / LZGIF_WORK_PIXELS_PER_BYTE
               ? 0
               : canvas_pixels - file_size * LZGIF_WORK_PIXELS_PER_BYTE;
}

bool lzg_can_afford_canvas(const lzgif_resources *resources, uint64_t canvas_pixels,
                           uint64_t held_pixels) {
    return canvas_pixels - min_u64(canvas_pixels, held_pixels) <=
           resources->max_work_pixels / LZGIF_WORK_PER_UNHELD_PIXEL;
}

void lzg_move_resources(lzgif_resources *to, lzg_account *to_account, const lzgif_resources *from,
                        const lzg_account *from_account) {
    *to = *from;
    if (from->allocator_context == from_account) {
        memcpy(to_account, from_account, sizeof *to_account);
        to->allocator_context = to_account;
    }
}

static void name_limit(const lzgif_resources *resources, lzgif_failure *failure) {
#define LIMIT(status, field)                                                                       \
    { status, #field, resources->field }
    const struct {
        lzgif_status status;
        const char *name;
        uint64_t value;
    } limits[] = {LIMIT(LZGIF_ERROR_PIXEL_LIMIT, max_pixels),
                  LIMIT(LZGIF_ERROR_FRAME_LIMIT, max_frames),
                  LIMIT(LZGIF_ERROR_METADATA_LIMIT, max_metadata_bytes),
                  LIMIT(LZGIF_ERROR_OUTPUT_LIMIT, max_decompressed_bytes),
                  LIMIT(LZGIF_ERROR_WORK_LIMIT, max_work_pixels),
                  LIMIT(LZGIF_ERROR_MEMORY_LIMIT, max_memory)};
#undef LIMIT
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        if (limits[i].status == failure->status) {
            failure->limit_name = limits[i].name;
            failure->limit = limits[i].value;
        }
    }
}

lzgif_status lzg_conclude(const lzgif_resources *resources, lzgif_status status) {
    const lzg_account *account = resources->allocator_context;
    if (status == LZGIF_ERROR_MEMORY && atomic_load(&account->is_over_limit)) {
        status = LZGIF_ERROR_MEMORY_LIMIT;
    }
    if (status < LZGIF_ERROR_ARGUMENT && resources->failure != NULL) {
        lzgif_failure whole = {
            .frame = account->frame, .offset = account->offset, .status = status};
        name_limit(resources, &whole);
        lzg_fill_sized(resources->failure, &whole, sizeof whole);
    }
    return status;
}

/* The innermost object knows the place best. */
lzgif_status lzg_conclude_at(const lzgif_resources *resources, lzgif_status status, uint64_t frame,
                             uint64_t offset) {
    lzg_account *account = resources->allocator_context;
    if (status < LZGIF_ERROR_ARGUMENT && !account->has_place) {
        account->has_place = true;
        account->frame = frame;
        account->offset = offset;
    }
    return lzg_conclude(resources, status);
}

void lzg_forget_failure(const lzgif_resources *resources) {
    lzg_account *account = resources->allocator_context;
    account->has_place = false;
    account->frame = 0;
    account->offset = 0;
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
