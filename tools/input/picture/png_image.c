#include "input/picture/png_image.h"

#include "support/png_chunks.h"

#include <png.h>
#include <string.h>

enum { CICP_SIZE = 4, CICP_FULL_RANGE_AT = 3 };

typedef struct png_reading {
    const png_file *file;
    size_t offset;
    const char *name;
    const source_context *context;
    raster *stored;
    raster_tags *tags;
} png_reading;

static void on_error(png_structp png, png_const_charp message) {
    const png_reading *reading = png_get_error_ptr(png);
    if (!blames_memory(reading->name)) {
        report_error(reading->name, "damaged PNG: %s%s", message,
                     reading->file->was_cut ? "; the file is cut short" : "");
    }
    png_longjmp(png, 1);
}

/* Of libpng's warnings, only those about a named chunk stand alone; the rest precede an error. */
static void on_warning(png_structp png, png_const_charp message) {
    const png_reading *reading = png_get_error_ptr(png);
    if (reading->tags != NULL && !reading->file->was_cut && strcspn(message, ": ") == 4 &&
        message[4] == ':') {
        report_warning(reading->name, "ignoring a fault in the PNG: %s", message);
    }
}

static void on_read(png_structp png, png_bytep bytes, size_t size) {
    png_reading *reading = png_get_io_ptr(png);
    if (size > reading->file->bytes.size - reading->offset) {
        png_error(png, "a chunk reaches past the end");
    }
    memcpy(bytes, reading->file->bytes.bytes + reading->offset, size);
    reading->offset += size;
}

static void read_colors(png_structp png, png_infop info, raster_tags *tags) {
    png_charp profile_name = NULL;
    png_bytep profile = NULL;
    png_uint_32 size = 0;
    int compression = 0;
    if (png_get_iCCP(png, info, &profile_name, &compression, &profile, &size) != 0) {
        list_append(&tags->profile, profile, size);
    } else if (png_get_valid(png, info, PNG_INFO_sRGB) == 0) {
        double(*at)[2] = tags->primaries.points;
        png_get_gAMA(png, info, &tags->primaries.gamma);
        png_get_cHRM(png, info, &at[0][0], &at[0][1], &at[1][0], &at[1][1], &at[2][0], &at[2][1],
                     &at[3][0], &at[3][1]);
    }
}

static bool read_pixels(png_structp png, png_infop info, const png_reading *reading) {
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png_read_info(png, info);
    const uint32_t width = png_get_image_width(png, info);
    const uint32_t height = png_get_image_height(png, info);
    if (!is_within_limits(reading->context, reading->name, width, height)) {
        return false;
    }
    const bool is_deep =
        reading->tags != NULL && is_hdr(reading->tags->codes) && png_get_bit_depth(png, info) == 16;
    png_set_expand(png);
    if (!is_deep) {
        png_set_scale_16(png);
    }
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    uint8_t *pixels =
        start_raster(reading->stored, width, height, is_deep ? RASTER_DEEP : RASTER_RGBA);
    const size_t stride = reading->stored->pixels.size / height;
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < height; y++) {
            png_read_row(png, pixels + y * stride, NULL);
        }
    }
    png_read_end(png, NULL);
    if (reading->tags != NULL) {
        read_colors(png, info, reading->tags);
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

bool decode_png(const png_file *file, const char *name, const source_context *context,
                raster *stored, raster_tags *tags) {
    png_reading reading = {file, 0, name, context, stored, tags};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reading, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &reading, on_read);
    const bool is_read = info != NULL ? try_reading(png, info, &reading)
                                      : fail_with_status(name, LZGIF_ERROR_MEMORY);
    png_destroy_read_struct(&png, &info, NULL);
    return is_read;
}

/* As in browsers, a cICP of narrow range gives way to the other chunks. */
void read_png_tags(const png_file *file, raster_tags *tags) {
    png_chunk chunk;
    for (size_t offset = PNG_SIGNATURE_SIZE; next_chunk(&file->bytes, &offset, &chunk);) {
        if (chunk_is(&chunk, "eXIf") && chunk_is_intact(&chunk)) {
            tags->orientation = exif_orientation(chunk.data, chunk.size);
        } else if (chunk_is(&chunk, "cICP") && chunk.size == CICP_SIZE && chunk_is_intact(&chunk) &&
                   chunk.data[CICP_FULL_RANGE_AT] == 1) {
            tags->codes = (color_codes){chunk.data[0], chunk.data[1]};
        }
    }
}

bool check_png_end(const png_file *file, const char *name, source_context *context) {
    return !file->was_cut || report_damage(context, name, "the PNG lacks its end");
}
