#include "input/source.h"

#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* TGA has no signature, so stb_image comes last. */
static const source_format *const FORMATS[] = {
    &PNG_SOURCE,  &GIF_SOURCE,  &JPEG_SOURCE,   &STB_JPEG_SOURCE, &WEBP_SOURCE, &TIFF_SOURCE,
    &HEIC_SOURCE, &AVIF_SOURCE, &NETPBM_SOURCE, &Y4M_SOURCE,      &STB_SOURCE};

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
    {"QOI", 0, "qoif", true},        {"a list for ffmpeg", 0, "ffconcat ", false},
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

const source_format *find_format(const input_file *input) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i]->probe(input)) {
            return FORMATS[i];
        }
    }
    return NULL;
}

static bool open_with_ffmpeg(input_file *input, source_context *context, frame_stream *stream) {
    static const shared_library *warned_of;
    const shared_library *missing = context->missing;
    const bool is_open = open_video(input, context, stream);
    if (is_open && missing != NULL && missing != warned_of) {
        report_warning(input->name, "without %s, frames and profiles may be lost; %s",
                       missing->name, missing->remedy);
        warned_of = missing;
    }
    return is_open;
}

bool open_source(input_file *input, source_context *context, frame_stream *stream) {
    context->missing = NULL;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        const source_format *format = FORMATS[i];
        if (!format->probe(input)) {
            continue;
        }
        if (format->library == NULL || load_library(format->library)) {
            return format->open(input, context, stream);
        }
        if (format->has_no_fallback) {
            return FAIL(input->name, "this is %s, and it needs %s; %s", foreign_format_name(input),
                        format->library->name, format->library->remedy);
        }
        context->missing = format->library;
    }
    return open_with_ffmpeg(input, context, stream);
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

void print_libraries(void) {
    const shared_library *last = NULL;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        shared_library *library = FORMATS[i]->library;
        if (library != NULL && library != last) {
            const bool is_there = load_library(library);
            printf("%s: %s%s\n", library->name, is_there ? "yes" : "no; ",
                   is_there ? "" : library->remedy);
            last = library;
        }
    }
}

void free_source_context(source_context *context) {
    free_converter(&context->colors);
    free(context->cicp);
}
