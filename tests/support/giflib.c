#include "support/giflib.h"

#include <string.h>

static int read_from_cursor(GifFileType *gif, GifByteType *bytes, int size) {
    byte_cursor *cursor = gif->UserData;
    const size_t wanted = giflib_unsigned(size);
    if (wanted > cursor->array->size - cursor->offset) {
        return 0;
    }
    memcpy(bytes, cursor->array->bytes + cursor->offset, wanted);
    cursor->offset += wanted;
    return size;
}

static int write_to_array(GifFileType *gif, const GifByteType *bytes, int size) {
    bytes_append(gif->UserData, bytes, giflib_unsigned(size));
    return size;
}

GifFileType *giflib_open(byte_cursor *cursor) {
    return DGifOpen(cursor, read_from_cursor, NULL);
}

GifFileType *giflib_create(byte_array *output) {
    return EGifOpen(output, write_to_array, NULL);
}

GifFileType *giflib_slurp(const byte_array *file) {
    byte_cursor cursor = {file, 0};
    GifFileType *gif = giflib_open(&cursor);
    if (gif != NULL && DGifSlurp(gif) != GIF_OK) {
        DGifCloseFile(gif, NULL);
        return NULL;
    }
    return gif;
}

uint32_t giflib_unsigned(int value) {
    return (uint32_t)value;
}

lzgif_rect giflib_rect(const GifImageDesc *descriptor) {
    return (lzgif_rect){giflib_unsigned(descriptor->Left), giflib_unsigned(descriptor->Top),
                        giflib_unsigned(descriptor->Width), giflib_unsigned(descriptor->Height)};
}

lzgif_palette giflib_palette(const ColorMapObject *colors) {
    if (colors == NULL) {
        return (lzgif_palette){0};
    }
    return (lzgif_palette){(const uint8_t *)colors->Colors, giflib_unsigned(colors->ColorCount)};
}

/* giflib itself loses a local colour map when it gives up on an image. Our stand-in is linked in
 * under other names, so its leaks still count. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*,readability-identifier-*) */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void) {
    return "leak:/libgif.so.7";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*,readability-identifier-*) */
