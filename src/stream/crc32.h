/* The CRC-32 of gzip and PNG. */
#ifndef LZG_STREAM_CRC32_H
#define LZG_STREAM_CRC32_H

#include <stddef.h>
#include <stdint.h>

enum { CRC_STEP = 16 };

/* Row n holds the remainder of a byte that is followed by n zero bytes. */
typedef struct lzg_crc_table {
    uint32_t rows[CRC_STEP][256];
} lzg_crc_table;

void lzg_crc_table_fill(lzg_crc_table *table);

/* `crc` is that of the bytes before, or 0. */
uint32_t lzg_crc32(const lzg_crc_table *table, uint32_t crc, const uint8_t *bytes, size_t size);

#endif
