/* The primary picture of a HEIC or an AVIF, through libheif. It turns the picture upright itself,
 * and the format says that EXIF's orientation does not count. A sequence is a video. */
#include "input/picture/samples.h"

#include <stdlib.h>
#include <string.h>

#ifdef HAVE_LIBHEIF

#include <libheif/heif.h>

#define FUNCTIONS(X)                                                                               \
    X(heif_have_decoder_for_format)                                                                \
    X(heif_context_alloc)                                                                          \
    X(heif_context_free)                                                                           \
    X(heif_context_read_from_memory_without_copy)                                                  \
    X(heif_context_get_primary_image_handle)                                                       \
    X(heif_image_handle_release)                                                                   \
    X(heif_image_handle_get_width)                                                                 \
    X(heif_image_handle_get_height)                                                                \
    X(heif_image_handle_get_luma_bits_per_pixel)                                                   \
    X(heif_image_handle_is_premultiplied_alpha)                                                    \
    X(heif_image_handle_has_alpha_channel)                                                         \
    X(heif_image_handle_get_raw_color_profile_size)                                                \
    X(heif_image_handle_get_raw_color_profile)                                                     \
    X(heif_image_handle_get_nclx_color_profile)                                                    \
    X(heif_nclx_color_profile_free)                                                                \
    X(heif_decode_image)                                                                           \
    X(heif_image_get_width)                                                                        \
    X(heif_image_get_height)                                                                       \
    X(heif_image_get_plane_readonly)                                                               \
    X(heif_image_release)

static struct { FUNCTIONS(API_FIELD) } api;

/* Its codecs may be plugins, which it loads when the first context is made. */
static bool has_decoder(enum heif_compression_format codec) {
    struct heif_context *reader = api.heif_context_alloc();
    const bool is_there = api.heif_have_decoder_for_format(codec);
    api.heif_context_free(reader);
    return is_there;
}

static const char *find_lack_of_hevc(void) {
    return has_decoder(heif_compression_HEVC)
               ? NULL
               : "install its HEVC plugin (Debian and Ubuntu: libheif-plugin-libde265; "
                 "Fedora: libheif-freeworld, from RPM Fusion)";
}

static const char *find_lack_of_av1(void) {
    return has_decoder(heif_compression_AV1)
               ? NULL
               : "install its AV1 plugin (Debian and Ubuntu: libheif-plugin-dav1d)";
}

static const char REMEDY[] = "install it (Debian: libheif1)";
static const library_function ENTRIES[] = {FUNCTIONS(API_ENTRY){0}};
static shared_library library = {
    "libheif", REMEDY, {"libheif.so.1"}, ENTRIES, .find_lack = find_lack_of_hevc};
static shared_library avif_library = {
    "libheif for AVIF", REMEDY, {"libheif.so.1"}, ENTRIES, .find_lack = find_lack_of_av1};

static bool succeeds(struct heif_error error, const char *name) {
    return error.code == heif_error_Ok ||
           (!blames_memory(name) && FAIL(name, "libheif cannot read the picture: %.*s",
                                         (int)strcspn(error.message, "\n"), error.message));
}

/* A profile beside the codes is the better description, but it cannot describe HDR. A matrix of 0
 * means RGB, which encoders choose for lossless files. */
static void read_tags(const struct heif_image_handle *handle, raster_tags *tags) {
    struct heif_color_profile_nclx *nclx = NULL;
    const size_t size = api.heif_image_handle_get_raw_color_profile_size(handle);
    if (size > 0) {
        api.heif_image_handle_get_raw_color_profile(handle, list_extend(&tags->profile, size));
    }
    tags->is_lossy = true;
    if (api.heif_image_handle_get_nclx_color_profile(handle, &nclx).code == heif_error_Ok) {
        const color_codes codes = {nclx->color_primaries, nclx->transfer_characteristics};
        tags->codes = size == 0 || is_hdr(codes) ? codes : tags->codes;
        tags->is_lossy = nclx->matrix_coefficients != heif_matrix_coefficients_RGB_GBR;
        api.heif_nclx_color_profile_free(nclx);
    }
}

/* The samples have their value in their low bits. */
static void widen_samples(const sample_layout *layout, const uint8_t *row, size_t count,
                          uint8_t *pixels) {
    for (size_t i = 0; i < count * RGBA_SIZE; i++) {
        const size_t channel = i % RGBA_SIZE;
        const uint32_t value =
            channel < layout->channels
                ? load_be16(row + i / RGBA_SIZE * pixel_size(layout) + 2 * channel) * UINT16_MAX /
                      layout->highest
                : UINT16_MAX;
        pixels[2 * i] = (value >> 8) & 0xFFU;
        pixels[2 * i + 1] = value & 0xFFU;
    }
}

