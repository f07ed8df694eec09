#include "support/animation.h"

#include "suites.h"
#include "support/giflib.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

size_t frame_bytes(const animation *frames) {
    return (size_t)4 * frames->width * frames->height;
}

uint8_t *frame_of(const animation *frames, size_t number) {
    return frames->rgba.bytes + number * frame_bytes(frames);
}

uint8_t *add_frame(animation *frames, uint64_t duration_us) {
    ck_assert_uint_lt(frames->count, MAX_TEST_FRAMES);
    uint8_t *pixels = calloc(frame_bytes(frames) + 1, 1);
    if (frames->count > 0) {
        memcpy(pixels, frame_of(frames, frames->count - 1), frame_bytes(frames));
    }
    bytes_append(&frames->rgba, pixels, frame_bytes(frames));
    free(pixels);
    frames->durations_us[frames->count] = duration_us;
    return frame_of(frames, frames->count++);
}

animation load_pngs(const char *pattern, size_t count) {
    animation frames = {0};
    for (int number = 0; frames.count < count; number++) {
        char path[256];
        png_image image = {.version = PNG_IMAGE_VERSION};
        snprintf(path, sizeof path, pattern, number);
        ck_assert_msg(png_image_begin_read_from_file(&image, path), "cannot read %s", path);
        image.format = PNG_FORMAT_RGBA;
        frames.width = image.width;
        frames.height = image.height;
        uint8_t *rgba = add_frame(&frames, 50000);
        ck_assert(png_image_finish_read(&image, NULL, rgba, 0, NULL));
        for (size_t i = 0; i < frame_bytes(&frames); i += 4) {
            rgba[i + 3] = rgba[i + 3] < 128 ? 0 : 255;
            memset(rgba + i, 0, rgba[i + 3] == 0 ? 3 : 0);
        }
    }
    return frames;
}

static void paint_image(const GifFileType *gif, const SavedImage *image, int transparent,
                        uint8_t *canvas) {
    const lzgif_rect rect = giflib_rect(&image->ImageDesc);
    const lzgif_palette palette = giflib_palette(
        image->ImageDesc.ColorMap != NULL ? image->ImageDesc.ColorMap : gif->SColorMap);
    for (size_t i = 0; i < (size_t)rect.width * rect.height; i++) {
        const uint8_t index = image->RasterBits[i];
        uint8_t *pixel = canvas + 4 * ((rect.y + i / rect.width) * giflib_unsigned(gif->SWidth) +
                                       rect.x + i % rect.width);
        if (index != transparent && index >= palette.count) {
            ck_abort_msg("index %u is past the palette", index);
        } else if (index != transparent) {
            memcpy(pixel, palette.rgb + (size_t)3 * index, 3);
            pixel[3] = 255;
        }
    }
}

animation play_with_giflib(const byte_array *gif) {
    GifFileType *file = giflib_slurp(gif);
    ck_assert_msg(file != NULL, "giflib refuses the file");
    animation frames = {.width = giflib_unsigned(file->SWidth),
                        .height = giflib_unsigned(file->SHeight)};
    uint8_t *canvas = calloc(frame_bytes(&frames), 1);
    for (int i = 0; i < file->ImageCount; i++) {
        GraphicsControlBlock control;
        DGifSavedExtensionToGCB(file, i, &control);
        const lzgif_rect rect = giflib_rect(&file->SavedImages[i].ImageDesc);
        ck_assert(rect.x + rect.width <= frames.width && rect.y + rect.height <= frames.height);
        uint8_t *shown = add_frame(
            &frames,
            UINT64_C(10000) * (control.DelayTime < 2 ? 10 : giflib_unsigned(control.DelayTime)));
        memcpy(shown, canvas, frame_bytes(&frames));
        paint_image(file, &file->SavedImages[i], control.TransparentColor, shown);
        if (control.DisposalMode != DISPOSE_PREVIOUS) {
            memcpy(canvas, shown, frame_bytes(&frames));
        }
        for (size_t y = rect.y;
             control.DisposalMode == DISPOSE_BACKGROUND && y < rect.y + rect.height; y++) {
            memset(canvas + 4 * (y * frames.width + rect.x), 0, (size_t)4 * rect.width);
        }
    }
    free(canvas);
    DGifCloseFile(file, NULL);
    return frames;
}

