#include "convert/extensions.h"

#include <string.h>

bool keep_extension(void *context, const lzgif_extension *extension) {
    extension_list *list = context;
    list_append(&list->stored, extension, sizeof *extension);
    list_append(&list->stored, extension->data, extension->size);
    return true;
}

lzgif_extension comment_of(const char *text) {
    return (lzgif_extension){sizeof(lzgif_extension), (const uint8_t *)text, strlen(text),
                             LZGIF_EXTENSION_COMMENT, 0};
}

bool next_extension(const extension_list *list, size_t *offset, lzgif_extension *extension) {
    if (*offset >= list->stored.size) {
        return false;
    }
    memcpy(extension, list->stored.bytes + *offset, sizeof *extension);
    extension->data = list->stored.bytes + *offset + sizeof *extension;
    *offset += sizeof *extension + extension->size;
    return true;
}
