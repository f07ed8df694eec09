/* Converts pixels to sRGB from the colour space that their file describes. */
#ifndef TOOLS_INPUT_PICTURE_PROFILE_H
#define TOOLS_INPUT_PICTURE_PROFILE_H

#include "support/memory.h"

/* It starts zeroed, and keeps its last transform, since a series of frames shares one. */
typedef struct color_converter {
    byte_list description; /* what the transform was made from */
    void *transform;       /* null if there is nothing to do */
} color_converter;

/* A PNG's gAMA and cHRM: white, red, green and blue as x and y. Zeros stand for sRGB's. */
typedef struct color_primaries {
    double gamma;
    double points[4][2];
} color_primaries;

/* A profile that cannot be used gets a warning, and the pixels stay as they are. */
void convert_from_profile(color_converter *converter, const char *name, const uint8_t *profile,
                          size_t profile_size, uint8_t *rgba, size_t count);
void convert_from_primaries(color_converter *converter, const color_primaries *primaries,
                            uint8_t *rgba, size_t count);

/* From four bytes a pixel in which 0 is full ink, to opaque RGBA in place. False if the profile
 * cannot be used. */
bool convert_from_cmyk(const uint8_t *profile, size_t profile_size, uint8_t *pixels, size_t count);

void free_converter(color_converter *converter);

#endif
