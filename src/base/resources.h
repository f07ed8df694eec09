/* The caller's options and resources with their defaults filled in, and allocation through them. */
#ifndef LZG_BASE_RESOURCES_H
#define LZG_BASE_RESOURCES_H

#include "base/sized.h"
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

/* `given` may be null. Fails if it is inconsistent. The account must outlive all that is allocated.
 */
bool lzg_resolve_resources(lzgif_resources *resolved, lzg_account *account,
                           const lzgif_resources *given);

/* The encoder and the edits hold several canvases and go over them many times, however empty they
 * are. So a GIF has to hold most of its canvas's pixels, if that is large. */
bool lzg_can_afford_canvas(const lzgif_resources *resources, uint64_t canvas_pixels,
                           uint64_t held_pixels);

/* Moves resources and their account into the object that has been allocated with them. */
void lzg_move_resources(lzgif_resources *to, lzg_account *to_account, const lzgif_resources *from,
                        const lzg_account *from_account);

/* Every status that may be an error passes through one of these on its way to the caller. They
 * tell a want of memory from the limit on it, and fill in the caller's lzgif_failure. */
lzgif_status lzg_conclude(const lzgif_resources *resources, lzgif_status status);
lzgif_status lzg_conclude_at(const lzgif_resources *resources, lzgif_status status, uint64_t frame,
                             uint64_t offset);

/* After an error that the library has recovered from. */
void lzg_forget_failure(const lzgif_resources *resources);

/* Tells the caller, if it has a `failure`, which field is refused and why. In the reason, each #
 * stands for the next of the numbers. Returns LZGIF_ERROR_ARGUMENT. */
lzgif_status lzg_refuse_frame(lzgif_failure *failure, uint64_t frame, const char *field,
                              const char *reason, const uint64_t *numbers);

static inline lzgif_status lzg_refuse(lzgif_failure *failure, const char *field, const char *reason,
                                      const uint64_t *numbers) {
    lzg_refuse_frame(failure, 0, field, reason, numbers);
    return LZGIF_ERROR_ARGUMENT;
}

#define NUMBERS(...) ((const uint64_t[]){__VA_ARGS__})

/* The range of an option, for which 0 is allowed too. */
typedef struct lzg_range {
    const char *field;
    uint64_t value;
    uint64_t least;
    uint64_t most;
} lzg_range;

/* Refuses the first that is out of range. */
lzgif_status lzg_check_ranges(lzgif_failure *failure, const lzg_range *ranges, size_t count);

/* Null if out of memory, or if count * size overflows. */
void *lzg_allocate(const lzgif_resources *resources, size_t count, size_t size);
void *lzg_allocate_zeroed(const lzgif_resources *resources, size_t count, size_t size);

/* `resources` may lie inside `memory`, and `memory` may be null. */
void lzg_release(const lzgif_resources *resources, void *memory);

#endif
