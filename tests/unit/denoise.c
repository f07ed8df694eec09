/* Recordings: noise is not drawn, and real changes are, on time. giflib plays the results. */
#include "base/rect.h"
#include "suites.h"
#include "support/scenes.h"

#include <math.h>
#include <string.h>

enum { FRAMES = 24, NOISE = 2 };

static animation repeated(const char *path, size_t count) {
    animation frames = load_pngs(path, 1);
    frames.durations_us[0] = SCENE_FRAME_US;
    while (frames.count < count) {
        add_frame(&frames, SCENE_FRAME_US);
    }
    return frames;
}

static void add_noise(const animation *frames, int seed) {
    random_source random = seeded(seed);
    for (size_t i = 0; i < frames->rgba.size; i++) {
        const int32_t noise = low_u8(random_below(&random, 2 * NOISE + 1)) - NOISE;
        frames->rgba.bytes[i] = i % 4 == 3 ? 255 : saturate_u8(frames->rgba.bytes[i] + noise);
    }
}

static uint8_t *pixel_in(const animation *frames, size_t number, lzgif_rect rect, size_t i) {
    return frame_of(frames, number) +
           4 * ((rect.y + i / rect.width) * frames->width + rect.x + i % rect.width);
}

static double mean_green(const animation *frames, size_t number, lzgif_rect rect) {
    double sum = 0;
    for (size_t i = 0; i < rect_area(rect); i++) {
        sum += pixel_in(frames, number, rect, i)[1];
    }
    return sum / (double)rect_area(rect);
}

static void paint_grey(const animation *frames, size_t number, lzgif_rect rect, uint8_t grey) {
    for (size_t i = 0; i < rect_area(rect); i++) {
        memset(pixel_in(frames, number, rect, i), grey, 3);
    }
}

START_TEST(noise_alone_is_not_drawn) {
    animation source = repeated(_i == 0 ? "samples/terminal.png" : "samples/dusk.png", FRAMES);
    add_noise(&source, _i);
    const lzgif_encoder_options options = {.quality = 80};
    byte_array whole = encode_animation(&source, options);
    source.count = 1;
    byte_array one = encode_animation(&source, options);
    ck_assert_uint_lt(whole.size, 2 * one.size);
    animation shown = play_with_giflib(&whole);
    size_t redrawn = 0;
    for (size_t i = frame_bytes(&shown); i < shown.rgba.size; i += 4) {
        redrawn += memcmp(shown.rgba.bytes + i, shown.rgba.bytes + i - frame_bytes(&shown), 4) != 0;
    }
    /* Noise may take a few cells past the bound, and those are mended. */
    ck_assert_uint_le(redrawn, frame_bytes(&shown) / 4 / 40);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&whole);
    bytes_free(&one);
}
END_TEST

START_TEST(what_is_drawn_is_nearer_the_clean_picture_than_the_noise_is) {
    animation clean = repeated("samples/terminal.png", FRAMES);
    animation source = repeated("samples/terminal.png", FRAMES);
    add_noise(&source, 0);
    animation shown = as_shown(&source, (lzgif_encoder_options){.quality = 88});
    ck_assert_double_gt(peak_signal_to_noise(&clean, &shown),
                        peak_signal_to_noise(&clean, &source) + 1);
    bytes_free(&clean.rgba);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
}
END_TEST

/* A caret, a full stop, a lone pixel and a line, each within the ground. */
static const lzgif_rect MARKS[] = {{21, 9, 1, 12}, {39, 15, 2, 2}, {50, 23, 1, 1}, {4, 16, 70, 1}};
static const lzgif_rect GROUND = {0, 0, 80, 32};

START_TEST(a_small_mark_comes_and_goes_on_time) {
    const lzgif_rect mark = MARKS[_i % 4];
    const uint32_t quality = _i / 4 % 2 == 0 ? 80 : 30;
    const uint8_t paper = _i < 8 ? 250 : 30;
    const uint8_t ink = _i < 8 ? 60 : 200;
    animation source = repeated("samples/terminal.png", FRAMES);
    for (size_t number = 0; number < FRAMES; number++) {
        paint_grey(&source, number, GROUND, paper);
        paint_grey(&source, number, mark, number % 7 >= 4 || number == 9 ? ink : paper);
    }
    add_noise(&source, _i);
    animation shown = as_shown(&source, (lzgif_encoder_options){.quality = quality});
    for (size_t number = 0; number < FRAMES; number++) {
        const double wanted = mean_green(&source, number, mark);
        /* A trace on plain paper shows more than ink of the wrong shade does. */
        const double tolerance = fabs(wanted - paper) < 10 ? 12 : 50;
        ck_assert_double_eq_tol(mean_green(&shown, number, mark), wanted, tolerance);
    }
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
}
END_TEST

/* A level a frame is less than the noise, and over all frames it is far more. */
START_TEST(a_fade_neither_sticks_nor_breaks_into_blocks) {
    animation source = repeated("samples/dusk.png", 40);
    for (size_t i = 0; i < source.rgba.size; i++) {
        source.rgba.bytes[i] = saturate_u8(source.rgba.bytes[i] + low_u8(i / frame_bytes(&source)));
    }
    add_noise(&source, 0);
    animation shown = as_shown(&source, (lzgif_encoder_options){.quality = 80});
    double worst = 0;
    for (size_t number = 0; number < source.count; number++) {
        for (uint32_t y = 0; y + 16 <= source.height; y += 16) {
            for (uint32_t x = 0; x + 16 <= source.width; x += 16) {
                const lzgif_rect block = {x, y, 16, 16};
                worst = fmax(worst, fabs(mean_green(&shown, number, block) -
                                         mean_green(&source, number, block)));
            }
        }
    }
    ck_assert_double_lt(worst, 8);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
}
END_TEST

/* A quarter of a pixel a frame. The last frame has to be about as good as the first. */
START_TEST(a_slow_pan_does_not_stick) {
    animation source = repeated("samples/dusk.png", 40);
    const uint8_t *first = frame_of(&source, 0);
    for (size_t number = 1; number < source.count; number++) {
        for (size_t i = 0; i < frame_bytes(&source); i++) {
            const size_t at = (i + number / 4 * 4) % frame_bytes(&source);
            const size_t mixed = first[at] * (4 - number % 4) +
                                 first[(at + 4) % frame_bytes(&source)] * (number % 4);
            frame_of(&source, number)[i] = low_u8((mixed + 2) / 4);
        }
    }
    animation shown = as_shown(&source, (lzgif_encoder_options){.quality = 80});
    double scores[2];
    for (size_t end = 0; end < 2; end++) {
        animation pair[2] = {source, shown};
        for (size_t i = 0; i < 2; i++) {
            pair[i].rgba.bytes = frame_of(&pair[i], end * (source.count - 1));
            pair[i].rgba.size = frame_bytes(&source);
            pair[i].count = 1;
        }
        scores[end] = peak_signal_to_noise(&pair[0], &pair[1]);
    }
    ck_assert_double_gt(scores[1], scores[0] - 3);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
}
END_TEST

TCase *denoise_tests(void) {
    TCase *tests = tcase_create("denoise");
    tcase_add_loop_test(tests, noise_alone_is_not_drawn, 0, 2);
    tcase_add_test(tests, what_is_drawn_is_nearer_the_clean_picture_than_the_noise_is);
    tcase_add_loop_test(tests, a_small_mark_comes_and_goes_on_time, 0, 16);
    tcase_add_test(tests, a_fade_neither_sticks_nor_breaks_into_blocks);
    tcase_add_test(tests, a_slow_pan_does_not_stick);
    return tests;
}
