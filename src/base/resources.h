/* The caller's options and resources with their defaults filled in, and allocation through them. */
#ifndef LZG_BASE_RESOURCES_H
#define LZG_BASE_RESOURCES_H

#include "lzgif/common.h"

#include <stdatomic.h>

/* What one object has allocated, and where it first failed. Resolved resources allocate through
 * one. An object that the library makes for its own use is charged to its maker's. */
typedef struct lzg_account {
    void *(*allocate)(void *context, size_t size); /* the caller's */
    void (*release)(void *context, void *memory);
    void *context;
    uint64_t limit;
    atomic_size_t used;
    atomic_bool is_over_limit;
    bool has_place;
    uint64_t frame;
    uint64_t offset;
} lzg_account;

/* Copies a caller's struct that starts with `struct_size`. Fields that an older caller lacks come
 * out zero, as all do for null. Fails if a newer caller has set a field that is unknown here. */
bool lzg_copy_sized(void *copy, size_t size, const void *given);

/* `given` may be null. Fails if it is inconsistent. The account must outlive all that is allocated.
 */
bool lzg_resolve_resources(lzgif_resources *resolved, lzg_account *account,
                           const lzgif_resources *given);

/* Moves resources and their account into the object that has been allocated with them. */
void lzg_move_resources(lzgif_resources *to, lzg_account *to_account, const lzgif_resources *from,
                        const lzg_account *from_account);

/* Every status that may be an error passes through one of these on its way to the caller. They
 * tell a want of memory from the limit on it, and fill in the caller's lzgif_failure. */
lzgif_status lzg_conclude(const lzgif_resources *resources, lzgif_status status);
lzgif_status lzg_conclude_at(const lzgif_resources *resources, lzgif_status status, uint64_t frame,
                             uint64_t offset);

/* Null if out of memory, or if count * size overflows. */
void *lzg_allocate(const lzgif_resources *resources, size_t count, size_t size);
void *lzg_allocate_zeroed(const lzgif_resources *resources, size_t count, size_t size);

/* `resources` may lie inside `memory`, and `memory` may be null. */
void lzg_release(const lzgif_resources *resources, void *memory);

#endif
