/* A growing array of bytes for tests and benchmarks. Failures end the process. */
#ifndef TESTS_SUPPORT_BYTES_H
#define TESTS_SUPPORT_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct byte_array {
    uint8_t *bytes; /* followed by a zero, so that text can be read in place */
    size_t size;
    size_t capacity;
} byte_array;

void bytes_append(byte_array *array, const void *bytes, size_t size);
void bytes_push(byte_array *array, uint32_t byte);

/* bytes_append as a lzgif_write_fn. */
bool bytes_write(void *array, const uint8_t *bytes, size_t size);

byte_array bytes_load(const char *path);
void bytes_save(const char *path, const void *bytes, size_t size);
bool bytes_equal(const byte_array *a, const byte_array *b);
const char *bytes_text(const byte_array *array);
void bytes_free(byte_array *array);

#endif
