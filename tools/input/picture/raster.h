/* Pixels as a file stores them, and the one way in which every format's become an upright sRGB
 * frame. */
#ifndef TOOLS_INPUT_PICTURE_RASTER_H
#define TOOLS_INPUT_PICTURE_RASTER_H

#include "input/source_kit.h"

typedef enum raster_form {
    RASTER_RGBA,
    RASTER_DEEP, /* RGBA of two bytes a sample, the high one first; only with HDR's codes */
    RASTER_INKS  /* CMYK, in which 0 is full ink */
} raster_form;

/* It starts zeroed, and its owner frees the pixels. */
typedef struct raster {
    byte_list pixels;
    uint32_t width;
    uint32_t height;
    raster_form form;
} raster;

/* What a file says of its pixels. Of the three descriptions of colour, the first that is there
 * counts. It starts zeroed, and its owner frees the profile. */
typedef struct raster_tags {
    color_codes codes;
    byte_list profile;
    color_primaries primaries;
    uint32_t orientation; /* as in EXIF; 0 for none */
    bool is_lossy;
} raster_tags;

/* Returns room for the pixels, whose number has been checked against the limits. */
uint8_t *start_raster(raster *stored, uint32_t width, uint32_t height, raster_form form);

/* The data may begin with JPEG's "Exif" prefix. 0 if it names none. */
uint32_t exif_orientation(const uint8_t *exif, size_t size);

/* Converts the pixels in place. The frame is not timed. */
frame show_raster(raster *stored, const raster_tags *tags, const char *name,
                  source_context *context);

/* If the raster `is_read`, makes a stream of that one still. Either way it takes over the pixels
 * and the profile. Returns `is_read`. */
bool open_still(bool is_read, raster *stored, raster_tags *tags, const char *name,
                source_context *context, frame_stream *stream);

#endif
