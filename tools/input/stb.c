/* JPEG, BMP, TGA and PNM, through stb_image. */
#include "input/jpeg.h"
#include "input/source.h"
#include "input/yuv.h"

#include <ctype.h>
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

enum { INKS = 4, ADOBE_PLAIN = 1, ADOBE_YCCK = 2, COMPONENT_SIZE = 3 };

/* stb_image takes what is missing from a file as zeros, so its reads are watched. */
typedef struct watched_file {
    const byte_list *bytes;
    size_t offset;
    bool is_overrun;
} watched_file;

typedef struct decoded {
    uint8_t *pixels;
    uint32_t width;
    uint32_t height;
} decoded;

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

static bool is_jpeg(const input_file *input) {
    return input_starts_with(input, "\xFF\xD8\xFF", 3);
}

static bool is_pnm(const input_file *input) {
    return (input_starts_with(input, "P5", 2) || input_starts_with(input, "P6", 2)) &&
           isspace(input->head[2]);
}

/* TGA has no signature, only a header with few valid values. */
static bool is_tga(const uint8_t *head) {
    const uint32_t type = head[2] & 0xF7U;
    const uint8_t depth = head[16];
    return head[1] == (type == 1) && type >= 1 && type <= 3 && (head[12] | head[13]) != 0 &&
           (head[14] | head[15]) != 0 &&
           (depth == 8 || depth == 15 || depth == 16 || depth == 24 || depth == 32);
}

static bool probe_stb(const input_file *input) {
    const bool is_bmp =
        input_starts_with(input, "BM", 2) && input->head[15] == 0 && input->head[16] == 0;
    return is_jpeg(input) || is_pnm(input) || is_bmp || is_tga(input->head);
}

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

static bool decode(const byte_list *file, const char *name, int channels, decoded *picture) {
    watched_file watched = {.bytes = file};
    int width = 0;
    int height = 0;
    int stored_channels = 0;
    uint8_t *pixels =
        stbi_load_from_callbacks(&WATCHED, &watched, &width, &height, &stored_channels, channels);
    if (pixels == NULL || watched.is_overrun || width == 0 || height == 0) {
        free(pixels);
        return FAIL(name, "cannot read the picture: %s",
                    watched.is_overrun ? "the file is cut short" : stbi_failure_reason());
    }
    *picture = (decoded){pixels, (uint32_t)width, (uint32_t)height};
    return true;
}

static void inks_from_ycck(uint8_t *pixel) {
    float rgb[3];
    yuv_to_rgb(matrix_for(MATRIX_601, 0, 0), pixel[0], (float)(pixel[1] - CHROMA_ZERO),
               (float)(pixel[2] - CHROMA_ZERO), rgb);
    for (size_t k = 0; k < 3; k++) {
        pixel[k] = nearest_byte(UINT8_MAX - rgb[k]);
    }
}

/* stb_image mixes the inks by a rule of thumb, where a profile needs them apart. Asked for grey,
 * it yields the first component untouched, so each is listed first in turn. */
static bool decode_inks(byte_list *file, const jpeg_notes *notes, const char *name,
                        decoded *picture) {
    const bool is_ycck = file->bytes[notes->adobe_offset] == ADOBE_YCCK;
    uint8_t *components = file->bytes + notes->inks_offset;
    uint8_t order[2 * INKS * COMPONENT_SIZE];
    const size_t size = sizeof order / 2;
    memcpy(order, components, size);
    memcpy(order + size, components, size);
    file->bytes[notes->adobe_offset] = ADOBE_PLAIN;
    const size_t count = (size_t)picture->width * picture->height;
    uint8_t *inks = reallocate(NULL, count, INKS);
    decoded plane = {0};
    size_t ink = 0;
    for (; ink < INKS && decode(file, name, 1, &plane); ink++) {
        memcpy(components, order + (ink + 1) * COMPONENT_SIZE, size);
        for (size_t i = 0; i < count; i++) {
            inks[INKS * i + ink] = plane.pixels[i];
        }
        free(plane.pixels);
    }
    for (size_t i = 0; ink == INKS && is_ycck && i < count; i++) {
        inks_from_ycck(inks + INKS * i);
    }
    if (ink == INKS && convert_from_cmyk(notes->profile.bytes, notes->profile.size, inks, count)) {
        memcpy(picture->pixels, inks, count * INKS);
    }
    free(inks);
    return ink == INKS;
}

static bool finish_jpeg(byte_list *file, const char *name, source_context *context,
                        decoded *picture) {
    const jpeg_notes notes = read_jpeg_notes(file);
    const byte_list *profile = &notes.profile;
    bool is_done = true;
    if (profile->size > 0 && !context->asked->ignore_profile) {
        if (notes.inks_offset > 0 && notes.adobe_offset > 0 &&
            is_cmyk_profile(profile->bytes, profile->size)) {
            is_done = decode_inks(file, &notes, name, picture);
        } else {
            convert_from_profile(&context->colors, name, profile->bytes, profile->size,
                                 picture->pixels, (size_t)picture->width * picture->height);
        }
    }
    picture->pixels =
        turn_upright(picture->pixels, &picture->width, &picture->height, notes.orientation);
    free(profile->bytes);
    return is_done;
}

/* Reads a number of a PNM header, after any space and comments. */
static uint32_t pnm_number(const byte_list *file, size_t *offset) {
    bool is_comment = false;
    for (; *offset < file->size && (is_comment || !isdigit(file->bytes[*offset])); ++*offset) {
        is_comment = file->bytes[*offset] == '#' || (is_comment && file->bytes[*offset] != '\n');
    }
    uint32_t value = 0;
    for (; *offset < file->size && isdigit(file->bytes[*offset]) && value < UINT32_MAX / 16;
         ++*offset) {
        value = 10 * value + file->bytes[*offset] - '0';
    }
    return value;
}

/* stb_image ignores a PNM's highest value and swaps the bytes of deep samples, so the file is
 * rewritten with 255 as its highest. */
static void normalize_pnm(byte_list *file) {
    size_t offset = 2;
    const uint32_t width = pnm_number(file, &offset);
    const uint32_t height = pnm_number(file, &offset);
    const uint32_t highest = pnm_number(file, &offset);
    if (highest == UINT8_MAX || highest == 0) {
        return;
    }
    byte_list plain = {0};
    char *header = format_text("P%c %u %u 255\n", file->bytes[1], width, height);
    list_append(&plain, header, strlen(header));
    free(header);
    const size_t step = highest > UINT8_MAX ? 2 : 1;
    for (offset++; offset + step <= file->size; offset += step) {
        const uint32_t value = step == 2 ? load_be16(file->bytes + offset) : file->bytes[offset];
        const uint8_t sample = nearest_byte((float)value * UINT8_MAX / (float)highest);
        list_append(&plain, &sample, 1);
    }
    free(file->bytes);
    *file = plain;
}

static bool open_stb(input_file *input, source_context *context, frame_stream *stream) {
    byte_list file = {0};
    decoded picture = {0};
    bool is_read = input_read_all(input, &file);
    if (is_read && is_pnm(input)) {
        normalize_pnm(&file);
    }
    is_read = is_read && check_size(&file, input->name, context) &&
              decode(&file, input->name, RGBA_SIZE, &picture) &&
              (!is_jpeg(input) || finish_jpeg(&file, input->name, context, &picture));
    if (is_read) {
        *stream = stream_of_still(picture.pixels, picture.width, picture.height);
    } else {
        free(picture.pixels);
    }
    free(file.bytes);
    return is_read;
}

const source_format STB_SOURCE = {probe_stb, open_stb, true};
