/* Rows are not filtered: a GIF's pixels repeat exactly, and differences would hide that. */
#include "output/png.h"

#include "support/png_chunks.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { TYPE_RGB = 2, TYPE_INDEXED = 3, TYPE_RGBA = 6 };

enum {
    PALETTE_SLOT_BITS = 11,
    /* Indexes are dense, so a quick search does nearly as well on them as a thorough one. */
    INDEXED_LEVEL = 2,
    DIRECT_LEVEL = 5
};

typedef struct palette {
    uint32_t colors[LZGIF_MAX_COLORS];
    size_t count;
    uint16_t slots[1 << PALETTE_SLOT_BITS]; /* index + 1, or 0 */
} palette;

/* Returns LZGIF_MAX_COLORS if the colour is new and there is no room. */
static size_t index_in(palette *table, uint32_t color) {
    for (size_t slot = (color * 0x9E3779B1U) >> (32 - PALETTE_SLOT_BITS);; slot++) {
        uint16_t *entry = &table->slots[slot % (1U << PALETTE_SLOT_BITS)];
        if (*entry == 0 && table->count < LZGIF_MAX_COLORS) {
            table->colors[table->count++] = color;
            *entry = table->count & UINT16_MAX;
        }
        if (*entry == 0 || table->colors[*entry - 1] == color) {
            return *entry == 0 ? LZGIF_MAX_COLORS : *entry - 1U;
        }
    }
}

/* Each row starts with its filter's number, 0. False if there are too many colours. */
static bool index_rows(const frame *picture, palette *table, uint8_t *rows) {
    const uint8_t *rgba = picture->rgba;
    for (size_t y = 0; y < picture->height; y++) {
        *rows++ = 0;
        for (size_t x = 0; x < picture->width; x++, rgba += RGBA_SIZE) {
            uint32_t color = 0;
            memcpy(&color, rgba, sizeof color);
            const size_t index = index_in(table, color);
            if (index == LZGIF_MAX_COLORS) {
                return false;
            }
            *rows++ = index & 0xFFU;
        }
    }
    return true;
}

/* Returns the size of the rows. */
static size_t copy_rows(const frame *picture, size_t channels, uint8_t *rows) {
    const uint8_t *rgba = picture->rgba;
    size_t size = 0;
    for (size_t y = 0; y < picture->height; y++) {
        rows[size++] = 0;
        for (size_t x = 0; x < picture->width; x++, rgba += RGBA_SIZE, size += channels) {
            memcpy(rows + size, rgba, RGBA_SIZE);
        }
    }
    return size;
}

static bool is_opaque(const frame *picture) {
    uint8_t alpha = UINT8_MAX;
    for (size_t i = ALPHA; i < frame_size(picture); i += RGBA_SIZE) {
        alpha &= picture->rgba[i];
    }
    return alpha == UINT8_MAX;
}

static void append_header(byte_list *file, uint32_t width, uint32_t height, uint8_t type) {
    uint8_t header[PNG_HEADER_SIZE] = {[8] = 8, [9] = type};
    store_be32(header, width);
    store_be32(header + 4, height);
    list_append(file, PNG_SIGNATURE, PNG_SIGNATURE_SIZE);
    append_chunk(file, "IHDR", header, sizeof header);
}

static void append_palette(byte_list *file, const palette *table) {
    uint8_t rgb[3 * LZGIF_MAX_COLORS];
    uint8_t alphas[LZGIF_MAX_COLORS];
    size_t alpha_count = 0;
    for (size_t i = 0; i < table->count; i++) {
        uint8_t rgba[RGBA_SIZE];
        memcpy(rgba, &table->colors[i], RGBA_SIZE);
        memcpy(rgb + 3 * i, rgba, 3);
        alphas[i] = rgba[ALPHA];
        alpha_count = alphas[i] < UINT8_MAX ? i + 1 : alpha_count;
    }
    append_chunk(file, "PLTE", rgb, 3 * table->count);
    if (alpha_count > 0) {
        append_chunk(file, "tRNS", alphas, alpha_count);
    }
}

/* With a sequence number, which is never 0 for pixels, the chunk is an APNG frame's. */
static void append_pixels(byte_list *file, const uint8_t *rows, size_t size, int level,
                          uint64_t sequence) {
    const size_t skipped = sequence > 0 ? 4 : 0;
    /* zlib counts in longs, which on Windows have 32 bits. */
    if (size > ULONG_MAX / 2) {
        exit_without_memory();
    }
    const uLong row_bytes = size & ULONG_MAX;
    uLongf packed_size = compressBound(row_bytes);
    uint8_t *data = reallocate(NULL, 4 + packed_size, 1);
    store_be32(data, sequence);
    if (compress2(data + skipped, &packed_size, rows, row_bytes, level) != Z_OK) {
        exit_without_memory();
    }
    append_chunk(file, sequence > 0 ? "fdAT" : "IDAT", data, skipped + packed_size);
    free(data);
}

static uint8_t *allocate_rows(const frame *picture) {
    return reallocate(NULL, frame_size(picture) + picture->height, 1);
}

void append_png(byte_list *file, const frame *picture) {
    uint8_t *rows = allocate_rows(picture);
    palette table = {0};
    if (index_rows(picture, &table, rows)) {
        append_header(file, picture->width, picture->height, TYPE_INDEXED);
        append_palette(file, &table);
        append_pixels(file, rows, (1 + (size_t)picture->width) * picture->height, INDEXED_LEVEL, 0);
    } else {
        const bool has_alpha = !is_opaque(picture);
        append_header(file, picture->width, picture->height, has_alpha ? TYPE_RGBA : TYPE_RGB);
        append_pixels(file, rows, copy_rows(picture, has_alpha ? RGBA_SIZE : 3, rows), DIRECT_LEVEL,
                      0);
    }
    append_chunk(file, "IEND", NULL, 0);
    free(rows);
}

void append_apng_opening(byte_list *file, uint32_t width, uint32_t height, uint64_t frame_count,
                         uint32_t plays) {
    uint8_t control[8];
    store_be32(control, frame_count);
    store_be32(control + 4, plays == LZGIF_PLAY_FOREVER ? 0 : plays);
    append_header(file, width, height, TYPE_RGBA);
    append_chunk(file, "acTL", control, sizeof control);
}

void append_apng_closing(byte_list *file) {
    append_chunk(file, "IEND", NULL, 0);
}

/* 16 bits over 16 bits: hundredths as in GIF, unless an edit has made the time finer or longer. */
static uint64_t delay_fraction(double seconds) {
    const double milliseconds = round(1000 * seconds);
    const uint32_t unit = fmod(milliseconds, 10) != 0 && milliseconds <= UINT16_MAX ? 1000
                          : milliseconds <= 10 * UINT16_MAX                         ? 100
                                                                                    : 1;
    return (uint64_t)fmin(round(unit * seconds), UINT16_MAX) << 16 | unit;
}

/* The first frame's pixels take no sequence number. */
void append_apng_frame(byte_list *file, const frame *part, uint32_t x, uint32_t y,
                       uint64_t number) {
    const uint64_t fields[] = {number > 0 ? 2 * number - 1 : 0, part->width, part->height, x, y,
                               delay_fraction(part->seconds)};
    uint8_t control[APNG_CONTROL_SIZE] = {0};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        store_be32(control + 4 * i, fields[i]);
    }
    append_chunk(file, "fcTL", control, sizeof control);
    uint8_t *rows = allocate_rows(part);
    append_pixels(file, rows, copy_rows(part, RGBA_SIZE, rows), DIRECT_LEVEL, 2 * number);
    free(rows);
}
