/* Converts pixels to sRGB from a colour space that is named by ITU-T H.273's code points, as in
 * video, HEIF and PNG's cICP. */
#ifndef TOOLS_INPUT_PICTURE_CICP_H
#define TOOLS_INPUT_PICTURE_CICP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PRIMARIES_709 = 1, PRIMARIES_2020 = 9, PRIMARIES_DCI_P3 = 11, PRIMARIES_DISPLAY_P3 = 12 };
enum { TRANSFER_LINEAR = 8, TRANSFER_PQ = 16, TRANSFER_HLG = 18 };

/* Any code but those above is taken for sRGB's, and 0 means that the file names none. */
typedef struct color_codes {
    uint32_t primaries;
    uint32_t transfer;
} color_codes;

/* Made on first use and kept, since a series of frames shares them. The owner frees them. */
typedef struct cicp_tables cicp_tables;

static inline bool is_hdr(color_codes codes) {
    return codes.transfer == TRANSFER_PQ || codes.transfer == TRANSFER_HLG;
}

/* From RGBA with samples of 1 or 2 bytes, the high byte first, to samples of 1 byte in place. */
void convert_from_cicp(cicp_tables **tables, color_codes codes, size_t sample_size, uint8_t *pixels,
                       size_t count);

#endif
