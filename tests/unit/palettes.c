/* Fixed and single palettes and whole frames, as giflib reads them. */
#include "suites.h"
#include "support/animation.h"
#include "support/giflib.h"

#include <string.h>

static void assert_one_palette(const byte_array *gif, uint32_t most) {
    GifFileType *file = giflib_slurp(gif);
    ck_assert_uint_le(giflib_palette(file->SColorMap).count, most);
    for (int i = 0; i < file->ImageCount; i++) {
        ck_assert_ptr_null(file->SavedImages[i].ImageDesc.ColorMap);
    }
    DGifCloseFile(file, NULL);
}

static bool is_in(lzgif_palette palette, const uint8_t *rgb) {
    for (size_t i = 0; i < palette.count; i++) {
        if (memcmp(palette.rgb + 3 * i, rgb, 3) == 0) {
            return true;
        }
    }
    return false;
}

/* Noise, with holes if the drawing has them. */
static animation noisy_drawing(random_source *random) {
    animation source = random_drawing(random);
    for (size_t i = 0; i < source.rgba.size; i++) {
        if (i % 4 < 3 && source.rgba.bytes[i | 3] != 0) {
            source.rgba.bytes[i] ^= low_u8(random_below(random, 64));
        }
    }
    return source;
}

START_TEST(a_given_palette_has_every_color_that_shows) {
    static const uint32_t COUNTS[] = {1, 2, 5, 16, 255, 256};
    random_source random = seeded(_i);
    animation source = noisy_drawing(&random);
    uint8_t rgb[3 * LZGIF_MAX_COLORS];
    for (size_t i = 0; i < sizeof rgb; i++) {
        rgb[i] = low_u8(random_below(&random, 256));
    }
    const lzgif_palette palette = {rgb, COUNTS[saturate_u32(_i) % COUNT_OF(COUNTS)]};
    lzgif_encoder_options options = {.palette = palette, .keep_duplicates = true};
    options.quality = 50 * random_below(&random, 3);
    options.effort = 1 + random_below(&random, 3);
    options.colors = 4 * random_below(&random, 2);
    options.whole_frames = random_below(&random, 3) == 0;
    byte_array gif = encode_animation(&source, options);
    animation shown = play_with_giflib(&gif);
    assert_one_palette(&gif, options.colors > 0 ? 2 * options.colors : LZGIF_MAX_COLORS);
    ck_assert_uint_eq(shown.rgba.size, source.rgba.size);
    bool is_right = true;
    for (size_t i = 0; i < shown.rgba.size; i += 4) {
        is_right &= shown.rgba.bytes[i + 3] == source.rgba.bytes[i + 3] &&
                    (shown.rgba.bytes[i + 3] == 0 || is_in(palette, shown.rgba.bytes + i));
    }
    ck_assert(is_right);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(a_source_that_fits_stays_exact) {
    random_source random = seeded(_i);
    animation source = random_drawing(&random);
    const lzgif_encoder_options options = {.one_palette = _i % 3 != 0, .whole_frames = _i % 3 != 1};
    byte_array gif = encode_animation(&source, options);
    animation shown = play_with_giflib(&gif);
    assert_same_show(&source, &shown);
    if (options.one_palette) {
        assert_one_palette(&gif, LZGIF_MAX_COLORS);
    }
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(one_palette_is_the_same_from_frames_that_are_held_or_replayed) {
    animation source = load_pngs("samples/orbit/%02d.png", 4);
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .width = source.width,
                                           .height = source.height,
                                           .colors = 64,
                                           .one_palette = true,
                                           .keep_duplicates = true};
    byte_array held = encode_animation(&source, options);
    byte_array replayed = {0};
    ASSERT_OK(lzgif_encode(&options, replay_animation, &source, bytes_write, &replayed));
    ck_assert_uint_eq(held.size, replayed.size);
    ck_assert_mem_eq(held.bytes, replayed.bytes, held.size);
    assert_one_palette(&held, options.colors);
    animation shown = play_with_giflib(&held);
    ck_assert_double_gt(peak_signal_to_noise(&source, &shown), 30);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&held);
    bytes_free(&replayed);
}
END_TEST

START_TEST(a_size_limit_is_met_with_a_given_palette) {
    animation source = load_pngs("samples/orbit/%02d.png", 2);
    uint8_t greys[3 * LZGIF_MAX_COLORS];
    for (size_t i = 0; i < sizeof greys; i++) {
        greys[i] = low_u8(i / 3);
    }
    lzgif_encoder_options options = {.struct_size = sizeof options,
                                     .width = source.width,
                                     .height = source.height,
                                     .palette = {greys, LZGIF_MAX_COLORS}};
    byte_array plain = encode_animation(&source, options);
    byte_array fitted = {0};
    ASSERT_OK(lzgif_encode_to_fit(&options, plain.size * 2 / 3, replay_animation, &source,
                                  bytes_write, &fitted, NULL));
    ck_assert_uint_le(fitted.size, plain.size * 2 / 3);
    assert_one_palette(&fitted, LZGIF_MAX_COLORS);
    options.palette.rgb = NULL;
    ck_assert_int_eq(lzgif_encode(&options, replay_animation, &source, bytes_write, &fitted),
                     LZGIF_ERROR_ARGUMENT);
    bytes_free(&source.rgba);
    bytes_free(&plain);
    bytes_free(&fitted);
}
END_TEST

/* Whatever the earlier file is, it changes no picture. */
START_TEST(an_earlier_gif_is_only_a_hint) {
    random_source random = seeded(_i);
    byte_array earlier = random_gif(&random);
    animation whole = play_with_giflib(&earlier);
    animation picked = {.width = whole.width, .height = whole.height};
    for (size_t i = 0; i < whole.count; i++) {
        const size_t number = random_below(&random, 8) == 0 ? 0 : i;
        if (i == 0 || random_below(&random, 4) > 0) {
            memcpy(add_frame(&picked, 50000), frame_of(&whole, number), frame_bytes(&whole));
        }
    }
    byte_array draft = encode_animation(&picked, (lzgif_encoder_options){.effort = 1});
    const lzgif_optimize_options options = {sizeof options, .earlier = earlier.bytes,
                                            .earlier_size = earlier.size};
    byte_array gif = {0};
    ASSERT_OK(lzgif_optimize(draft.bytes, draft.size, &options, bytes_write, &gif, NULL));
    animation drafted = play_with_giflib(&draft);
    animation shown = play_with_giflib(&gif);
    assert_same_show(&drafted, &shown);
    byte_array *arrays[] = {&earlier, &whole.rgba,   &picked.rgba, &draft,
                            &gif,     &drafted.rgba, &shown.rgba};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        bytes_free(arrays[i]);
    }
}
END_TEST

TCase *palette_tests(void) {
    TCase *tests = tcase_create("palettes");
    tcase_add_loop_test(tests, a_given_palette_has_every_color_that_shows, 0, 60);
    tcase_add_loop_test(tests, a_source_that_fits_stays_exact, 0, 30);
    tcase_add_test(tests, one_palette_is_the_same_from_frames_that_are_held_or_replayed);
    tcase_add_test(tests, a_size_limit_is_met_with_a_given_palette);
    tcase_add_loop_test(tests, an_earlier_gif_is_only_a_hint, 0, 40);
    return tests;
}
