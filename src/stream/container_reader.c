/* Each part is gathered whole, and checked before anything in it is believed. The two exceptions
 * are the version, after which a later header may differ, and the size of a block's payload. */
#include "base/bytes.h"
#include "stream/container.h"

typedef struct piece {
    const uint8_t *bytes;
    size_t size;
} piece;

static lzgif_status gather(lzg_container *container, size_t wanted, piece *input) {
    return lzg_stream_gather(&container->stream, &container->framed, wanted, &input->bytes,
                             &input->size);
}

/* The part stays in the buffer, followed by zeros, though the next one starts afresh. */
static lzgif_status gather_checked(lzg_container *container, size_t size, piece *input) {
    lzg_buffer *framed = &container->framed;
    const lzgif_status status = gather(container, size + CONTAINER_FIELD, input);
    if (status != LZGIF_OK) {
        return status;
    }
    if (lzg_crc32(&container->crc_table, 0, framed->bytes, size) !=
        load_le32(framed->bytes + size)) {
        container->stream.offset -= framed->size;
        return LZGIF_ERROR_CHECKSUM;
    }
    if (!lzg_buffer_reserve(framed, CONTAINER_MARGIN)) {
        return LZGIF_ERROR_MEMORY;
    }
    memset(framed->bytes + size, 0, CONTAINER_MARGIN);
    framed->size = 0;
    return LZGIF_OK;
}

static lzgif_status read_header(lzg_container *container, piece *input) {
    const lzg_buffer *header = &container->framed;
    lzgif_status status = gather(container, CONTAINER_PARAMETERS_AT, input);
    if (status != LZGIF_OK) {
        return status;
    }
    if (memcmp(header->bytes, container->method->magic, CONTAINER_MAGIC_SIZE) != 0) {
        return LZGIF_ERROR_WRONG_FORMAT;
    }
    if (header->bytes[CONTAINER_MAGIC_SIZE] != CONTAINER_VERSION) {
        return header->bytes[CONTAINER_MAGIC_SIZE] == 0 ? LZGIF_ERROR_CORRUPT : LZGIF_ERROR_VERSION;
    }
    status = gather_checked(container, CONTAINER_HEADER_SIZE, input);
    if (status != LZGIF_OK) {
        return status;
    }
    for (size_t i = 0; i < CONTAINER_PARAMETERS; i++) {
        container->parameters[i] =
            load_le32(header->bytes + CONTAINER_PARAMETERS_AT + i * CONTAINER_FIELD);
    }
    container->has_header = true;
    return container->method->start(container, container->parameters);
}

static lzgif_status check_totals(const lzg_container *container, const uint8_t *totals) {
    const bool is_equal = load_le64(totals) == container->length &&
                          load_le32(totals + sizeof container->length) == container->crc;
    return is_equal ? LZGIF_FINISHED : LZGIF_ERROR_CHECKSUM;
}

static lzgif_status unpack_block(lzg_container *container, const uint8_t *payload,
                                 size_t payload_size, size_t size) {
    lzg_buffer *history = &container->history.bytes;
    if (!lzg_history_make_room(&container->history, size)) {
        return LZGIF_ERROR_MEMORY;
    }
    const lzg_block block = {history->bytes, history->size, history->size + size};
    if (payload_size == size) {
        memcpy(block.history + block.start, payload, size);
        if (container->method->skip != NULL) {
            container->method->skip(container);
        }
    } else if (!container->method->unpack(container, payload, payload_size, block)) {
        return LZGIF_ERROR_BAD_CODE;
    }
    history->size = block.end;
    lzg_container_count(container, block);
    return lzg_outlet_write(&container->stream.outlet, block.history + block.start, size);
}

static lzgif_status read_block(lzg_container *container, piece *input) {
    lzgif_status status = gather(container, BLOCK_HEAD_SIZE, input);
    if (status != LZGIF_OK) {
        return status;
    }
    const uint32_t size = load_le32(container->framed.bytes);
    const uint32_t payload_size = load_le32(container->framed.bytes + CONTAINER_FIELD);
    if (size == 0 ? payload_size != CONTAINER_TOTALS_SIZE
                  : size > CONTAINER_BLOCK || payload_size > size) {
        return LZGIF_ERROR_CORRUPT;
    }
    status = gather_checked(container, BLOCK_HEAD_SIZE + payload_size, input);
    if (status != LZGIF_OK) {
        return status;
    }
    const uint8_t *payload = container->framed.bytes + BLOCK_HEAD_SIZE;
    return size == 0 ? check_totals(container, payload)
                     : unpack_block(container, payload, payload_size, size);
}

lzgif_status lzg_container_read(void *container, const uint8_t *bytes, size_t size) {
    lzg_container *own = container;
    piece input = {bytes, size};
    lzgif_status status = own->has_header ? LZGIF_OK : read_header(own, &input);
    while (status == LZGIF_OK) {
        status = read_block(own, &input);
    }
    return status;
}

/* A container that is whole has finished the stream before this is called. */
lzgif_status lzg_container_read_end(void *container) {
    (void)container;
    return LZGIF_ERROR_TRUNCATED;
}
