/* The reader's hooks for the extensions that its caller wants. */
#include "gif/reader_state.h"

lzgif_status lzg_reader_keep_sub_block(void *owner, const uint8_t *bytes) {
    lzgif_reader *reader = owner;
    const lzg_extension_state *extension = &reader->parser.extension;
    lzg_buffer *data = &reader->extension;
    const uint8_t size = extension->sub_block_size;
    if (data->size + size > reader->resources.max_metadata_bytes) {
        return LZGIF_ERROR_METADATA_LIMIT;
    }
    /* XMP is raw text that only passes for sub-blocks: its "lengths" are characters of it. */
    const bool keeps_size =
        extension->kind == LZGIF_EXTENSION_OTHER || extension->kind == LZGIF_EXTENSION_XMP;
    return lzg_buffer_append(data, &size, keeps_size) && lzg_buffer_append(data, bytes, size)
               ? LZGIF_OK
               : LZGIF_ERROR_MEMORY;
}

static size_t size_without_xmp_tail(const lzg_buffer *data) {
    if (data->size < GIF_XMP_TAIL_SIZE) {
        return data->size;
    }
    const uint8_t *tail = data->bytes + data->size - GIF_XMP_TAIL_SIZE;
    return tail[0] == 1 && tail[1] == UINT8_MAX ? data->size - GIF_XMP_TAIL_SIZE : data->size;
}

lzgif_status lzg_reader_close_extension(void *owner) {
    lzgif_reader *reader = owner;
    const lzg_extension_state *state = &reader->parser.extension;
    lzg_buffer *data = &reader->extension;
    const bool is_xmp = state->kind == LZGIF_EXTENSION_XMP;
    const lzgif_extension extension = {
        .struct_size = sizeof extension,
        .data = data->size > 0 ? data->bytes : reader->joined,
        .size = is_xmp ? size_without_xmp_tail(data) : data->size,
        .kind = state->kind,
        .label = state->label,
    };
    data->size = 0;
    const bool goes_on = reader->options.on_extension(reader->options.context, &extension);
    return goes_on ? LZGIF_OK : LZGIF_ERROR_CANCELLED;
}
