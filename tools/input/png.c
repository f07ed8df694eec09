/* PNG of every colour type and depth, through libpng. */
#include "input/png.h"

#include "support/png_chunks.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

typedef struct png_reading {
    const byte_list *file;
    size_t offset;
    const char *name;
    bool warns;
    source_context *context;
    png_picture *picture;
} png_reading;

static void on_error(png_structp png, png_const_charp message) {
    const png_reading *reading = png_get_error_ptr(png);
    report_error(reading->name, "damaged PNG: %s", message);
    png_longjmp(png, 1);
}

/* Of libpng's warnings, only those about a named chunk stand alone; the rest precede an error. */
static void on_warning(png_structp png, png_const_charp message) {
    const png_reading *reading = png_get_error_ptr(png);
    if (reading->warns && strcspn(message, ": ") == 4 && message[4] == ':') {
        report_warning(reading->name, "ignoring a fault in the PNG: %s", message);
    }
}

static void on_read(png_structp png, png_bytep bytes, size_t size) {
    png_reading *reading = png_get_io_ptr(png);
    if (size > reading->file->size - reading->offset) {
        png_error(png, "the file is cut short");
    }
    memcpy(bytes, reading->file->bytes + reading->offset, size);
    reading->offset += size;
}

static void convert_colors(png_structp png, png_infop info, const png_reading *reading) {
    const png_picture *picture = reading->picture;
    const size_t count = (size_t)picture->width * picture->height;
    color_converter *converter = &reading->context->colors;
    png_charp profile_name = NULL;
    png_bytep profile = NULL;
    png_uint_32 size = 0;
    int compression = 0;
    if (png_get_iCCP(png, info, &profile_name, &compression, &profile, &size) != 0) {
        convert_from_profile(converter, reading->name, profile, size, picture->rgba, count);
    } else if (png_get_valid(png, info, PNG_INFO_sRGB) == 0) {
        color_primaries primaries = {0};
        double(*at)[2] = primaries.points;
        png_get_gAMA(png, info, &primaries.gamma);
        png_get_cHRM(png, info, &at[0][0], &at[0][1], &at[1][0], &at[1][1], &at[2][0], &at[2][1],
                     &at[3][0], &at[3][1]);
        convert_from_primaries(converter, &primaries, picture->rgba, count);
    }
}

static bool read_pixels(png_structp png, png_infop info, const png_reading *reading) {
    png_picture *picture = reading->picture;
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png_read_info(png, info);
    picture->width = png_get_image_width(png, info);
    picture->height = png_get_image_height(png, info);
    if (!is_within_limits(reading->context, reading->name, picture->width, picture->height)) {
        return false;
    }
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    const size_t stride = (size_t)picture->width * RGBA_SIZE;
    picture->rgba = reallocate(NULL, picture->height, stride);
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < picture->height; y++) {
            png_read_row(png, picture->rgba + y * stride, NULL);
        }
    }
    png_read_end(png, NULL);
    if (!reading->context->asked->ignore_profile) {
        convert_colors(png, info, reading);
    }
    return true;
}

/* libpng's errors come back here, so nothing that changes may live in this function. */
static bool try_reading(png_structp png, png_infop info, const png_reading *reading) {
    if (setjmp(png_jmpbuf(png)) != 0) {
        return false;
    }
    return read_pixels(png, info, reading);
}

bool decode_png(const byte_list *file, const char *name, bool warns, source_context *context,
                png_picture *picture) {
    png_reading reading = {file, 0, name, warns, context, picture};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reading, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    *picture = (png_picture){0};
    png_set_read_fn(png, &reading, on_read);
    const bool is_read = info != NULL ? try_reading(png, info, &reading)
                                      : fail_with_status(name, LZGIF_ERROR_MEMORY);
    png_destroy_read_struct(&png, &info, NULL);
    if (!is_read) {
        free(picture->rgba);
        picture->rgba = NULL;
    }
    return is_read;
}

/* The header's name also gives away a file whose signature is damaged. */
static bool probe_png(const input_file *input) {
    return input_starts_with(input, PNG_SIGNATURE, 4) || memcmp(input->head + 12, "IHDR", 4) == 0;
}

static bool open_png(input_file *input, source_context *context, frame_stream *stream) {
    byte_list file = {0};
    png_picture picture;
    bool is_open = input_read_all(input, &file);
    if (is_open && is_animated_png(&file)) {
        return open_apng(&file, input->name, context, stream);
    }
    is_open = is_open && decode_png(&file, input->name, true, context, &picture);
    if (is_open) {
        *stream = stream_of_still(picture.rgba, picture.width, picture.height);
    }
    free(file.bytes);
    return is_open;
}

const source_format PNG_SOURCE = {probe_png, open_png, true};
