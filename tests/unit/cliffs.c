/* A small change of the source or of the quality moves the size only a little, and the right way.
 */
#include "suites.h"
#include "support/scenes.h"

#include <string.h>

enum { WIDTH = 96, HEIGHT = 72, FRAMES = 6 };

typedef struct film {
    int seed;
    uint32_t colors;
    uint32_t height;
    bool has_hole;
    uint32_t quality;
} film;

/* A grainy ramp with a band that moves. Every frame has each colour, of which 256 are grey. */
static animation shoot(film wanted) {
    animation frames = {.width = WIDTH, .height = wanted.height};
    const int32_t greys = low_u16(min_u32(wanted.colors, 256));
    for (int32_t number = 0; number < FRAMES; number++) {
        random_source random = seeded(wanted.seed * FRAMES + number);
        uint8_t *rgba = add_frame(&frames, 40000);
        for (int32_t i = 0; i < low_u16(frame_bytes(&frames) / 4); i++, rgba += 4) {
            const int32_t band = (i % WIDTH + 3 * number) % 40 < 9 ? 30 : 0;
            const int32_t grain = low_u8(random_below(&random, 5));
            const int32_t level = i < greys ? i : (2 * (i % WIDTH) + i / WIDTH / 3 + band + grain);
            memset(rgba, level * greys / 256 * 255 / (greys - 1), 3);
            memset(rgba, i * 255 / (greys - 1), i < greys ? 3 : 0);
            rgba[3] = 255;
        }
        frame_of(&frames, frames.count - 1)[frame_bytes(&frames) - 4] ^= wanted.colors > 256;
        memset(rgba - 8, 0, wanted.has_hole ? 4 : 0);
    }
    return frames;
}

static size_t size_of(film wanted, bool optimizes) {
    animation source = shoot(wanted);
    const lzgif_encoder_options lossy = {.struct_size = sizeof lossy, .quality = wanted.quality};
    byte_array gif =
        encode_animation(&source, optimizes ? (lzgif_encoder_options){.quality = 100} : lossy);
    byte_array smaller = {0};
    if (optimizes) {
        const lzgif_optimize_options options = {sizeof options, .encoding = &lossy};
        ASSERT_OK(lzgif_optimize(gif.bytes, gif.size, &options, bytes_write, &smaller, NULL));
    }
    const size_t size = optimizes ? smaller.size : gif.size;
    bytes_free(&source.rgba);
    bytes_free(&gif);
    bytes_free(&smaller);
    return size;
}

static void assert_near(size_t a, size_t b, size_t percent) {
    ck_assert_uint_le(100 * max_size(a, b), (100 + percent) * min_size(a, b));
}

/* Powers of two are where a palette's size, the codes' width or the transparent symbol changes. */
START_TEST(a_small_change_of_the_source_makes_no_cliff) {
    random_source random = seeded(_i);
    const bool optimizes = _i % 2 == 1;
    const film usual = {_i, 256U >> (_i / 2 % 3), HEIGHT,
                        .quality = 30 + random_below(&random, 60)};
    film others[] = {usual, usual, usual, usual};
    others[0].colors--;
    others[1].colors++;
    others[2].has_hole = true;
    others[3].height++;
    const size_t size = size_of(usual, optimizes);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_near(size_of(others[i], optimizes), size, 20);
    }
}
END_TEST

/* Near the top a step is a quarter of lambda, and the last one is to an exact picture. */
START_TEST(a_step_of_quality_makes_no_cliff) {
    film wanted = {_i, 256, HEIGHT, .quality = 10};
    size_t last = size_of(wanted, _i % 2 == 1);
    while (++wanted.quality <= LZGIF_MAX_QUALITY) {
        const size_t size = size_of(wanted, _i % 2 == 1);
        assert_near(size, last, wanted.quality < LZGIF_MAX_QUALITY ? 25 : 50);
        last = size;
    }
}
END_TEST

START_TEST(size_rises_with_quality) {
    random_source random = seeded(_i);
    animation source = _i == 0   ? load_pngs("samples/dusk.png", 1)
                       : _i == 1 ? load_pngs("samples/terminal.png", 1)
                       : _i == 2 ? load_pngs("samples/orbit/%02d.png", 8)
                                 : random_scene(&random);
    size_t last = 0;
    for (uint32_t quality = 10; quality <= LZGIF_MAX_QUALITY; quality += 10) {
        byte_array gif = encode_animation(&source, (lzgif_encoder_options){.quality = quality});
        ck_assert_uint_gt(gif.size, last);
        last = gif.size;
        bytes_free(&gif);
    }
    bytes_free(&source.rgba);
}
END_TEST

START_TEST(one_short_frame_does_not_raise_the_price_of_the_rest) {
    animation source = load_pngs("samples/orbit/%02d.png", 12);
    size_t sizes[2];
    for (size_t i = 0; i < 2; i++) {
        for (size_t number = 0; number < source.count; number++) {
            source.durations_us[number] = i == 1 && number == 5 * saturate_u32(_i) ? 20000 : 200000;
        }
        byte_array gif = encode_animation(&source, (lzgif_encoder_options){.quality = 50});
        sizes[i] = gif.size;
        bytes_free(&gif);
    }
    ck_assert_uint_le(100 * sizes[1], 103 * sizes[0]);
    bytes_free(&source.rgba);
}
END_TEST

TCase *cliff_tests(void) {
    TCase *tests = tcase_create("cliffs");
    tcase_add_loop_test(tests, a_small_change_of_the_source_makes_no_cliff, 0, 18);
    tcase_add_loop_test(tests, a_step_of_quality_makes_no_cliff, 0, 2);
    tcase_add_loop_test(tests, size_rises_with_quality, 0, 6);
    tcase_add_loop_test(tests, one_short_frame_does_not_raise_the_price_of_the_rest, 0, 2);
    return tests;
}
