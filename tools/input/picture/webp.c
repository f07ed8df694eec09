/* WebP, still or animated, through libwebp. */
#include "input/picture/raster.h"

#include <stdlib.h>
#include <string.h>

#ifdef HAVE_LIBWEBPDEMUX

#include <webp/demux.h>

/* The header's own functions are inline wrappers of the "Internal" ones. */
#define FUNCTIONS(X)                                                                               \
    X(WebPGetFeaturesInternal)                                                                     \
    X(WebPAnimDecoderNewInternal)                                                                  \
    X(WebPAnimDecoderGetInfo)                                                                      \
    X(WebPAnimDecoderGetDemuxer)                                                                   \
    X(WebPAnimDecoderGetNext)                                                                      \
    X(WebPAnimDecoderDelete)                                                                       \
    X(WebPDemuxGetChunk)                                                                           \
    X(WebPDemuxReleaseChunkIterator)                                                               \
    X(WebPDemuxGetFrame)                                                                           \
    X(WebPDemuxNextFrame)                                                                          \
    X(WebPDemuxReleaseIterator)

static struct { FUNCTIONS(API_FIELD) } api;

static shared_library library = {"libwebp",
                                 "install it (Debian: libwebpdemux2)",
                                 {"libwebpdemux.so.2"},
                                 .functions = (const library_function[]){FUNCTIONS(API_ENTRY){0}}};

enum { WEBP_LOSSLESS = 2 };

typedef struct webp_source {
    const char *name;
    source_context *context;
    byte_list file;
    WebPAnimDecoder *decoder;
    WebPAnimInfo info;
    WebPIterator next; /* it runs beside the decoder, for each frame's delay */
    bool has_next;
    bool is_animated;
    raster stored;
    raster_tags tags;
} webp_source;

static bool fail_webp(const webp_source *source) {
    return !blames_memory(source->name) &&
           FAIL(source->name, "cannot read the picture: the WebP is damaged or cut short");
}

static bool read_features(WebPData data, WebPBitstreamFeatures *features) {
    return api.WebPGetFeaturesInternal(data.bytes, data.size, features, WEBP_DECODER_ABI_VERSION) ==
           VP8_STATUS_OK;
}

static void read_tags(webp_source *source, const WebPDemuxer *demuxer) {
    WebPChunkIterator found;
    if (api.WebPDemuxGetChunk(demuxer, "ICCP", 1, &found)) {
        list_append(&source->tags.profile, found.chunk.bytes, found.chunk.size);
    }
    api.WebPDemuxReleaseChunkIterator(&found);
    if (api.WebPDemuxGetChunk(demuxer, "EXIF", 1, &found)) {
        source->tags.orientation = exif_orientation(found.chunk.bytes, found.chunk.size);
    }
    api.WebPDemuxReleaseChunkIterator(&found);
}

/* The decoder allocates its canvases at once, so the size is checked before it is made. */
static bool start_decoder(webp_source *source) {
    const WebPData data = {source->file.bytes, source->file.size};
    WebPBitstreamFeatures features;
    if (!read_features(data, &features)) {
        return fail_webp(source);
    }
    const frame canvas = {.width = (uint32_t)features.width, .height = (uint32_t)features.height};
    if (!is_within_limits(source->context, source->name, canvas.width, canvas.height)) {
        return false;
    }
    source->decoder = api.WebPAnimDecoderNewInternal(&data, NULL, WEBP_DEMUX_ABI_VERSION);
    if (source->decoder == NULL || !api.WebPAnimDecoderGetInfo(source->decoder, &source->info)) {
        return fail_webp(source);
    }
    const WebPDemuxer *demuxer = api.WebPAnimDecoderGetDemuxer(source->decoder);
    read_tags(source, demuxer);
    source->has_next = api.WebPDemuxGetFrame(demuxer, 1, &source->next);
    source->is_animated = features.has_animation;
    if (source->is_animated) {
        source->context->plays = plays_of(source->info.loop_count);
    }
    return can_afford(source->context, source->name, &canvas, source->info.frame_count, data.size);
}

static read_result read_webp(void *state, frame *next) {
    webp_source *source = state;
    uint8_t *canvas = NULL;
    int end_time = 0;
    WebPBitstreamFeatures features;
    if (!source->has_next) {
        return READ_END;
    }
    if (!api.WebPAnimDecoderGetNext(source->decoder, &canvas, &end_time)) {
        fail_webp(source);
        return READ_FAILED;
    }
    uint8_t *pixels = start_raster(&source->stored, source->info.canvas_width,
                                   source->info.canvas_height, RASTER_RGBA);
    memcpy(pixels, canvas, source->stored.pixels.size);
    source->tags.is_lossy =
        !read_features(source->next.fragment, &features) || features.format != WEBP_LOSSLESS;
    *next = show_raster(&source->stored, &source->tags, source->name, source->context);
    next->is_timed = source->is_animated;
    next->seconds = as_browsers_play(source->next.duration / 1000.0);
    source->has_next = api.WebPDemuxNextFrame(&source->next);
    return READ_FRAME;
}

static void close_webp(void *state) {
    webp_source *source = state;
    api.WebPDemuxReleaseIterator(&source->next);
    api.WebPAnimDecoderDelete(source->decoder);
    free(source->file.bytes);
    free(source->stored.pixels.bytes);
    free(source->tags.profile.bytes);
    free(source);
}

static bool open_webp(input_file *input, source_context *context, frame_stream *stream) {
    webp_source *source = allocate_zeroed(1, sizeof *source);
    *source = (webp_source){.name = input->name, .context = context};
    if (!input_read_all(input, &source->file) || !start_decoder(source)) {
        close_webp(source);
        return false;
    }
    *stream = (frame_stream){read_webp, close_webp, source};
    return true;
}

#else

static shared_library library = {.name = "libwebp",
                                 .remedy = "build lzgif with it (Debian: libwebp-dev)"};
#define open_webp NULL

#endif

static bool probe_webp(const input_file *input) {
    return input_starts_with(input, "RIFF", 4) && memcmp(input->head + 8, "WEBP", 4) == 0;
}

const source_format WEBP_SOURCE = {probe_webp, open_webp, &library, .is_picture = true};
