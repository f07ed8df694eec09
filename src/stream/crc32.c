/* A CRC is linear, so the bytes of a step can be looked up side by side and added. */
#include "stream/crc32.h"

#include "base/bytes.h"

#define REVERSED_POLYNOMIAL UINT32_C(0xEDB88320)

static uint32_t add_byte(const lzg_crc_table *table, uint32_t remainder, uint8_t byte) {
    return remainder >> 8 ^ table->rows[0][low_u8(remainder ^ byte)];
}

void lzg_crc_table_fill(lzg_crc_table *table) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (size_t bit = 0; bit < 8; bit++) {
            remainder = remainder >> 1 ^ (remainder % 2 * REVERSED_POLYNOMIAL);
        }
        table->rows[0][byte] = remainder;
    }
    for (size_t row = 1; row < CRC_STEP; row++) {
        for (size_t byte = 0; byte < 256; byte++) {
            table->rows[row][byte] = add_byte(table, table->rows[row - 1][byte], 0);
        }
    }
}

uint32_t lzg_crc32(const lzg_crc_table *table, uint32_t crc, const uint8_t *bytes, size_t size) {
    uint32_t remainder = ~crc;
    size_t done = 0;
    for (; done + CRC_STEP <= size; done += CRC_STEP) {
        const uint32_t head = load_le32(bytes + done) ^ remainder;
        remainder = 0;
#pragma GCC unroll 16
        for (size_t i = CRC_STEP; i-- > 0;) {
            const uint8_t byte = i < sizeof head ? low_u8(head >> (8 * i)) : bytes[done + i];
            remainder ^= table->rows[CRC_STEP - 1 - i][byte];
        }
    }
    for (; done < size; done++) {
        remainder = add_byte(table, remainder, bytes[done]);
    }
    return ~remainder;
}
