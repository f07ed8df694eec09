#include "input/formats.h"

#include "support/text.h"

#include <errno.h>

/* TGA has no signature, so stb_image comes last. */
static const source_format *const FORMATS[] = {
    &PNG_SOURCE,  &GIF_SOURCE,  &JPEG_SOURCE,   &STB_JPEG_SOURCE, &WEBP_SOURCE, &TIFF_SOURCE,
    &HEIC_SOURCE, &AVIF_SOURCE, &NETPBM_SOURCE, &Y4M_SOURCE,      &STB_SOURCE};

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
            errno = 0;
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
    return format != NULL ? format->is_picture : has_picture_signature(input);
}

static bool is_first_to_use_its_library(size_t index) {
    size_t first = 0;
    while (FORMATS[first]->library != FORMATS[index]->library) {
        first++;
    }
    return first == index;
}

void print_libraries(void) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        shared_library *library = FORMATS[i]->library;
        if (library != NULL && is_first_to_use_its_library(i)) {
            print_library(library);
        }
    }
}
