/* What stb_image leaves undone for a JPEG: its orientation and its colour profile. */
#ifndef TOOLS_INPUT_JPEG_H
#define TOOLS_INPUT_JPEG_H

#include "support/memory.h"

typedef struct jpeg_notes {
    uint32_t orientation; /* as in EXIF; 0 for none */
    byte_list profile;
    size_t inks_offset;  /* of the frame header's four components, or 0 */
    size_t adobe_offset; /* of the byte that says how those are stored, or 0 */
} jpeg_notes;

/* The caller frees the profile's bytes. */
jpeg_notes read_jpeg_notes(const byte_list *file);

/* Returns the picture turned upright, having freed the old one, and swaps its sides if need be. */
uint8_t *turn_upright(uint8_t *rgba, uint32_t *width, uint32_t *height, uint32_t orientation);

#endif
