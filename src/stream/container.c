#include "stream/container.h"

#include "base/numbers.h"

#include <string.h>

/* The history slides once a block or a quarter of its reach has come, so it takes linear time. */
bool lzg_history_make_room(lzg_history *history, size_t size) {
    lzg_buffer *buffer = &history->bytes;
    const size_t slack = max_size(history->reach / 4, CONTAINER_BLOCK);
    if (buffer->size > history->reach && buffer->size + size > history->reach + slack) {
        memmove(buffer->bytes, buffer->bytes + buffer->size - history->reach, history->reach);
        buffer->size = history->reach;
    }
    return lzg_buffer_reserve(buffer, size + CONTAINER_MARGIN);
}

void lzg_container_start(lzg_container *container, const lzg_method *method) {
    container->method = method;
    container->history.bytes.resources = &container->stream.resources;
    container->framed.resources = &container->stream.resources;
    lzg_crc_table_fill(&container->crc_table);
}

void lzg_container_release(lzg_container *container) {
    lzg_buffer_free(&container->history.bytes);
    lzg_buffer_free(&container->framed);
}

void lzg_container_count(lzg_container *container, lzg_block block) {
    const size_t size = block.end - block.start;
    container->length += size;
    container->crc =
        lzg_crc32(&container->crc_table, container->crc, block.history + block.start, size);
}