animation play_with_lzgif(const byte_array *gif, size_t piece, lzgif_file_info *info) {
    animation frames = {0};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    ASSERT_OK(lzgif_reader_create(NULL, &reader));
    size_t offset = 0;
    lzgif_status status = LZGIF_OK;
    while ((status = lzgif_reader_next(reader, &frame)) == LZGIF_OK || status == LZGIF_NEED_INPUT) {
        if (status == LZGIF_OK) {
            frames.width = lzgif_reader_info(reader)->width;
            frames.height = lzgif_reader_info(reader)->height;
            memcpy(add_frame(&frames, UINT64_C(1000) * frame->duration_ms), frame->rgba,
                   frame_bytes(&frames));
        } else {
            const size_t size = min_size(piece, gif->size - offset);
            lzgif_reader_feed(reader, gif->bytes + offset, size, size == gif->size - offset);
            offset += size;
        }
    }
    if (info != NULL) {
        *info = *lzgif_reader_info(reader);
    }
    lzgif_reader_destroy(reader);
    return frames;
}

lzgif_status read_to_end(const byte_array *gif, lzgif_reader_options options) {
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    options.struct_size = sizeof options;
    lzgif_status status = lzgif_reader_create(&options, &reader);
    if (status != LZGIF_OK) {
        return status;
    }
    status = lzgif_reader_feed(reader, gif->bytes, gif->size, true);
    while (status == LZGIF_OK) {
        status = lzgif_reader_next(reader, &frame);
    }
    ck_assert_int_eq(lzgif_reader_next(reader, &frame), status);
    lzgif_reader_destroy(reader);
    return status;
}

lzgif_status replay_animation(void *frames, lzgif_encoder *encoder) {
    const animation *source = frames;
    lzgif_status status = LZGIF_OK;
    for (size_t i = 0; status == LZGIF_OK && i < source->count; i++) {
        const lzgif_rgba_frame frame = {sizeof frame, frame_of(source, i), 0,
                                        .duration_us = source->durations_us[i]};
        status = lzgif_encoder_add_frame(encoder, &frame);
    }
    return status;
}

lzgif_status try_encoding(const animation *frames, lzgif_encoder_options options,
                          lzgif_write_fn *write, void *context) {
    animation source = *frames;
    lzgif_encoder *encoder = NULL;
    options.struct_size = sizeof options;
    options.width = frames->width;
    options.height = frames->height;
    lzgif_status status = lzgif_encoder_create(&options, write, context, &encoder);
    status = status == LZGIF_OK ? replay_animation(&source, encoder) : status;
    status = status == LZGIF_OK ? lzgif_encoder_finish(encoder) : status;
    lzgif_encoder_destroy(encoder);
    return status;
}

byte_array encode_animation(const animation *frames, lzgif_encoder_options options) {
    byte_array gif = {0};
    ASSERT_OK(try_encoding(frames, options, bytes_write, &gif));
    return gif;
}

static lzgif_rect random_rect(random_source *random, uint32_t width, uint32_t height) {
    lzgif_rect rect = {0, 0, width, height};
    if (random_below(random, 4) > 0) {
        rect.x = random_below(random, width);
        rect.y = random_below(random, height);
        rect.width = 1 + random_below(random, width - rect.x);
        rect.height = 1 + random_below(random, height - rect.y);
    }
    return rect;
}