static bool copy_pixels(const struct heif_image *image, const sample_layout *layout, bool is_deep,
                        raster *stored) {
    int stride = 0;
    const uint8_t *rows =
        api.heif_image_get_plane_readonly(image, heif_channel_interleaved, &stride);
    const int width = api.heif_image_get_width(image, heif_channel_interleaved);
    const int height = api.heif_image_get_height(image, heif_channel_interleaved);
    if (rows == NULL || width <= 0 || height <= 0 ||
        (size_t)stride < (size_t)width * pixel_size(layout)) {
        return false;
    }
    uint8_t *pixels = start_raster(stored, (uint32_t)width, (uint32_t)height,
                                   is_deep ? RASTER_DEEP : RASTER_RGBA);
    for (size_t y = 0; y < stored->height; y++) {
        (is_deep ? widen_samples
                 : unpack_samples)(layout, rows + y * (size_t)stride, stored->width,
                                   pixels + stored->pixels.size / stored->height * y);
    }
    return true;
}

/* Deep pictures are asked for at their own depth, which every version of libheif can give. */
static bool read_pixels(const struct heif_image_handle *handle, const char *name, bool wants_deep,
                        raster *stored) {
    const int bits = api.heif_image_handle_get_luma_bits_per_pixel(handle);
    const bool has_wide_samples = bits > 8 && bits <= 16;
    const bool has_alpha = api.heif_image_handle_has_alpha_channel(handle);
    const sample_layout layout = {.colors = RGB,
                                  .channels = has_alpha ? RGBA_SIZE : RGB,
                                  .has_alpha = has_alpha,
                                  .highest = has_wide_samples ? (1U << bits) - 1 : UINT8_MAX,
                                  .is_big_endian = true};
    const enum heif_chroma forms[2][2] = {
        {heif_chroma_interleaved_RGB, heif_chroma_interleaved_RGBA},
        {heif_chroma_interleaved_RRGGBB_BE, heif_chroma_interleaved_RRGGBBAA_BE}};
    struct heif_image *image = NULL;
    if (!succeeds(api.heif_decode_image(handle, &image, heif_colorspace_RGB,
                                        forms[has_wide_samples][has_alpha], NULL),
                  name)) {
        return false;
    }
    const bool is_copied = copy_pixels(image, &layout, wants_deep && has_wide_samples, stored);
    api.heif_image_release(image);
    if (is_copied && stored->form == RASTER_RGBA &&
        api.heif_image_handle_is_premultiplied_alpha(handle)) {
        unpremultiply(stored);
    }
    return is_copied || FAIL(name, "libheif gave no pixels for the picture");
}

static bool open_heif(input_file *input, source_context *context, frame_stream *stream) {
    const char *name = input->name;
    struct heif_context *reader = api.heif_context_alloc();
    struct heif_image_handle *handle = NULL;
    byte_list file = {0};
    raster stored = {0};
    raster_tags tags = {0};
    bool is_read =
        input_read_all(input, &file) &&
        succeeds(
            api.heif_context_read_from_memory_without_copy(reader, file.bytes, file.size, NULL),
            name) &&
        succeeds(api.heif_context_get_primary_image_handle(reader, &handle), name) &&
        is_within_limits(context, name, (uint32_t)api.heif_image_handle_get_width(handle),
                         (uint32_t)api.heif_image_handle_get_height(handle));
    if (is_read) {
        read_tags(handle, &tags);
        is_read = read_pixels(handle, name, is_hdr(tags.codes), &stored);
    }
    api.heif_image_handle_release(handle);
    api.heif_context_free(reader);
    free(file.bytes);
    return open_still(is_read, &stored, &tags, name, context, stream);
}

#else

static shared_library library = {.name = "libheif",
                                 .remedy = "build lzgif with it (Debian: libheif-dev)"};
#define avif_library library
#define open_heif NULL

#endif

static bool probe_heic(const input_file *input) {
    return memcmp(input->head + 4, "ftyphei", 7) == 0 ||
           memcmp(input->head + 4, "ftypmif1", 8) == 0;
}

static bool probe_avif(const input_file *input) {
    return memcmp(input->head + 4, "ftypavif", 8) == 0;
}

/* Phones store a photo as tiles, of which ffmpeg would give one. */
const source_format HEIC_SOURCE = {probe_heic, open_heif, &library, .has_no_fallback = true,
                                   .is_picture = true};
const source_format AVIF_SOURCE = {probe_avif, open_heif, &avif_library, .is_picture = true};
