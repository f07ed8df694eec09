#include "convert/extensions.h"

#include <string.h>

/* ImageMagick gives each frame the same one, and they would all end up side by side. */
static bool repeats_last(const extension_list *list, const lzgif_extension *extension) {
    size_t offset = list->last_start;
    lzgif_extension last;
    return extension->kind == LZGIF_EXTENSION_OTHER && next_extension(list, &offset, &last) &&
           last.kind == extension->kind && last.label == extension->label && last.size > 0 &&
           last.size == extension->size && memcmp(last.data, extension->data, last.size) == 0;
}

bool keep_extension(void *context, const lzgif_extension *extension) {
    extension_list *list = context;
    if (!repeats_last(list, extension)) {
        list->last_start = list->stored.size;
        list_append(&list->stored, extension, sizeof *extension);
        list_append(&list->stored, extension->data, extension->size);
    }
    return true;
}

void keep_comment(extension_list *list, const char *text) {
    const lzgif_extension comment = {sizeof comment, (const uint8_t *)text, strlen(text),
                                     LZGIF_EXTENSION_COMMENT, 0};
    keep_extension(list, &comment);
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
