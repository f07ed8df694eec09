#include "input/picture/raster.h"

#include "support/tiff_directory.h"

#include <stdlib.h>
#include <string.h>

enum { TAG_ORIENTATION = 0x0112, EXIF_PREFIX_SIZE = 6, BLACK_INK = 3 };

uint8_t *start_raster(raster *stored, uint32_t width, uint32_t height, raster_form form) {
    stored->width = width;
    stored->height = height;
    stored->form = form;
    stored->pixels.size = 0;
    return list_extend(&stored->pixels,
                       (size_t)width * height * RGBA_SIZE * (form == RASTER_DEEP ? 2 : 1));
}

uint32_t exif_orientation(const uint8_t *exif, size_t size) {
    const size_t prefix =
        size >= EXIF_PREFIX_SIZE && memcmp(exif, "Exif", 4) == 0 ? EXIF_PREFIX_SIZE : 0;
    return tiff_value(first_tiff_directory(exif + prefix, size - prefix), TAG_ORIENTATION, 0);
}

/* Without a profile, each ink is taken to block its own third of the light. */
static void mix_inks(uint8_t *pixels, size_t count) {
    for (uint8_t *pixel = pixels; pixel < pixels + count * RGBA_SIZE; pixel += RGBA_SIZE) {
        for (size_t k = 0; k < BLACK_INK; k++) {
            pixel[k] = ((uint32_t)(pixel[k] * pixel[BLACK_INK] + 127) / 255) & 0xFFU;
        }
        pixel[ALPHA] = UINT8_MAX;
    }
}

static void convert_colors(raster *stored, const raster_tags *tags, const char *name,
                           source_context *context) {
    uint8_t *pixels = stored->pixels.bytes;
    const size_t count = (size_t)stored->width * stored->height;
    const byte_list *profile = &tags->profile;
    if (stored->form == RASTER_INKS) {
        if (!convert_from_cmyk(profile->bytes, profile->size, pixels, count)) {
            mix_inks(pixels, count);
        }
    } else if (stored->form == RASTER_DEEP || tags->codes.primaries != 0 ||
               tags->codes.transfer != 0) {
        convert_from_cicp(&context->cicp, tags->codes, stored->form == RASTER_DEEP ? 2 : 1, pixels,
                          count);
    } else if (profile->size > 0) {
        convert_from_profile(&context->colors, name, profile->bytes, profile->size, pixels, count);
    } else {
        convert_from_primaries(&context->colors, &tags->primaries, pixels, count);
    }
}

static void turn_upright(raster *stored, uint32_t orientation) {
    const bool transposes = orientation >= 5;
    const bool mirrors_columns = orientation == 2 || orientation == 3 || orientation >= 7;
    const bool mirrors_rows =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    const uint32_t columns = stored->width;
    const uint32_t rows = stored->height;
    raster turned = {0};
    uint8_t *upright = start_raster(&turned, transposes ? rows : columns,
                                    transposes ? columns : rows, RASTER_RGBA);
    const uint8_t *pixel = stored->pixels.bytes;
    for (size_t y = 0; y < rows; y++) {
        for (size_t x = 0; x < columns; x++, pixel += RGBA_SIZE) {
            const size_t column = mirrors_columns ? columns - 1 - x : x;
            const size_t row = mirrors_rows ? rows - 1 - y : y;
            const size_t place = transposes ? column * rows + row : row * columns + column;
            memcpy(upright + place * RGBA_SIZE, pixel, RGBA_SIZE);
        }
    }
    free(stored->pixels.bytes);
    *stored = turned;
}

frame show_raster(raster *stored, const raster_tags *tags, const char *name,
                  source_context *context) {
    static const raster_tags UNTAGGED = {0};
    convert_colors(stored, context->options.ignore_profile ? &UNTAGGED : tags, name, context);
    if (tags->orientation >= 2 && tags->orientation <= 8) {
        turn_upright(stored, tags->orientation);
    }
    return (frame){.rgba = stored->pixels.bytes,
                   .width = stored->width,
                   .height = stored->height,
                   .is_lossy = tags->is_lossy};
}

typedef struct still {
    uint8_t *rgba;
    frame picture; /* it has no pixels once it has been read */
} still;

static read_result read_still(void *state, frame *next) {
    still *source = state;
    *next = source->picture;
    source->picture.rgba = NULL;
    return next->rgba != NULL ? READ_FRAME : READ_END;
}

static void close_still(void *state) {
    still *source = state;
    free(source->rgba);
    free(source);
}

bool open_still(bool is_read, raster *stored, raster_tags *tags, const char *name,
                source_context *context, frame_stream *stream) {
    if (is_read) {
        still *source = allocate_zeroed(1, sizeof *source);
        source->picture = show_raster(stored, tags, name, context);
        source->rgba = stored->pixels.bytes;
        *stream = (frame_stream){read_still, close_still, source};
    } else {
        free(stored->pixels.bytes);
    }
    free(tags->profile.bytes);
    return is_read;
}
