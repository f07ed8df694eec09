/* GifQuantizeBuffer is the library's encoder, without dither, and then its reader. The palette is
 * not the one that giflib picks, but is closer, and a picture of few colours keeps them. */
#include "file.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 3 };

typedef struct planes {
    const GifByteType *levels[CHANNELS];
    uint32_t width;
    uint32_t height;
} planes;

static bool encode_planes(const planes *picture, uint32_t colors, lzgif_memory *gif) {
    const size_t area = (size_t)picture->width * picture->height;
    uint8_t *rgb = calloc(area, CHANNELS);
    for (size_t i = 0; rgb != NULL && i < area; i++) {
        for (size_t channel = 0; channel < CHANNELS; channel++) {
            rgb[CHANNELS * i + channel] = picture->levels[channel][i];
        }
    }
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .width = picture->width,
                                           .height = picture->height,
                                           .quality = LZGIF_MAX_QUALITY,
                                           .colors = colors,
                                           .dither = LZGIF_NO_DITHER};
    const lzgif_rgba_frame frame = {
        .struct_size = sizeof frame, .rgba = rgb, .format = LZGIF_PIXELS_RGB};
    lzgif_encoder *encoder = NULL;
    const bool is_made =
        rgb != NULL &&
        lzgif_encoder_create(&options, lzgif_memory_write, gif, &encoder) == LZGIF_OK &&
        lzgif_encoder_add_frame(encoder, &frame) == LZGIF_OK &&
        lzgif_encoder_finish(encoder) == LZGIF_OK;
    lzgif_encoder_destroy(encoder);
    free(rgb);
    return is_made;
}

/* Numbers the colours that are in use from 0, and returns how many they are. */
static int take_frame(const lzgif_frame *frame, GifByteType *indexes, GifColorType *colors) {
    int numbers[LZGIF_MAX_COLORS] = {0};
    int count = 0;
    for (size_t i = 0; i < frame->decoded_pixels; i++) {
        const size_t index = frame->image->indexes[i];
        if (numbers[index] == 0) {
            memcpy(&colors[count], frame->palette.rgb + CHANNELS * index, CHANNELS);
            numbers[index] = ++count;
        }
        indexes[i] = low_byte(numbers[index] - 1);
    }
    return count;
}

/* NOLINTBEGIN(readability-non-const-parameter): giflib's header declares it so. */
int GifQuantizeBuffer(unsigned int Width, unsigned int Height, int *ColorMapSize,
                      GifByteType *RedInput, GifByteType *GreenInput, GifByteType *BlueInput,
                      GifByteType *OutputBuffer, GifColorType *OutputColorMap) {
    /* NOLINTEND(readability-non-const-parameter) */
    const planes picture = {{RedInput, GreenInput, BlueInput}, Width, Height};
    const size_t room = smaller(as_size(*ColorMapSize), LZGIF_MAX_COLORS);
    const lzgif_reader_options options = {.struct_size = sizeof options,
                                          .mode = LZGIF_READ_INDEXES};
    lzgif_memory gif = {0};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    const bool is_made = room > 1 && encode_planes(&picture, room & UINT32_MAX, &gif) &&
                         lzgif_reader_create(&options, &reader) == LZGIF_OK &&
                         lzgif_reader_feed(reader, gif.bytes, gif.size, true) == LZGIF_OK &&
                         lzgif_reader_next(reader, &frame) == LZGIF_OK;
    if (is_made) {
        memset(OutputColorMap, 0, room * sizeof *OutputColorMap);
        *ColorMapSize = take_frame(frame, OutputBuffer, OutputColorMap);
    }
    lzgif_reader_destroy(reader);
    lzgif_memory_free(&gif);
    return is_made;
}
