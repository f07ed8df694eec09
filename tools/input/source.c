#include "input/source.h"

#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const source_format *const FORMATS[] = {&PNG_SOURCE, &GIF_SOURCE, &Y4M_SOURCE, &STB_SOURCE};

typedef struct foreign_format {
    const char *name;
    size_t offset;
    const char *signature;
    bool is_picture;
} foreign_format;

static const foreign_format FOREIGN[] = {
    {"WebP", 8, "WEBP", true},       {"AVIF", 4, "ftypavi", true},
    {"HEIC", 4, "ftyphei", true},    {"HEIF", 4, "ftypmif1", true},
    {"TIFF", 0, "II*", true},        {"JPEG XL", 0, "\xFF\x0A", true},
    {"JPEG XL", 4, "JXL ", true},    {"JPEG 2000", 4, "jP  ", true},
    {"QOI", 0, "qoif", true},        {"PAM", 0, "P7\n", true},
    {"PBM", 0, "P4\n", true},        {"plain PBM", 0, "P1\n", true},
    {"plain PGM", 0, "P2\n", true},  {"plain PPM", 0, "P3\n", true},
    {"Photoshop", 0, "8BPS", false}, {"QuickTime", 4, "ftypqt", false},
    {"MP4", 4, "ftyp", false},       {"WebM or Matroska", 0, "\x1A\x45\xDF\xA3", false},
    {"AVI", 8, "AVI ", false},       {"Ogg", 0, "OggS", false},
    {"FLV", 0, "FLV\x01", false},    {"PDF", 0, "%PDF", false},
    {"SVG", 0, "<svg", false},       {"SVG or other XML", 0, "<?xml", false},
    {"HTML", 0, "<!DOCTYPE", false}, {"HTML", 0, "<html", false},
    {"ZIP", 0, "PK\x03\x04", false}, {"gzip", 0, "\x1F\x8B", false},
};

static const foreign_format *find_foreign(const input_file *input) {
    static const foreign_format BIG_ENDIAN_TIFF = {"TIFF", 0, NULL, true};
    for (const foreign_format *format = FOREIGN; format < FOREIGN + COUNT_OF(FOREIGN); format++) {
        if (memcmp(input->head + format->offset, format->signature, strlen(format->signature)) ==
            0) {
            return format;
        }
    }
    return input_starts_with(input, "MM\0*", 4) ? &BIG_ENDIAN_TIFF : NULL;
}

static const source_format *find_format(const input_file *input) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i]->probe(input)) {
            return FORMATS[i];
        }
    }
    return NULL;
}

source_opener *opener_for(const input_file *input) {
    const source_format *format = find_format(input);
    return format != NULL ? format->open : open_video;
}

bool is_picture(const input_file *input) {
    const source_format *format = find_format(input);
    const foreign_format *foreign = find_foreign(input);
    return format != NULL ? format->is_picture : foreign != NULL && foreign->is_picture;
}

const char *foreign_format_name(const input_file *input) {
    const foreign_format *format = find_foreign(input);
    return format != NULL ? format->name : NULL;
}

bool is_within_limits(const source_context *context, const char *name, uint64_t width,
                      uint64_t height) {
    const uint64_t limit = context->asked->resources.max_pixels;
    if (width == 0 || height == 0) {
        return FAIL(name, "the picture has no pixels");
    }
    return (width <= limit / height && width <= SIZE_MAX / height / (2 * (size_t)RGBA_SIZE)) ||
           FAIL(name,
                "%" PRIu64 "x%" PRIu64 " is over the limit of %" PRIu64
                " pixels; --max-pixels raises it",
                width, height, limit);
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

frame_stream stream_of_still(uint8_t *rgba, uint32_t width, uint32_t height) {
    still *source = allocate_zeroed(1, sizeof *source);
    source->rgba = rgba;
    source->picture = (frame){.rgba = rgba, .width = width, .height = height};
    return (frame_stream){read_still, close_still, source};
}

bool read_exactly(input_file *input, uint8_t *bytes, size_t size, uint64_t number) {
    const size_t got = input_read(input, bytes, size);
    return got == size ||
           (!input->has_failed &&
            FAIL(input->name, "frame %" PRIu64 " is cut short: it has %zu of its %zu bytes", number,
                 got, size));
}

bool has_more(input_file *input) {
    return input->head_read < input->head_size || ungetc(getc(input->stream), input->stream) != EOF;
}
