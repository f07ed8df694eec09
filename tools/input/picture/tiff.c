/* TIFF, through libtiff. Each page is a frame; thumbnails and masks are not.
 *
 * Plain samples are unpacked here, because libtiff's own way to RGBA premultiplies alpha, or loses
 * it, and mixes inks without their profile. That way serves for all the rest: palettes, YCbCr, fax
 * and separate planes. What it refuses is left to ffmpeg. */
#include "input/picture/samples.h"

#include <stdlib.h>
#include <string.h>

#ifdef HAVE_LIBTIFF_4

#include <tiffio.h>

#define FUNCTIONS(X)                                                                               \
    X(TIFFSetErrorHandler)                                                                         \
    X(TIFFSetWarningHandler)                                                                       \
    X(TIFFClientOpen)                                                                              \
    X(TIFFClose)                                                                                   \
    X(TIFFLastDirectory)                                                                           \
    X(TIFFReadDirectory)                                                                           \
    X(TIFFGetField)                                                                                \
    X(TIFFGetFieldDefaulted)                                                                       \
    X(TIFFIsTiled)                                                                                 \
    X(TIFFReadEncodedStrip)                                                                        \
    X(TIFFReadEncodedTile)                                                                         \
    X(TIFFRGBAImageOK)                                                                             \
    X(TIFFReadRGBAImageOriented)

static struct { FUNCTIONS(API_FIELD) } api;

static shared_library library = {"libtiff",
                                 "install it (Debian: libtiff6)",
                                 {"libtiff.so.6", "libtiff.so.5"},
                                 .functions = (const library_function[]){FUNCTIONS(API_ENTRY){0}}};

enum { MESSAGE_SIZE = 1024, MAX_CHANNELS = 8 };

/* libtiff has one handler for all its files. */
static char first_error[MESSAGE_SIZE];

typedef struct tiff_source {
    input_file *input;
    source_context *context;
    TIFF *file;
    uint64_t pages_read;
    bool has_page; /* the current directory is one, and has not been read */
    raster stored;
} tiff_source;

__attribute__((format(printf, 2, 0))) static void on_error(const char *module, const char *format,
                                                           va_list arguments) {
    (void)module;
    if (first_error[0] == '\0') {
        vsnprintf(first_error, sizeof first_error, format, arguments);
    }
}

static tmsize_t on_read(thandle_t input, void *bytes, tmsize_t size) {
    return (tmsize_t)input_read(input, bytes, (size_t)size);
}

static toff_t on_seek(thandle_t handle, toff_t offset, int origin) {
    const input_file *input = handle;
    return seek_stream(input->stream, (int64_t)offset, origin)
               ? (toff_t)stream_offset(input->stream)
               : UINT64_MAX;
}

static toff_t on_size(thandle_t input) {
    return input_size(input);
}

static int on_close(thandle_t input) {
    (void)input;
    return 0;
}

static bool fail_tiff(const tiff_source *source) {
    return !source->input->has_failed && !blames_memory(source->input->name) &&
           FAIL(source->input->name, "damaged TIFF: %s",
                first_error[0] != '\0' ? first_error : "its pixels cannot be read");
}

static uint16_t short_field(TIFF *file, uint32_t tag) {
    uint16_t value = 0;
    api.TIFFGetFieldDefaulted(file, tag, &value);
    return value;
}

static uint32_t long_field(TIFF *file, uint32_t tag) {
    uint32_t value = 0;
    api.TIFFGetFieldDefaulted(file, tag, &value);
    return value;
}

/* Stops at the current directory if that is a page. False if a directory cannot be read. */
static bool find_page(tiff_source *source, bool skips_current) {
    const uint32_t not_pages = FILETYPE_REDUCEDIMAGE | FILETYPE_MASK;
    while (skips_current || (long_field(source->file, TIFFTAG_SUBFILETYPE) & not_pages) != 0) {
        if (api.TIFFLastDirectory(source->file) || !api.TIFFReadDirectory(source->file)) {
            source->has_page = false;
            return first_error[0] == '\0';
        }
        skips_current = false;
    }
    source->has_page = true;
    return true;
}

