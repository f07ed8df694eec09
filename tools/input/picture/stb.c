/* BMP and TGA through stb_image, and JPEG where libjpeg-turbo is missing. */
#include "input/picture/bmp_header.h"
#include "input/picture/jpeg_file.h"

#include <stdlib.h>
#include <string.h>

#ifdef HAVE_STB

/* The analyzer would spend minutes in code that is not ours. */
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#define STBI_ONLY_BMP
#define STBI_ONLY_JPEG
#define STBI_ONLY_TGA
#include "support/stb_header.h"

/* stb_image takes what is missing from a file as zeros, so its reads are watched. */
typedef struct watched_file {
    const byte_list *bytes;
    size_t offset;
    bool is_overrun;
} watched_file;

/* It fills a small buffer ahead of need, but reads anything larger only when it must have it. */
static int read_watched(void *state, char *data, int size) {
    enum { STB_BUFFER_SIZE = 128 };
    watched_file *file = state;
    const size_t left = file->bytes->size - file->offset;
    const size_t taken = (size_t)size < left ? (size_t)size : left;
    file->is_overrun |=
        size > 0 && (taken == 0 || (taken < (size_t)size && size != STB_BUFFER_SIZE));
    memset(data + taken, 0, (size_t)size - taken);
    memcpy(data, file->bytes->bytes + file->offset, taken);
    file->offset += taken;
    return (int)taken;
}

static void skip_watched(void *state, int size) {
    watched_file *file = state;
    const size_t left = file->bytes->size - file->offset;
    file->offset += (size_t)size < left ? (size_t)size : left;
}

static int is_at_end(void *state) {
    const watched_file *file = state;
    return file->offset == file->bytes->size;
}

static const stbi_io_callbacks WATCHED = {read_watched, skip_watched, is_at_end};

static bool check_size(const byte_list *file, const char *name, const source_context *context) {
    watched_file watched = {.bytes = file};
    int width = 0;
    int height = 0;
    int channels = 0;
    if (stbi_info_from_callbacks(&WATCHED, &watched, &width, &height, &channels) == 0) {
        /* The decoder will say what is wrong. */
        return true;
    }
    return is_within_limits(context, name, (uint64_t)llabs(width), (uint64_t)llabs(height));
}

static bool decode(const byte_list *file, const char *name, const source_context *context,
                   raster *stored) {
    watched_file watched = {.bytes = file};
    int width = 0;
    int height = 0;
    int channels = 0;
    if (!check_size(file, name, context)) {
        return false;
    }
    uint8_t *pixels =
        stbi_load_from_callbacks(&WATCHED, &watched, &width, &height, &channels, RGBA_SIZE);
    if (pixels == NULL || watched.is_overrun || width == 0 || height == 0) {
        free(pixels);
        return !blames_memory(name) &&
               fail_to_decode(context, name, "cannot read the picture: ",
                              watched.is_overrun ? "the file is cut short" : stbi_failure_reason());
    }
    const size_t size = (size_t)width * (size_t)height * RGBA_SIZE;
    *stored = (raster){{pixels, size, size}, (uint32_t)width, (uint32_t)height, RASTER_RGBA};
    return true;
}

static bool decode_jpeg(const jpeg_file *file, const char *name, source_context *context,
                        raster *stored) {
    return decode(&file->bytes, name, context, stored);
}

static bool open_jpeg(input_file *input, source_context *context, frame_stream *stream) {
    return open_jpeg_with(decode_jpeg, input, context, stream);
}

/* stb_image does not read run lengths. The pixels come from ffmpeg as they are stored. */
static bool decode_with_ffmpeg(input_file *input, const source_context *context, raster *stored) {
    source_context own = {.resources = context->resources,
                          .options.refuses_damage = context->options.refuses_damage};
    frame_stream frames = {0};
    frame first;
    const bool is_read =
        open_video(input, &own, &frames) && read_frame(&frames, &first) == READ_FRAME;
    if (is_read) {
        memcpy(start_raster(stored, first.width, first.height, RASTER_RGBA), first.rgba,
               frame_size(&first));
    }
    close_stream(&frames);
    free_source_context(&own);
    return is_read;
}

static bool open_bmp_or_tga(input_file *input, source_context *context, frame_stream *stream) {
    const bool needs_ffmpeg = is_bmp(input) && has_run_lengths(input);
    byte_list file = {0};
    raster stored = {0};
    raster_tags tags = {0};
    const bool is_read = (!needs_ffmpeg || input_rewind(input)) && input_read_all(input, &file) &&
                         (needs_ffmpeg ? decode_with_ffmpeg(input, context, &stored)
                                       : decode(&file, input->name, context, &stored));
    if (is_bmp(input)) {
        read_bmp_profile(&file, &tags.profile);
    }
    free(file.bytes);
    return open_still(is_read, &stored, &tags, input->name, context, stream);
}

#define LIBRARY NULL

#else

static shared_library library = {.name = "stb_image",
                                 .remedy = "build lzgif with it (Debian: libstb-dev)"};
#define LIBRARY (&library)
#define open_bmp_or_tga NULL
#define open_jpeg NULL

#endif

/* TGA has no signature, only a header with few valid values. */
static bool is_tga(const uint8_t *head) {
    const uint32_t type = head[2] & 0xF7U;
    const uint8_t depth = head[16];
    return head[1] == (type == 1) && type >= 1 && type <= 3 && (head[12] | head[13]) != 0 &&
           (head[14] | head[15]) != 0 &&
           (depth == 8 || depth == 15 || depth == 16 || depth == 24 || depth == 32);
}

static bool probe_bmp_or_tga(const input_file *input) {
    return is_bmp(input) || is_tga(input->head);
}

const source_format STB_SOURCE = {probe_bmp_or_tga, open_bmp_or_tga, LIBRARY, .is_picture = true};
const source_format STB_JPEG_SOURCE = {probe_jpeg, open_jpeg, LIBRARY, .is_picture = true,
                                       .can_be_followed = true};
