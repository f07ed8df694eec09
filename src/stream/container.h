/* The container of LZ77 and LZ78, which docs/formats.md lays out. It cuts the data into blocks and
 * guards every byte with a checksum; a method packs and unpacks the tokens of a block. */
#ifndef LZG_STREAM_CONTAINER_H
#define LZG_STREAM_CONTAINER_H

#include "stream/crc32.h"
#include "stream/stream.h"

enum {
    CONTAINER_VERSION = 1,
    CONTAINER_MAGIC_SIZE = 4,
    CONTAINER_PARAMETERS = 2,
    CONTAINER_FIELD = 4,
    CONTAINER_PARAMETERS_AT = CONTAINER_MAGIC_SIZE + 1,
    CONTAINER_HEADER_SIZE = CONTAINER_PARAMETERS_AT + CONTAINER_PARAMETERS * CONTAINER_FIELD,
    /* Its size unpacked, then as stored. */
    BLOCK_HEAD_SIZE = 2 * CONTAINER_FIELD,
    /* The length and the CRC-32 of all data, which are the payload of the last block. */
    CONTAINER_TOTALS_SIZE = 12,
    /* The most data in a block. With its tokens it stays in the second-level cache. */
    CONTAINER_BLOCK = 1 << 17,
    /* What a method may read or write past the end of a block's data or payload. */
    CONTAINER_MARGIN = 64
};

/* The data so far: a block, after as much of the earlier ones as a method may refer to. */
typedef struct lzg_history {
    lzg_buffer bytes;
    size_t reach;
} lzg_history;

/* Makes room for `size` more bytes and the margin. False if out of memory. */
bool lzg_history_make_room(lzg_history *history, size_t size);

/* The block is history[start..end). */
typedef struct lzg_block {
    uint8_t *history;
    size_t start;
    size_t end;
} lzg_block;

/* The functions get the method's whole state, which begins with its lzg_container. */
typedef struct lzg_method {
    const char *magic;
    /* Encoder: fills `payload`, which has room for three times the block and the margin, and
     * returns its size. If that is no less than the block's, the block is stored as it is. */
    size_t (*pack)(void *state, lzg_block block, uint8_t *payload);
    /* Decoder: gets ready, or returns an error. */
    lzgif_status (*start)(void *state, const uint32_t parameters[CONTAINER_PARAMETERS]);
    /* Decoder: fills the block, or returns false. */
    bool (*unpack)(void *state, const uint8_t *payload, size_t size, lzg_block block);
    /* Both: a block was stored. May be null. */
    void (*skip)(void *state);
} lzg_method;

typedef struct lzg_container {
    lzgif_stream stream;
    const lzg_method *method;
    uint32_t parameters[CONTAINER_PARAMETERS];
    lzg_history history;
    size_t block_start; /* encoder: of the block that is being gathered */
    lzg_buffer framed;  /* the header or a block, with its checksum */
    bool has_header;
    uint64_t length;
    uint32_t crc;
    lzg_crc_table crc_table;
} lzg_container;

void lzg_container_start(lzg_container *container, const lzg_method *method);
void lzg_container_release(lzg_container *container);

/* Counts a block's data into the totals. */
void lzg_container_count(lzg_container *container, lzg_block block);

/* For a lzg_stream_kind. */
lzgif_status lzg_container_write(void *container, const uint8_t *bytes, size_t size);
lzgif_status lzg_container_write_end(void *container);
lzgif_status lzg_container_read(void *container, const uint8_t *bytes, size_t size);
lzgif_status lzg_container_read_end(void *container);

#endif
