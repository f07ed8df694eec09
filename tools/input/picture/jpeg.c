/* JPEG, through libjpeg-turbo. */
#include "input/picture/jpeg_file.h"

#ifdef HAVE_LIBJPEG
#include <jpeglib.h>
#endif

/* Other libjpegs cannot write RGBA. */
#ifdef JCS_ALPHA_EXTENSIONS

#include <jerror.h>
#include <setjmp.h>

#define FUNCTIONS(X)                                                                               \
    X(jpeg_std_error)                                                                              \
    X(jpeg_CreateDecompress)                                                                       \
    X(jpeg_mem_src)                                                                                \
    X(jpeg_read_header)                                                                            \
    X(jpeg_start_decompress)                                                                       \
    X(jpeg_read_scanlines)                                                                         \
    X(jpeg_destroy_decompress)

static struct { FUNCTIONS(API_FIELD) } api;

static shared_library library = {"libjpeg-turbo",
                                 "install it (Debian: libjpeg62-turbo)",
                                 {JPEG_LIB_VERSION == 62   ? "libjpeg.so.62"
                                  : JPEG_LIB_VERSION == 70 ? "libjpeg.so.7"
                                                           : "libjpeg.so.8"},
                                 .functions = (const library_function[]){FUNCTIONS(API_ENTRY){0}}};

/* Each scan of a progressive file costs a pass over the picture. Encoders write about ten. */
enum { MAX_SCANS = 256 };

typedef struct jpeg_reading {
    struct jpeg_decompress_struct decoder;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    char fault[JMSG_LENGTH_MAX]; /* the error, or else the first loss */
} jpeg_reading;

static void on_error(j_common_ptr decoder) {
    jpeg_reading *reading = decoder->client_data;
    decoder->err->format_message(decoder, reading->fault);
    longjmp(reading->escape, 1);
}

/* Its other warnings, as of stray bytes, cost no pixel. */
static void on_message(j_common_ptr decoder, int level) {
    jpeg_reading *reading = decoder->client_data;
    const int code = decoder->err->msg_code;
    if (level < 0 && reading->fault[0] == '\0' &&
        (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC)) {
        decoder->err->format_message(decoder, reading->fault);
    }
}

static void on_progress(j_common_ptr decoder) {
    jpeg_reading *reading = decoder->client_data;
    if (reading->decoder.input_scan_number > MAX_SCANS) {
        snprintf(reading->fault, sizeof reading->fault, "it has over %d scans", MAX_SCANS);
        longjmp(reading->escape, 1);
    }
}

static bool read_pixels(jpeg_reading *reading, const jpeg_file *file, const char *name,
                        const source_context *context, raster *stored) {
    j_decompress_ptr decoder = &reading->decoder;
    api.jpeg_CreateDecompress(decoder, JPEG_LIB_VERSION, sizeof *decoder);
    decoder->progress = &reading->progress;
    api.jpeg_mem_src(decoder, file->bytes.bytes, file->bytes.size);
    api.jpeg_read_header(decoder, TRUE);
    if (!is_within_limits(context, name, decoder->image_width, decoder->image_height)) {
        return false;
    }
    const bool has_inks = decoder->out_color_space == JCS_CMYK;
    decoder->out_color_space = has_inks ? JCS_CMYK : JCS_EXT_RGBA;
    api.jpeg_start_decompress(decoder);
    uint8_t *pixels = start_raster(stored, decoder->output_width, decoder->output_height,
                                   has_inks ? RASTER_INKS : RASTER_RGBA);
    while (decoder->output_scanline < stored->height) {
        uint8_t *row = pixels + (size_t)decoder->output_scanline * stored->width * RGBA_SIZE;
        api.jpeg_read_scanlines(decoder, &row, 1);
    }
    return true;
}

static bool fail_reading(const jpeg_reading *reading, const jpeg_file *file, const char *name) {
    return !blames_memory(name) && FAIL(name, "cannot read the picture: %s",
                                        file->is_whole ? reading->fault : "the file is cut short");
}

/* libjpeg's errors come back here, so nothing that changes may live in this function. */
static bool try_reading(jpeg_reading *reading, const jpeg_file *file, const char *name,
                        const source_context *context, raster *stored) {
    if (setjmp(reading->escape) != 0) {
        return fail_reading(reading, file, name);
    }
    return read_pixels(reading, file, name, context, stored);
}

static bool decode_jpeg(const jpeg_file *file, const char *name, source_context *context,
                        raster *stored) {
    jpeg_reading reading = {.progress.progress_monitor = on_progress};
    reading.decoder.err = api.jpeg_std_error(&reading.errors);
    reading.decoder.client_data = &reading;
    reading.errors.error_exit = on_error;
    reading.errors.emit_message = on_message;
    const bool is_read = try_reading(&reading, file, name, context, stored);
    api.jpeg_destroy_decompress(&reading.decoder);
    if (!is_read || (file->is_whole && reading.fault[0] == '\0')) {
        return is_read;
    }
    if (!file->is_whole && reading.fault[0] != '\0') {
        return fail_reading(&reading, file, name);
    }
    return report_damage(context, name, "%s",
                         file->is_whole ? reading.fault : "the JPEG lacks its end");
}

static bool open_jpeg(input_file *input, source_context *context, frame_stream *stream) {
    return open_jpeg_with(decode_jpeg, input, context, stream);
}

#else

static shared_library library = {.name = "libjpeg-turbo",
                                 .remedy = "build lzgif with it (Debian: libjpeg-dev)"};
#define open_jpeg NULL

#endif

const source_format JPEG_SOURCE = {probe_jpeg, open_jpeg, &library, .is_picture = true,
                                   .can_be_followed = true};
