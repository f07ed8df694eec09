#include "suites.h"
#include "support/animation.h"

#include <string.h>

static byte_array optimize(const byte_array *gif, lzgif_encoder_options encoding,
                           uint64_t max_size) {
    byte_array smaller = {0};
    encoding.struct_size = sizeof encoding;
    const lzgif_optimize_options options = {sizeof options, &encoding, .max_size = max_size};
    ASSERT_OK(lzgif_optimize(gif->bytes, gif->size, &options, bytes_write, &smaller, NULL));
    return smaller;
}

/* Asking for interlace rules the source out as a candidate, so the new frames must be right. */
START_TEST(random_animations_show_the_same) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    const lzgif_encoder_options encoding = {.effort = 1 + saturate_u32(_i) % 5,
                                            .interlace = _i % 3 == 0};
    byte_array smaller = optimize(&gif, encoding, 0);
    animation before = play_with_giflib(&gif);
    animation after = play_with_giflib(&smaller);
    assert_same_show(&before, &after);
    ck_assert(encoding.interlace || smaller.size <= gif.size);
    bytes_free(&before.rgba);
    bytes_free(&after.rgba);
    lzgif_file_info infos[2];
    before = play_with_lzgif(&gif, SIZE_MAX, &infos[0]);
    after = play_with_lzgif(&smaller, SIZE_MAX, &infos[1]);
    ck_assert_uint_eq(infos[0].plays, infos[1].plays);
    ck_assert_uint_eq(infos[1].oddities, 0);
    bytes_free(&before.rgba);
    bytes_free(&after.rgba);
    bytes_free(&gif);
    bytes_free(&smaller);
}
END_TEST

START_TEST(lower_quality_and_a_size_limit_save_bytes) {
    animation source = load_pngs("samples/orbit/%02d.png", 8);
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){.quality = 100});
    bytes_free(&source.rgba);
    byte_array lossy = optimize(&gif, (lzgif_encoder_options){.quality = 50}, 0);
    byte_array fitted = optimize(&gif, (lzgif_encoder_options){0}, gif.size * 2 / 3);
    animation before = play_with_giflib(&gif);
    animation after = play_with_giflib(&lossy);
    ck_assert_uint_lt(lossy.size, gif.size * 3 / 4);
    ck_assert_double_gt(peak_signal_to_noise(&before, &after), 32);
    ck_assert(fitted.size <= gif.size * 2 / 3 && fitted.size >= gif.size * 63 / 100);
    bytes_free(&before.rgba);
    bytes_free(&after.rgba);
    bytes_free(&gif);
    bytes_free(&lossy);
    bytes_free(&fitted);
}
END_TEST

START_TEST(giving_up_quality_never_costs_bytes) {
    random_source random = seeded(_i);
    byte_array gif = _i < 3 ? bytes_load("samples/orbit.gif") : random_gif(&random);
    byte_array exact = optimize(&gif, (lzgif_encoder_options){0}, 0);
    byte_array lossy =
        optimize(&gif, (lzgif_encoder_options){.quality = 60 + saturate_u32(_i) % 3 * 19}, 0);
    ck_assert_uint_le(lossy.size, exact.size);
    bytes_free(&gif);
    bytes_free(&exact);
    bytes_free(&lossy);
}
END_TEST

/* Two frames need all four colours, so the global palette has transparency fifth. The last needs
 * one, and takes an earlier index for it. */
START_TEST(holes_stay_holes_under_any_transparent_index) {
    animation frames = {.width = 64, .height = 1};
    for (size_t number = 0; number < 3; number++) {
        uint8_t *rgba = add_frame(&frames, 100000);
        for (size_t x = 0; x < frames.width; x += 2) {
            const size_t shade = number < 2 ? (x / 2 + number) % 4 : 0;
            memcpy(rgba + 4 * x, (uint8_t[]){low_u8(50 + 50 * shade), 0, 0, UINT8_MAX}, 4);
        }
    }
    byte_array gif = encode_animation(&frames, (lzgif_encoder_options){.quality = 100});
    byte_array again = optimize(&gif, (lzgif_encoder_options){.interlace = true}, 0);
    animation shown = play_with_giflib(&again);
    assert_same_show(&frames, &shown);
    bytes_free(&frames.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
    bytes_free(&again);
}
END_TEST

TCase *optimize_tests(void) {
    TCase *tests = tcase_create("optimize");
    tcase_add_loop_test(tests, random_animations_show_the_same, 0, 150);
    tcase_add_test(tests, holes_stay_holes_under_any_transparent_index);
    tcase_add_test(tests, lower_quality_and_a_size_limit_save_bytes);
    tcase_add_loop_test(tests, giving_up_quality_never_costs_bytes, 0, 400);
    return tests;
}
