/* Exact frames, timing and planning. */
#include "suites.h"
#include "support/animation.h"
#include "support/giflib.h"

#include <string.h>

START_TEST(a_source_that_fits_comes_out_exact) {
    random_source random = seeded(_i);
    animation source = random_drawing(&random);
    lzgif_encoder_options options = {.quality = _i % 2 == 0 ? 0 : 100,
                                     .effort = 1 + saturate_u32(_i) % 5};
    options.interlace = random_below(&random, 4) == 0;
    options.clear_when_full = random_below(&random, 4) == 0;
    options.keep_duplicates = random_below(&random, 4) == 0;
    byte_array gif = encode_animation(&source, options);
    animation shown = play_with_giflib(&gif);
    assert_same_show(&source, &shown);
    ck_assert(!options.keep_duplicates || shown.count == source.count);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

static const struct {
    uint64_t durations_us[6];
    int delays[6];
    uint8_t last_shown;
} TIMINGS[] = {
    {{33333, 33334, 33333}, {3, 4, 3}, 2},
    {{16667, 16666, 16667, 16667, 16666, 16667}, {2, 3, 2, 3}, 5},
    {{100000, 4000}, {8, 2}, 1},
    {{20000, 10000}, {3}, 1},
    {{655360000, 20000}, {65534, 2, 2}, 1},
};

START_TEST(delays_keep_the_total_time) {
    animation source = {.width = 1, .height = 1};
    for (size_t i = 0; i < 6 && TIMINGS[_i].durations_us[i] > 0; i++) {
        memcpy(add_frame(&source, TIMINGS[_i].durations_us[i]), (uint8_t[]){low_u8(i), 0, 0, 255},
               4);
    }
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){0});
    animation shown = play_with_giflib(&gif);
    for (size_t i = 0; i < 6; i++) {
        ck_assert_uint_eq(shown.durations_us[i],
                          UINT64_C(10000) * giflib_unsigned(TIMINGS[_i].delays[i]));
    }
    ck_assert_uint_eq(frame_of(&shown, shown.count - 1)[0], TIMINGS[_i].last_shown);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

/* A dot that moves along a row of 16 on a transparent ground. */
static GifFileType *encode_moving_dot(uint32_t plays) {
    animation source = {.width = 16, .height = 1};
    for (size_t number = 0; number < 4; number++) {
        uint8_t *rgba = add_frame(&source, 50000);
        memset(rgba, 0, frame_bytes(&source));
        memset(rgba + 16 * number, 255, number > 0 ? 4 : 0);
    }
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){.plays = plays});
    GifFileType *file = giflib_slurp(&gif);
    bytes_free(&source.rgba);
    bytes_free(&gif);
    return file;
}

static int disposal_of(GifFileType *file, int number) {
    GraphicsControlBlock control;
    DGifSavedExtensionToGCB(file, number, &control);
    return control.DisposalMode;
}

START_TEST(a_loop_clears_its_last_frame_for_its_first) {
    GifFileType *looping = encode_moving_dot(LZGIF_PLAY_FOREVER);
    GifFileType *once = encode_moving_dot(1);
    ck_assert_int_eq(disposal_of(looping, 3), DISPOSE_BACKGROUND);
    ck_assert_int_eq(disposal_of(once, 3), DISPOSE_DO_NOT);
    ck_assert_int_eq(once->SavedImages[3].ImageDesc.Width, 1);
    DGifCloseFile(looping, NULL);
    DGifCloseFile(once, NULL);
}
END_TEST

/* A dot jumps about on noise. Keeping would repaint its last place, and all that lies between. */
START_TEST(a_sprite_is_restored_where_that_takes_fewer_bits) {
    enum { SIDE = 32 };
    animation source = {.width = SIDE, .height = SIDE};
    random_source random = seeded(0);
    uint8_t *ground = add_frame(&source, 50000);
    for (size_t i = 0; i < SIDE * SIDE; i++) {
        memcpy(ground + 4 * i, (uint8_t[]){low_u8(random_below(&random, 100)), 0, 0, 255}, 4);
    }
    for (size_t number = 1; number < 4; number++) {
        uint8_t *rgba = add_frame(&source, 50000);
        memcpy(rgba, frame_of(&source, 0), frame_bytes(&source));
        memset(rgba + 4 * (300 * number), 255, 4);
    }
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){0});
    GifFileType *file = giflib_slurp(&gif);
    ck_assert_int_eq(disposal_of(file, 1), DISPOSE_PREVIOUS);
    ck_assert_int_eq(disposal_of(file, 2), DISPOSE_PREVIOUS);
    ck_assert_int_eq(file->SavedImages[3].ImageDesc.Height, 1);
    DGifCloseFile(file, NULL);
    bytes_free(&source.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(bad_calls_are_refused_and_harm_nothing) {
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    lzgif_encoder_options options = {.struct_size = sizeof options, .width = 2, .height = 65536};
    ck_assert_int_eq(lzgif_encoder_create(&options, bytes_write, &gif, &encoder),
                     LZGIF_ERROR_ARGUMENT);
    options.height = 1;
    ASSERT_OK(lzgif_encoder_create(&options, bytes_write, &gif, &encoder));
    lzgif_rgba_frame frame = {sizeof frame, (uint8_t[8]){0}, .stride = 7};
    ck_assert_int_eq(lzgif_encoder_add_frame(encoder, &frame), LZGIF_ERROR_ARGUMENT);
    frame.stride = 8;
    ASSERT_OK(lzgif_encoder_add_frame(encoder, &frame));
    ASSERT_OK(lzgif_encoder_finish(encoder));
    ck_assert_int_eq(lzgif_encoder_add_frame(encoder, &frame), LZGIF_ERROR_ARGUMENT);
    lzgif_encoder_destroy(encoder);
    ck_assert_int_eq(
        try_encoding(&(animation){.width = 1, .height = 1}, options, bytes_write, &gif),
        LZGIF_ERROR_NO_PICTURE);
    bytes_free(&gif);
}
END_TEST

TCase *encoder_tests(void) {
    TCase *tests = tcase_create("encoder");
    tcase_add_loop_test(tests, a_source_that_fits_comes_out_exact, 0, 100);
    ADD_FOR_EACH(tests, delays_keep_the_total_time, TIMINGS);
    tcase_add_test(tests, a_loop_clears_its_last_frame_for_its_first);
    tcase_add_test(tests, a_sprite_is_restored_where_that_takes_fewer_bits);
    tcase_add_test(tests, bad_calls_are_refused_and_harm_nothing);
    return tests;
}