animation random_drawing(random_source *random) {
    animation frames = {.width = 1 + random_below(random, 130),
                        .height = 1 + random_below(random, 130)};
    const uint32_t colors = 2U << random_below(random, 8);
    const bool has_holes = random_below(random, 2) == 0;
    uint8_t symbols[130];
    for (uint32_t count = 1 + random_below(random, 8); count > 0; count--) {
        uint8_t *rgba = add_frame(&frames, UINT64_C(10000) * (2 + random_below(random, 20)));
        const bool is_first_opaque = frames.count == 1 && !has_holes;
        const lzgif_rect rect = is_first_opaque ? (lzgif_rect){0, 0, frames.width, frames.height}
                                                : random_rect(random, frames.width, frames.height);
        const uint32_t longest_run = 1U << random_below(random, 7);
        for (size_t y = rect.y; y < rect.y + rect.height; y++) {
            random_symbols(random, symbols, rect.width, colors, longest_run);
            for (size_t x = 0; x < rect.width; x++) {
                const uint8_t symbol = symbols[x];
                const uint8_t pixel[4] = {symbol, low_u8(symbol * UINT64_C(37)),
                                          low_u8(symbol * UINT64_C(101)),
                                          has_holes && symbol == 0 ? 0 : 255};
                memcpy(rgba + 4 * (y * frames.width + rect.x + x), pixel, 4);
            }
        }
    }
    return frames;
}

byte_array random_gif(random_source *random) {
    enum { MAX_SIDE = 90 };
    uint8_t rgb[2][3 * LZGIF_MAX_COLORS];
    uint8_t indexes[MAX_SIDE * MAX_SIDE];
    lzgif_writer_options options = {.struct_size = sizeof options,
                                    .plays = 1 + random_below(random, 3)};
    options.width = 1 + random_below(random, MAX_SIDE);
    options.height = 1 + random_below(random, MAX_SIDE);
    options.global_palette = (lzgif_palette){rgb[0], 2U << random_below(random, 8)};
    random_symbols(random, rgb[0], sizeof rgb[0], 256, 1);
    byte_array gif = {0};
    lzgif_writer *writer = NULL;
    ASSERT_OK(lzgif_writer_create(&options, bytes_write, &gif, &writer));
    for (uint32_t count = 1 + random_below(random, 8); count > 0; count--) {
        lzgif_image image = {.struct_size = sizeof image,
                             .indexes = indexes,
                             .rect = random_rect(random, options.width, options.height)};
        image.local_palette = (lzgif_palette){rgb[1], (2U << random_below(random, 12)) % 512};
        const uint32_t colors = image.local_palette.count > 0 ? image.local_palette.count
                                                              : options.global_palette.count;
        image.delay = random_below(random, 6);
        image.disposal = random_below(random, 4);
        image.has_transparent = random_below(random, 2) == 0;
        image.transparent_index = low_u8(random_below(random, colors));
        image.interlaced = random_below(random, 4) == 0;
        random_symbols(random, rgb[1], sizeof rgb[1], 256, 1);
        random_symbols(random, indexes, sizeof indexes, colors, 1U << random_below(random, 6));
        ASSERT_OK(lzgif_writer_add_image(writer, &image));
    }
    ASSERT_OK(lzgif_writer_finish(writer));
    lzgif_writer_destroy(writer);
    return gif;
}

/* Moves past the frames that equal frame *number, and returns their time. */
static uint64_t take_picture(const animation *frames, size_t *number) {
    const uint8_t *first = frame_of(frames, *number);
    uint64_t duration = 0;
    while (*number < frames->count &&
           memcmp(frame_of(frames, *number), first, frame_bytes(frames)) == 0) {
        duration += frames->durations_us[(*number)++];
    }
    return duration;
}

void assert_same_show(const animation *a, const animation *b) {
    ck_assert(a->width == b->width && a->height == b->height);
    size_t i = 0;
    size_t j = 0;
    while (i < a->count && j < b->count) {
        ck_assert_msg(memcmp(frame_of(a, i), frame_of(b, j), frame_bytes(a)) == 0,
                      "frames %zu and %zu differ", i, j);
        ck_assert_uint_eq(take_picture(a, &i), take_picture(b, &j));
    }
    ck_assert(i == a->count && j == b->count);
}

double peak_signal_to_noise(const animation *a, const animation *b) {
    ck_assert_uint_eq(a->rgba.size, b->rgba.size);
    double squares = 0;
    for (size_t i = 0; i < a->rgba.size; i++) {
        const double difference = a->rgba.bytes[i] - b->rgba.bytes[i];
        squares += difference * difference;
    }
    return 10 * log10(255.0 * 255.0 * 0.75 * (double)a->rgba.size / squares);
}