/* The kind of the first extra sample, or 0. */
static uint16_t extra_sample(TIFF *file) {
    uint16_t count = 0;
    const uint16_t *kinds = NULL;
    return api.TIFFGetField(file, TIFFTAG_EXTRASAMPLES, &count, &kinds) && count > 0 ? kinds[0] : 0;
}

/* Whether the page is of plain samples. */
static bool find_layout(TIFF *file, sample_layout *layout) {
    const uint16_t model = short_field(file, TIFFTAG_PHOTOMETRIC);
    const uint16_t bits = short_field(file, TIFFTAG_BITSPERSAMPLE);
    const uint16_t format = short_field(file, TIFFTAG_SAMPLEFORMAT);
    const bool is_integer = format == SAMPLEFORMAT_UINT && (bits == 8 || bits == 16);
    const bool is_real = format == SAMPLEFORMAT_IEEEFP && (bits == 16 || bits == 32 || bits == 64);
    *layout = (sample_layout){.colors = model == PHOTOMETRIC_MINISBLACK  ? GREY
                                        : model == PHOTOMETRIC_RGB       ? RGB
                                        : model == PHOTOMETRIC_SEPARATED ? CMYK
                                                                         : 0,
                              .channels = short_field(file, TIFFTAG_SAMPLESPERPIXEL),
                              .highest = bits == 8 ? UINT8_MAX : UINT16_MAX,
                              .real_size = is_real ? bits / 8U : 0};
    layout->has_alpha = layout->channels > layout->colors && extra_sample(file) != 0;
    return layout->colors > 0 && layout->channels >= layout->colors &&
           layout->channels <= MAX_CHANNELS && (is_integer || is_real) &&
           short_field(file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
}

static uint32_t smaller_u32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* A strip is read as a tile that is as wide as the page. */
static bool read_tiles(TIFF *file, const sample_layout *layout, lzgif_rect tile, raster *stored) {
    const size_t row_size = tile.width * pixel_size(layout);
    uint8_t *samples = allocate_zeroed(tile.height, row_size);
    bool is_read = true;
    for (uint32_t number = 0; is_read && tile.y < stored->height; number++) {
        const uint32_t rows = smaller_u32(tile.height, stored->height - tile.y);
        const uint32_t columns = smaller_u32(tile.width, stored->width - tile.x);
        is_read = (api.TIFFIsTiled(file) ? api.TIFFReadEncodedTile : api.TIFFReadEncodedStrip)(
                      file, number, samples, (tmsize_t)(tile.height * row_size)) > 0;
        for (size_t y = 0; y < rows; y++) {
            const size_t place = (tile.y + y) * stored->width + tile.x;
            unpack_samples(layout, samples + y * row_size, columns,
                           stored->pixels.bytes + place * RGBA_SIZE);
        }
        tile.x = (tile.x + columns) % stored->width;
        tile.y += tile.x == 0 ? rows : 0;
    }
    free(samples);
    return is_read;
}

/* Asked for the file's own orientation, libtiff leaves the rows as they are stored. */
static bool read_as_rgba(TIFF *file, raster *stored) {
    uint32_t *words = list_items(&stored->pixels);
    const bool is_read = api.TIFFReadRGBAImageOriented(file, stored->width, stored->height, words,
                                                       short_field(file, TIFFTAG_ORIENTATION), 1);
    for (size_t i = 0; is_read && i < stored->pixels.size / RGBA_SIZE; i++) {
        const uint32_t word = words[i];
        for (size_t k = 0; k < RGBA_SIZE; k++) {
            stored->pixels.bytes[RGBA_SIZE * i + k] = (word >> (8 * k)) & 0xFFU;
        }
    }
    return is_read;
}

static bool read_page(tiff_source *source) {
    TIFF *file = source->file;
    const uint32_t width = long_field(file, TIFFTAG_IMAGEWIDTH);
    const uint32_t height = long_field(file, TIFFTAG_IMAGELENGTH);
    const bool is_tiled = api.TIFFIsTiled(file);
    const lzgif_rect tile = {0, 0, is_tiled ? long_field(file, TIFFTAG_TILEWIDTH) : width,
                             is_tiled
                                 ? long_field(file, TIFFTAG_TILELENGTH)
                                 : smaller_u32(long_field(file, TIFFTAG_ROWSPERSTRIP), height)};
    if (!is_within_limits(source->context, source->input->name, width, height) ||
        !is_within_limits(source->context, source->input->name, tile.width, tile.height)) {
        return false;
    }
    sample_layout layout;
    const bool is_plain = find_layout(file, &layout);
    raster *stored = &source->stored;
    start_raster(stored, width, height, is_plain ? form_of(&layout) : RASTER_RGBA);
    if (!(is_plain ? read_tiles(file, &layout, tile, stored) : read_as_rgba(file, stored))) {
        return fail_tiff(source);
    }
    if (!is_plain || (layout.colors != CMYK && extra_sample(file) == EXTRASAMPLE_ASSOCALPHA)) {
        unpremultiply(stored);
    }
    return true;
}

static frame show_page(tiff_source *source) {
    const uint16_t compression = short_field(source->file, TIFFTAG_COMPRESSION);
    raster_tags tags = {.orientation = short_field(source->file, TIFFTAG_ORIENTATION),
                        .is_lossy =
                            compression == COMPRESSION_JPEG || compression == COMPRESSION_OJPEG};
    uint32_t size = 0;
    const void *profile = NULL;
    if (api.TIFFGetField(source->file, TIFFTAG_ICCPROFILE, &size, &profile)) {
        list_append(&tags.profile, profile, size);
    }
    const frame page = show_raster(&source->stored, &tags, source->input->name, source->context);
    free(tags.profile.bytes);
    return page;
}

static read_result read_tiff(void *state, frame *next) {
    tiff_source *source = state;
    const char *name = source->input->name;
    if (!source->has_page) {
        return READ_END;
    }
    first_error[0] = '\0';
    if (!read_page(source)) {
        return READ_FAILED;
    }
    *next = show_page(source);
    first_error[0] = '\0';
    const bool goes_on =
        can_afford(source->context, name, next, ++source->pages_read, input_size(source->input)) &&
        (find_page(source, true) ||
         report_damage(source->context, name, "damaged TIFF: %s", first_error));
    source->context->has_followers |= source->has_page;
    return goes_on ? READ_FRAME : READ_FAILED;
}

static void close_tiff(void *state) {
    tiff_source *source = state;
    if (source->file != NULL) {
        api.TIFFClose(source->file);
    }
    free(source->stored.pixels.bytes);
    free(source);
}

static bool open_tiff(input_file *input, source_context *context, frame_stream *stream) {
    if (!input_rewind(input)) {
        return false;
    }
    tiff_source *source = allocate_zeroed(1, sizeof *source);
    *source = (tiff_source){.input = input, .context = context};
    api.TIFFSetErrorHandler(on_error);
    api.TIFFSetWarningHandler(NULL);
    first_error[0] = '\0';
    source->file = api.TIFFClientOpen("TIFF", "rm", input, on_read, on_read, on_seek, on_close,
                                      on_size, NULL, NULL);
    const bool is_open = (source->file != NULL && find_page(source, false)) || fail_tiff(source);
    sample_layout layout;
    char reason[MESSAGE_SIZE];
    if (is_open && source->has_page &&
        (find_layout(source->file, &layout) || api.TIFFRGBAImageOK(source->file, reason))) {
        *stream = (frame_stream){read_tiff, close_tiff, source};
        return true;
    }
    close_tiff(source);
    return is_open && open_video(input, context, stream);
}

#else

static shared_library library = {.name = "libtiff",
                                 .remedy = "build lzgif with it (Debian: libtiff-dev)"};
#define open_tiff NULL

#endif

/* With a plus, it is BigTIFF. */
static bool probe_tiff(const input_file *input) {
    return input_starts_with(input, "II*\0", 4) || input_starts_with(input, "MM\0*", 4) ||
           input_starts_with(input, "II+\0", 4) || input_starts_with(input, "MM\0+", 4);
}

const source_format TIFF_SOURCE = {probe_tiff, open_tiff, &library, .is_picture = true};
