/* The promise of docs/encoder.md about the worst place, on frames that giflib has decoded. */
#include "suites.h"
#include "support/scenes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A window is at rest if nothing within MARGIN of it has changed for half a second. */
enum { SIDE = 4, MARGIN = 3, HALF_SECOND = 5, SMOOTH_LEVELS = 4 };

typedef struct place {
    size_t number;
    uint32_t x;
    uint32_t y;
} place;

static const uint8_t *pixel_in(const animation *frames, place at) {
    return frame_of(frames, at.number) + 4 * ((size_t)at.y * frames->width + at.x);
}

/* Whether the window and its margin differ from the frame before. */
static bool has_changed(const animation *frames, place at, uint32_t margin) {
    const uint32_t left = max_u32(at.x, margin) - margin;
    const size_t size = (size_t)4 * (min_u32(at.x + SIDE + margin, frames->width) - left);
    bool differs = false;
    for (uint32_t y = max_u32(at.y, margin) - margin;
         y < min_u32(at.y + SIDE + margin, frames->height) && !differs; y++) {
        differs = memcmp(pixel_in(frames, (place){at.number, left, y}),
                         pixel_in(frames, (place){at.number - 1, left, y}), size) != 0;
    }
    return differs;
}

static bool is_smooth(const animation *frames, place at) {
    bool is_narrow = true;
    for (size_t k = 0; k < 3; k++) {
        uint8_t low = UINT8_MAX;
        uint8_t high = 0;
        for (uint32_t i = 0; i < SIDE * SIDE; i++) {
            const uint8_t value =
                pixel_in(frames, (place){at.number, at.x + i % SIDE, at.y + i / SIDE})[k];
            low = min_u8(low, value);
            high = max_u8(high, value);
        }
        is_narrow &= high - low <= SMOOTH_LEVELS;
    }
    return is_narrow;
}

/* The worst error at rest, as a share of the bound that applies where it is. */
static double worst_share(const animation *source, const animation *shown, double bound) {
    double worst = 0;
    for (uint32_t i = 0; i < (source->width - SIDE + 1) * (source->height - SIDE + 1); i++) {
        place at = {0, i % (source->width - SIDE + 1), i / (source->width - SIDE + 1)};
        bool is_redrawn = false;
        for (size_t age = 0; ++at.number < source->count;) {
            age = has_changed(source, at, MARGIN) ? 0 : age + 1;
            const bool is_drawn = has_changed(shown, at, 0);
            is_redrawn |= is_drawn;
            if (age == HALF_SECOND || (age > HALF_SECOND && is_drawn)) {
                const double factor = !is_smooth(source, at) ? 2 : is_redrawn ? 2.0 / 3 : 1;
                worst = fmax(worst,
                             window_error(source, shown, at.number, at.x, at.y) / bound / factor);
            }
        }
    }
    return worst;
}

static void free_both(animation *source, animation *shown) {
    bytes_free(&source->rgba);
    bytes_free(&shown->rgba);
}

START_TEST(at_the_defaults_no_place_at_rest_is_visibly_wrong) {
    random_source random = seeded(_i);
    animation source = random_scene(&random);
    animation shown = as_shown(&source, (lzgif_encoder_options){0});
    ck_assert_double_le(worst_share(&source, &shown, 3), 1);
    free_both(&source, &shown);
}
END_TEST

static const struct {
    uint32_t quality;
    double bound;
} BOUNDS[] = {{10, 15}, {30, 9}, {50, 6}, {65, 4.5}, {90, 2}, {100, 1}};

START_TEST(the_bound_follows_the_quality_at_each_effort) {
    random_source random = seeded(1000 + _i);
    animation source = random_scene(&random);
    const size_t row = saturate_u32(_i) % COUNT_OF(BOUNDS);
    const lzgif_encoder_options options = {.quality = BOUNDS[row].quality,
                                           .effort = 1 + saturate_u32(_i) % 5,
                                           .interlace = _i % 7 == 3};
    animation shown = as_shown(&source, options);
    ck_assert_double_le(worst_share(&source, &shown, BOUNDS[row].bound), 1);
    free_both(&source, &shown);
}
END_TEST

START_TEST(a_place_at_rest_is_mended_once_and_then_left_alone) {
    random_source random = seeded(2000 + _i);
    animation source = random_scene(&random);
    while (source.count < 40) {
        add_frame(&source, SCENE_FRAME_US)[0] ^= 0x80;
    }
    const lzgif_encoder_options options = {.colors = _i % 3 == 1 ? 8 : 0,
                                           .one_palette = _i % 3 == 2};
    animation shown = as_shown(&source, options);
    const size_t offset = (size_t)4 * 2 * SIDE * source.width;
    for (size_t number = 23; number < source.count; number++) {
        ck_assert_mem_eq(frame_of(&shown, number) + offset, frame_of(&shown, number - 1) + offset,
                         frame_bytes(&source) - offset);
    }
    free_both(&source, &shown);
}
END_TEST

