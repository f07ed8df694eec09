#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Noreturn static void give_up(const char *what) {
    perror(what);
    abort();
}

void bytes_append(byte_array *array, const void *bytes, size_t size) {
    if (array->bytes == NULL || array->size + size >= array->capacity) {
        array->capacity = 2 * (array->size + size) + 1;
        uint8_t *larger = realloc(array->bytes, array->capacity);
        if (larger == NULL) {
            give_up("realloc");
        }
        array->bytes = larger;
    }
    if (size > 0) {
        memcpy(array->bytes + array->size, bytes, size);
    }
    array->size += size;
    array->bytes[array->size] = 0;
}

void bytes_push(byte_array *array, uint32_t byte) {
    const uint8_t low = byte & 0xFFU;
    bytes_append(array, &low, 1);
}

bool bytes_write(void *array, const uint8_t *bytes, size_t size) {
    bytes_append(array, bytes, size);
    return true;
}

byte_array bytes_load(const char *path) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        give_up(path);
    }
    byte_array array = {0};
    uint8_t piece[BUFSIZ];
    size_t size = 0;
    do {
        size = fread(piece, 1, sizeof piece, file);
        bytes_append(&array, piece, size);
    } while (size == sizeof piece);
    fclose(file);
    return array;
}

void bytes_save(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
        give_up(path);
    }
}

bool bytes_equal(const byte_array *a, const byte_array *b) {
    return a->size == b->size && (a->size == 0 || memcmp(a->bytes, b->bytes, a->size) == 0);
}

const char *bytes_text(const byte_array *array) {
    return array->bytes != NULL ? (const char *)array->bytes : "";
}

void bytes_free(byte_array *array) {
    free(array->bytes);
    *array = (byte_array){0};
}
