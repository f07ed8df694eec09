#include "input/signatures.h"

#include "support/text.h"

typedef struct foreign_format {
    const char *name;
    size_t offset;
    const char *signature;
    bool is_picture;
} foreign_format;

static const foreign_format FOREIGN[] = {
    {"PNG", 0, "\x89PNG", true},     {"JPEG", 0, "\xFF\xD8\xFF", true},
    {"PGM", 0, "P5\n", true},        {"PPM", 0, "P6\n", true},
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

const char *foreign_format_name(const input_file *input) {
    const foreign_format *format = find_foreign(input);
    return format != NULL ? format->name : NULL;
}

bool has_picture_signature(const input_file *input) {
    const foreign_format *format = find_foreign(input);
    return format != NULL ? format->is_picture
                          : input_starts_with(input, "BM", 2) && input->head[9] == 0;
}
