#include "recode/extensions.h"

#include "gif/format.h"

#include <string.h>

/* ImageMagick gives each frame the same one, and they would all end up side by side. */
static bool repeats_application(const lzg_extensions *extensions,
                                const lzgif_extension *application) {
    const size_t size = extensions->application_size;
    return size > 0 && size == application->size &&
           memcmp(extensions->list.bytes + extensions->application_end - size, application->data,
                  size) == 0;
}

bool lzg_keep_extension(lzg_extensions *extensions, const lzgif_extension *extension,
                        bool is_trailing) {
    lzg_buffer *list = &extensions->list;
    const bool is_application =
        extension->kind == LZGIF_EXTENSION_OTHER && extension->label == GIF_LABEL_APPLICATION;
    if (is_application && repeats_application(extensions, extension)) {
        return true;
    }
    if (!lzg_buffer_append(list, extension, sizeof *extension) ||
        !lzg_buffer_append(list, extension->data, extension->size)) {
        return false;
    }
    extensions->trailing_size += is_trailing ? sizeof *extension + extension->size : 0;
    if (is_application) {
        extensions->application_end = list->size;
        extensions->application_size = extension->size;
    }
    return true;
}

bool lzg_next_extension(const lzg_extensions *extensions, size_t *offset, size_t end,
                        lzgif_extension *extension) {
    if (*offset >= end) {
        return false;
    }
    memcpy(extension, extensions->list.bytes + *offset, sizeof *extension);
    extension->struct_size = sizeof *extension;
    extension->data = extensions->list.bytes + *offset + sizeof *extension;
    *offset += sizeof *extension + extension->size;
    return true;
}

lzgif_status lzg_add_extensions(const lzg_extensions *extensions, bool are_trailing,
                                lzgif_encoder *encoder) {
    const size_t middle = extensions->list.size - extensions->trailing_size;
    const size_t end = are_trailing ? extensions->list.size : middle;
    lzgif_status status = LZGIF_OK;
    lzgif_extension extension;
    for (size_t offset = are_trailing ? middle : 0;
         status == LZGIF_OK && lzg_next_extension(extensions, &offset, end, &extension);) {
        status = lzgif_encoder_add_extension(encoder, &extension);
    }
    return status;
}
