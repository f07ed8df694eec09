/* Stickers: a large still figure and a small moving part, on a transparent ground. */
#include "suites.h"
#include "support/animation.h"

#include <string.h>

enum { WIDTH = 160, HEIGHT = 100, FIGURE = 90, PART = 12, FRAMES = 12 };

typedef struct sticker {
    uint64_t duration_us;
    size_t first_moving; /* the frame in which the part appears */
    size_t stride; /* how far it goes to the left in each; far enough, it crosses the figure */
    uint32_t quality;
} sticker;

static const sticker STICKERS[] = {
    {100000, 0, 0, 0},
    {100000, 0, 0, 80},
    {40000, 0, 9, 0},
    {40000, 0, 9, 80},
    /* No time to spare, but the figure is alone at first. */
    {20000, 1, 0, 0},
    {20000, 1, 0, 80},
    {30000, 1, 9, 0},
    {30000, 1, 9, 80},
};

static animation draw(sticker wanted, size_t count) {
    animation frames = {.width = WIDTH, .height = HEIGHT};
    for (size_t number = 0; number < count; number++) {
        uint8_t *rgba = memset(add_frame(&frames, wanted.duration_us), 0, frame_bytes(&frames));
        random_source random = seeded(0);
        for (size_t i = 0; i < (size_t)FIGURE * FIGURE; i++) {
            const uint8_t grey = low_u8(16 * random_below(&random, 16));
            memcpy(rgba + 4 * (i / FIGURE * WIDTH + i % FIGURE), (uint8_t[]){grey, grey, 90, 255},
                   4);
        }
        for (size_t i = 0; number >= wanted.first_moving && i < (size_t)PART * PART; i++) {
            const size_t x = WIDTH - PART - number * wanted.stride + i % PART;
            memcpy(rgba + 4 * ((7 * number + i / PART) * WIDTH + x), (uint8_t[]){255, 0, 0, 255},
                   4);
        }
    }
    return frames;
}

/* A lossy result has the same shape at each moment, and nearly the same colours. */
static void assert_shows(const byte_array *gif, const animation *source, uint32_t quality) {
    animation shown = play_with_giflib(gif);
    uint64_t time = 0;
    size_t wrong = 0;
    for (size_t number = 0; number < shown.count; time += shown.durations_us[number++]) {
        const uint8_t *wanted = frame_of(source, time / source->durations_us[0]);
        for (size_t i = 0; i < frame_bytes(source); i++) {
            const int32_t error = frame_of(&shown, number)[i] - wanted[i];
            wrong += max_i32(error, -error) > (quality > 0 ? 64 : 0);
        }
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_uint_eq(time, source->count * source->durations_us[0]);
    ck_assert_uint_le(shown.count, source->count + 2);
    bytes_free(&shown.rgba);
}

START_TEST(the_figure_is_drawn_once) {
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .quality = STICKERS[_i].quality};
    animation still = draw(STICKERS[_i], 1);
    animation source = draw(STICKERS[_i], FRAMES);
    byte_array once = encode_animation(&still, (lzgif_encoder_options){0});
    byte_array gifs[3] = {
        encode_animation(&source, options),
        {0},
        encode_animation(&source, (lzgif_encoder_options){.keep_duplicates = true})};
    ASSERT_OK(lzgif_optimize(
        gifs[2].bytes, gifs[2].size,
        &(lzgif_optimize_options){sizeof(lzgif_optimize_options), .encoding = &options},
        bytes_write, &gifs[1], NULL));
    for (size_t i = 0; i < 2; i++) {
        assert_shows(&gifs[i], &source, options.quality);
        ck_assert_uint_lt(gifs[i].size, 2 * once.size);
        bytes_free(&gifs[i]);
    }
    bytes_free(&still.rgba);
    bytes_free(&source.rgba);
    bytes_free(&once);
    bytes_free(&gifs[2]);
}
END_TEST

START_TEST(no_frame_is_split_if_duplicates_are_kept_or_time_is_short) {
    animation source = draw((sticker){.duration_us = _i == 0 ? 100000 : 30000}, FRAMES);
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){.keep_duplicates = _i == 0});
    animation shown = play_with_giflib(&gif);
    ck_assert_uint_eq(shown.count, FRAMES);
    assert_same_show(&source, &shown);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

TCase *disposal_tests(void) {
    TCase *tests = tcase_create("disposal");
    ADD_FOR_EACH(tests, the_figure_is_drawn_once, STICKERS);
    tcase_add_loop_test(tests, no_frame_is_split_if_duplicates_are_kept_or_time_is_short, 0, 2);
    return tests;
}
