#include "base/bytes.h"
#include "stream/container.h"

/* `part` has room for its checksum. */
static lzgif_status write_checked(lzg_container *container, uint8_t *part, size_t size) {
    store_le32(part + size, lzg_crc32(&container->crc_table, 0, part, size));
    return lzg_outlet_write(&container->stream.outlet, part, size + CONTAINER_FIELD);
}

static lzgif_status write_header(lzg_container *container) {
    uint8_t header[CONTAINER_HEADER_SIZE + CONTAINER_FIELD];
    if (container->has_header) {
        return LZGIF_OK;
    }
    container->has_header = true;
    memcpy(header, container->method->magic, CONTAINER_MAGIC_SIZE);
    header[CONTAINER_MAGIC_SIZE] = CONTAINER_VERSION;
    for (size_t i = 0; i < CONTAINER_PARAMETERS; i++) {
        store_le32(header + CONTAINER_PARAMETERS_AT + i * CONTAINER_FIELD,
                   container->parameters[i]);
    }
    return write_checked(container, header, CONTAINER_HEADER_SIZE);
}

/* The payload follows the room for the head. */
static lzgif_status write_framed(lzg_container *container, uint8_t *framed, size_t size,
                                 size_t payload_size) {
    store_le32(framed, low_u32(size));
    store_le32(framed + CONTAINER_FIELD, low_u32(payload_size));
    const lzgif_status status = write_header(container);
    return status == LZGIF_OK ? write_checked(container, framed, BLOCK_HEAD_SIZE + payload_size)
                              : status;
}

static lzgif_status write_block(lzg_container *container) {
    lzg_history *history = &container->history;
    const lzg_block block = {history->bytes.bytes, container->block_start, history->bytes.size};
    const size_t size = block.end - block.start;
    if (!lzg_buffer_reserve(&container->framed, BLOCK_HEAD_SIZE + 3 * size + CONTAINER_MARGIN)) {
        return LZGIF_ERROR_MEMORY;
    }
    uint8_t *payload = container->framed.bytes + BLOCK_HEAD_SIZE;
    const size_t payload_size = min_size(container->method->pack(container, block, payload), size);
    if (payload_size == size) {
        memcpy(payload, block.history + block.start, size);
        if (container->method->skip != NULL) {
            container->method->skip(container);
        }
    }
    lzg_container_count(container, block);
    container->block_start = block.end;
    return write_framed(container, container->framed.bytes, size, payload_size);
}

lzgif_status lzg_container_write(void *container, const uint8_t *bytes, size_t size) {
    lzg_container *own = container;
    lzg_buffer *gathered = &own->history.bytes;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && size > 0) {
        if (gathered->size == own->block_start) {
            if (!lzg_history_make_room(&own->history, CONTAINER_BLOCK)) {
                return LZGIF_ERROR_MEMORY;
            }
            own->block_start = gathered->size;
        }
        status = lzg_stream_gather(&own->stream, gathered, own->block_start + CONTAINER_BLOCK,
                                   &bytes, &size);
        if (status == LZGIF_OK) {
            status = write_block(own);
        }
    }
    return status;
}

lzgif_status lzg_container_write_end(void *container) {
    lzg_container *own = container;
    const lzgif_status status =
        own->history.bytes.size > own->block_start ? write_block(own) : LZGIF_OK;
    uint8_t last[BLOCK_HEAD_SIZE + CONTAINER_TOTALS_SIZE + CONTAINER_FIELD];
    store_le64(last + BLOCK_HEAD_SIZE, own->length);
    store_le32(last + BLOCK_HEAD_SIZE + sizeof own->length, own->crc);
    return status == LZGIF_OK ? write_framed(own, last, 0, CONTAINER_TOTALS_SIZE) : status;
}
