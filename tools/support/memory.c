#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void exit_without_memory(void) {
    divert_messages(NULL);
    fail_with_status(NULL, LZGIF_ERROR_MEMORY);
    exit(EXIT_FAILURE);
}

static void *or_exit(void *memory) {
    if (memory == NULL) {
        exit_without_memory();
    }
    return memory;
}

void *reallocate(void *memory, size_t count, size_t size) {
    size_t bytes = 0;
    const bool overflows = __builtin_mul_overflow(count, size, &bytes);
    return or_exit(overflows ? NULL : realloc(memory, bytes > 0 ? bytes : 1));
}

void *allocate_zeroed(size_t count, size_t size) {
    return or_exit(calloc(count > 0 ? count : 1, size));
}

void open_text(text_builder *builder) {
    *builder = (text_builder){0};
    if (!open_memory_stream(builder)) {
        exit_without_memory();
    }
}

char *close_text(text_builder *builder) {
    return or_exit(close_memory_stream(builder) ? builder->text : NULL);
}

char *format_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = or_exit(length >= 0 ? malloc((size_t)length + 1) : NULL);
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void *list_extend(byte_list *list, size_t size) {
    if (list->bytes == NULL || size > list->capacity - list->size) {
        list->capacity = list->size + (size > list->size ? size : list->size);
        list->bytes = reallocate(list->bytes, list->capacity, 1);
    }
    list->size += size;
    return list->bytes + list->size - size;
}

void list_append(byte_list *list, const void *bytes, size_t size) {
    if (size > 0) {
        memcpy(list_extend(list, size), bytes, size);
    }
}

bool list_write(void *list, const uint8_t *bytes, size_t size) {
    list_append(list, bytes, size);
    return true;
}

bool discard_bytes(void *context, const uint8_t *bytes, size_t size) {
    (void)context;
    (void)bytes;
    (void)size;
    return true;
}
