/* The caller's structs that start with `struct_size`, and may be of another release. */
#ifndef LZG_BASE_SIZED_H
#define LZG_BASE_SIZED_H

#include "base/bytes.h"
#include "base/numbers.h"

#include <stdbool.h>
#include <string.h>

/* Fields that an older caller lacks come out zero, as all do for null. Fails if a newer caller has
 * set a field that is unknown here. */
static inline bool lzg_copy_sized(void *copy, size_t size, const void *given) {
    zero_bytes(copy, size);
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

/* The other way: gives a caller's struct the fields that fit. `given` may be null. */
static inline void lzg_fill_sized(void *given, const void *whole, size_t size) {
    size_t given_size = 0;
    if (given != NULL) {
        memcpy(&given_size, given, sizeof given_size);
        memcpy(given, whole, min_size(size, given_size));
        memcpy(given, &given_size, sizeof given_size);
    }
}

#endif