/* A film is a new picture in each frame, so mending cannot be what gives the lamp its colour. */
START_TEST(a_small_thing_in_a_rare_colour_is_right_in_its_first_frame) {
    random_source random = seeded(_i);
    animation source =
        load_pngs(_i % 2 == 0 ? "samples/dusk.png" : "samples/orbit/%02d.png", _i % 2 == 0 ? 1 : 4);
    const uint32_t x = random_below(&random, source.width - SIDE);
    const uint32_t y = random_below(&random, source.height - SIDE);
    uint8_t rgb[3];
    random_symbols(&random, rgb, 3, 256, 1);
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        memcpy(frame_of(&source, source.count - 1) +
                   4 * ((size_t)(y + i / SIDE) * source.width + x + i % SIDE),
               rgb, 3);
    }
    const lzgif_encoder_options options = {.effort = 1 + saturate_u32(_i) % 3,
                                           .one_palette = _i % 8 >= 6};
    byte_array gif = encode_animation(&source, options);
    animation shown = play_with_giflib(&gif);
    ck_assert_uint_eq(shown.count, source.count);
    ck_assert_double_le(window_error(&source, &shown, source.count - 1, x, y), 6);
    bytes_free(&gif);
    free_both(&source, &shown);
}
END_TEST

static const struct {
    lzgif_encoder_options options;
    int32_t levels;
} FADES[] = {
    {{.quality = 80}, 3},
    {{.quality = 50}, 6},
    {{.quality = 80, .effort = 1}, 3},
    {{.quality = 80, .colors = 32}, 3},
    {{.quality = 80, .one_palette = true}, 3},
};

START_TEST(text_that_fades_out_is_gone) {
    animation source = fading_text();
    animation shown = as_shown(&source, FADES[_i].options);
    int32_t worst = 0;
    for (uint32_t i = 0; i < 264 * source.height; i++) {
        const uint8_t *pixel = pixel_in(&shown, (place){40 + HALF_SECOND, i % 264, i / 264});
        worst = max_i32(worst, UINT8_MAX - min_u8(min_u8(pixel[0], pixel[1]), pixel[2]));
    }
    ck_assert_int_le(worst, FADES[_i].levels);
    free_both(&source, &shown);
}
END_TEST

/* The last frame has to be cleared for the first, which has a hole. */
START_TEST(a_hold_that_ends_in_a_hole_is_mended_too) {
    random_source random = seeded(3000 + _i);
    animation source = random_scene(&random);
    memset(frame_of(&source, 0), 0, 4);
    animation shown = as_shown(&source, (lzgif_encoder_options){0});
    ck_assert_double_le(worst_share(&source, &shown, 3), 1);
    free_both(&source, &shown);
}
END_TEST

START_TEST(mending_adds_no_frame_where_frames_are_to_be_kept) {
    random_source random = seeded(_i);
    animation source = random_scene(&random);
    source.count -= 10;
    source.durations_us[source.count - 1] = 2000000;
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){.keep_duplicates = true});
    animation shown = play_with_giflib(&gif);
    ck_assert_uint_eq(shown.count, source.count);
    ck_assert_mem_eq(shown.durations_us, source.durations_us, shown.count * sizeof(uint64_t));
    bytes_free(&gif);
    free_both(&source, &shown);
}
END_TEST

TCase *mending_tests(void) {
    TCase *tests = tcase_create("mending");
    tcase_add_loop_test(tests, at_the_defaults_no_place_at_rest_is_visibly_wrong, 0, 24);
    tcase_add_loop_test(tests, the_bound_follows_the_quality_at_each_effort, 0, 12);
    tcase_add_loop_test(tests, a_place_at_rest_is_mended_once_and_then_left_alone, 0, 6);
    tcase_add_loop_test(tests, a_small_thing_in_a_rare_colour_is_right_in_its_first_frame, 0, 24);
    ADD_FOR_EACH(tests, text_that_fades_out_is_gone, FADES);
    tcase_add_loop_test(tests, a_hold_that_ends_in_a_hole_is_mended_too, 0, 4);
    tcase_add_test(tests, mending_adds_no_frame_where_frames_are_to_be_kept);
    return tests;
}
