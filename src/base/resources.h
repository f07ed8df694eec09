/* The caller's options and resources with their defaults filled in, and allocation through them. */
#ifndef LZG_BASE_RESOURCES_H
#define LZG_BASE_RESOURCES_H

#include "lzgif/common.h"

/* Copies a caller's struct that starts with `struct_size`. Fields that an older caller lacks come
 * out zero, as all do for null. Fails if a newer caller has set a field that is unknown here. */
bool lzg_copy_sized(void *copy, size_t size, const void *given);

/* `given` may be null. Fails if it is inconsistent. */
bool lzg_resolve_resources(lzgif_resources *resolved, const lzgif_resources *given);

/* Null if out of memory, or if count * size overflows. */
void *lzg_allocate(const lzgif_resources *resources, size_t count, size_t size);
void *lzg_allocate_zeroed(const lzgif_resources *resources, size_t count, size_t size);

/* `resources` may lie inside `memory`, and `memory` may be null. */
void lzg_release(const lzgif_resources *resources, void *memory);

#endif
