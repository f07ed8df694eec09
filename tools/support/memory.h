/* Allocation for the program. With no memory left it reports that and exits, which also removes
 * any unfinished output. */
#ifndef TOOLS_SUPPORT_MEMORY_H
#define TOOLS_SUPPORT_MEMORY_H

#include "support/messages.h"

#include <stdio.h>

#define NEVER_NULL __attribute__((returns_nonnull))

_Noreturn void exit_without_memory(void);

void *reallocate(void *memory, size_t count, size_t size) NEVER_NULL;
void *allocate_zeroed(size_t count, size_t size) NEVER_NULL;
char *format_text(const char *format, ...) PRINTS(1) NEVER_NULL;

void open_text(text_builder *builder);

/* The caller frees the text. */
char *close_text(text_builder *builder) NEVER_NULL;

/* It starts zeroed, and its owner frees `bytes`. */
typedef struct byte_list {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
} byte_list;

/* Makes the list longer, and returns the new part. */
void *list_extend(byte_list *list, size_t size) NEVER_NULL;
void list_append(byte_list *list, const void *bytes, size_t size);

static inline void list_push(byte_list *list, uint8_t byte) {
    if (list->size < list->capacity) {
        list->bytes[list->size++] = byte;
    } else {
        list_append(list, &byte, 1);
    }
}

/* list_append as a lzgif_write_fn. */
bool list_write(void *list, const uint8_t *bytes, size_t size);

/* A lzgif_write_fn that keeps nothing. */
bool discard_bytes(void *context, const uint8_t *bytes, size_t size);

static inline void *list_items(const byte_list *list) {
    return list->bytes;
}

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline uint32_t load_be32(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static inline uint32_t load_be16(const uint8_t *bytes) {
    return 256U * bytes[0] + bytes[1];
}

static inline void store_be32(uint8_t *bytes, uint64_t value) {
    for (size_t i = 0; i < 4; i++) {
        bytes[i] = (value >> (24 - 8 * i)) & 0xFFU;
    }
}

#endif
