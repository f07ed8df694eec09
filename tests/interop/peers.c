#include "suites.h"
#include "support/animation.h"
#include "support/giflib.h"
#include "support/stb_header.h"

#include <string.h>

START_TEST(giflib_reads_the_writer_as_the_reader_does) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    animation theirs = play_with_giflib(&gif);
    animation ours = play_with_lzgif(&gif, 1 + random_below(&random, 500), NULL);
    assert_same_show(&ours, &theirs);
    bytes_free(&theirs.rgba);
    bytes_free(&ours.rgba);
    bytes_free(&gif);
}
END_TEST

static byte_array write_with_giflib(uint8_t *indexes, int side, int colors, bool interlaced) {
    byte_array gif = {0};
    ColorMapObject *palette = GifMakeMapObject(colors, NULL);
    GifFileType *file = giflib_create(&gif);
    EGifPutScreenDesc(file, side, side, 8, 0, palette);
    EGifPutImageDesc(file, 0, 0, side, side, interlaced, NULL);
    for (int pass = 0; pass < (interlaced ? 4 : 1); pass++) {
        const int step = interlaced ? (int[]){8, 8, 4, 2}[pass] : 1;
        for (ptrdiff_t y = (int[]){0, 4, 2, 1}[pass]; y < side; y += step) {
            EGifPutLine(file, indexes + y * side, side);
        }
    }
    EGifCloseFile(file, NULL);
    GifFreeMapObject(palette);
    return gif;
}

START_TEST(the_reader_reads_giflib) {
    enum { SIDE = 301 };
    static uint8_t indexes[SIDE * SIDE];
    random_source random = seeded(_i);
    const int colors = 2 << (_i % 8);
    random_symbols(&random, indexes, sizeof indexes, giflib_unsigned(colors),
                   1 + random_below(&random, 9));
    byte_array gif = write_with_giflib(indexes, SIDE, colors, _i >= 8);
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    const lzgif_reader_options options = {
        .struct_size = sizeof options, .mode = LZGIF_READ_INDEXES, .strict = true};
    ASSERT_OK(lzgif_reader_create(&options, &reader));
    lzgif_reader_feed(reader, gif.bytes, gif.size, true);
    ASSERT_OK(lzgif_reader_next(reader, &frame));
    ck_assert(memcmp(frame->image->indexes, indexes, sizeof indexes) == 0);
    lzgif_reader_destroy(reader);
    bytes_free(&gif);
}
END_TEST

static const struct {
    const char *pattern;
    size_t count;
} SAMPLES[] = {
    {"samples/dusk.png", 1}, {"samples/terminal.png", 1}, {"samples/orbit/%02d.png", 16}};

START_TEST(stb_image_reads_the_encoder_as_giflib_does) {
    animation source = load_pngs(SAMPLES[_i / 2].pattern, SAMPLES[_i / 2].count);
    byte_array gif =
        encode_animation(&source, (lzgif_encoder_options){.quality = _i % 2 == 0 ? 60 : 100});
    animation shown = play_with_giflib(&gif);
    int *delays = NULL;
    int sizes[4] = {0};
    stbi_uc *rgba = stbi_load_gif_from_memory(gif.bytes, saturate_i32(low_u32(gif.size)), &delays,
                                              &sizes[0], &sizes[1], &sizes[2], &sizes[3], 4);
    ck_assert(rgba != NULL && giflib_unsigned(sizes[2]) == shown.count &&
              memcmp(rgba, shown.rgba.bytes, shown.rgba.size) == 0);
    stbi_image_free(rgba);
    stbi_image_free(delays);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

/* Noise of few colours makes a full dictionary worth keeping for as long as is allowed. */
START_TEST(stb_image_reads_the_longest_cycles) {
    enum { SIDE = 600 };
    random_source random = seeded(_i);
    animation source = {.width = SIDE, .height = SIDE};
    uint8_t *rgba = add_frame(&source, 0);
    for (size_t i = 0; i < frame_bytes(&source); i += 4) {
        memcpy(rgba + i, (uint8_t[]){low_u8(UINT64_C(80) * random_below(&random, 4)), 0, 0, 255},
               4);
    }
    byte_array gif =
        encode_animation(&source, (lzgif_encoder_options){.quality = _i == 0 ? 100 : 99});
    int sizes[3] = {0};
    stbi_uc *theirs = stbi_load_from_memory(gif.bytes, saturate_i32(low_u32(gif.size)), &sizes[0],
                                            &sizes[1], &sizes[2], 4);
    ck_assert(theirs != NULL && memcmp(theirs, rgba, source.rgba.size) == 0);
    stbi_image_free(theirs);
    bytes_free(&source.rgba);
    bytes_free(&gif);
}
END_TEST

TCase *peer_tests(void) {
    TCase *tests = tcase_create("peers");
    tcase_add_loop_test(tests, giflib_reads_the_writer_as_the_reader_does, 0, 60);
    tcase_add_loop_test(tests, the_reader_reads_giflib, 0, 16);
    tcase_add_loop_test(tests, stb_image_reads_the_encoder_as_giflib_does, 0,
                        2 * (int)COUNT_OF(SAMPLES));
    tcase_add_loop_test(tests, stb_image_reads_the_longest_cycles, 0, 2);
    return tests;
}
