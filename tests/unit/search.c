/* Lossy frames. */
#include "encode/encoder.h"
#include "suites.h"
#include "support/animation.h"

#include <string.h>

static animation orbit(size_t count) {
    return load_pngs("samples/orbit/%02d.png", count);
}

static lzgif_encoder_options random_options(random_source *random, const animation *source) {
    lzgif_encoder_options options = {.struct_size = sizeof options,
                                     .width = source->width,
                                     .height = source->height,
                                     .keep_duplicates = true};
    options.quality = 1 + random_below(random, 99);
    options.effort = 1 + random_below(random, 5);
    options.colors = random_below(random, 2) == 0 ? 0 : 2 + random_below(random, 255);
    options.dither = random_below(random, 4) == 0 ? LZGIF_NO_DITHER : 1 + random_below(random, 100);
    options.interlace = random_below(random, 4) == 0;
    options.clear_when_full = random_below(random, 4) == 0;
    return options;
}

/* The workers' canvas and the mender's screen both have to be right. */
static void assert_canvas_is_shown(const lzgif_encoder *encoder, const animation *shown) {
    const lzg_context *context = &encoder->context;
    const lzg_picture *screen = lzg_mender_screen(encoder->mender);
    const uint8_t *rgba = frame_of(shown, shown->count - 1);
    size_t wrong = 0;
    for (uint32_t y = 0; y < shown->height; y++) {
        for (uint32_t x = 0; x < shown->width; x++, rgba += 4) {
            const lzg_color color = lzg_color_of(&context->space, pixel_from_rgb(rgba));
            wrong += rgba[3] != 0 && *picture_at(screen, x, y) != pixel_from_rgb(rgba);
            wrong += rgba[3] != 0 &&
                     !is_same_color(color, context->canvas.shown[y * context->canvas.stride + x]);
        }
    }
    ck_assert_uint_eq(wrong, 0);
}

/* A few patches change in each frame, most of them far apart, so that rows have gaps. */
static animation wide_screen(random_source *random) {
    animation screen = {.width = 500 + random_below(random, 300),
                        .height = 20 + random_below(random, 60)};
    for (size_t number = 0; number < 30; number++) {
        uint8_t *rgba = add_frame(&screen, 50000);
        if (number == 0) {
            memset(rgba, UINT8_MAX, frame_bytes(&screen));
        }
        for (size_t patch = 0; patch < 3; patch++) {
            const size_t left = random_below(random, screen.width - 19);
            const size_t top = random_below(random, screen.height - 9);
            for (size_t i = 0; i < 200; i++) {
                random_symbols(random, rgba + 4 * ((top + i / 20) * screen.width + left + i % 20),
                               3, 256, 1);
            }
        }
    }
    return screen;
}

START_TEST(giflib_shows_the_canvas_that_the_encoder_believes_in) {
    random_source random = seeded(_i);
    animation source = _i >= 60      ? wide_screen(&random)
                       : _i % 4 == 0 ? orbit(1 + random_below(&random, 5))
                                     : random_drawing(&random);
    add_frame(&source, 50000);
    lzgif_encoder_options options = random_options(&random, &source);
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    ASSERT_OK(lzgif_encoder_create(&options, bytes_write, &gif, &encoder));
    ASSERT_OK(replay_animation(&source, encoder));
    ASSERT_OK(lzgif_encoder_finish(encoder));
    animation shown = play_with_giflib(&gif);
    assert_canvas_is_shown(encoder, &shown);
    lzgif_encoder_destroy(encoder);
    size_t wrong_alphas = 0;
    for (size_t i = 3; i < source.rgba.size; i += 4) {
        wrong_alphas += source.rgba.bytes[i] != shown.rgba.bytes[i];
    }
    ck_assert_uint_eq(wrong_alphas, 0);
    bytes_free(&gif);
    gif = encode_animation(&source, options);
    options.resources = &(lzgif_resources){.struct_size = sizeof(lzgif_resources), .no_simd = true};
    byte_array portable = encode_animation(&source, options);
    ck_assert(bytes_equal(&gif, &portable));
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
    bytes_free(&portable);
}
END_TEST

/* About 3% and 0.3 dB from what the encoder does. */
static const struct {
    const char *pattern;
    size_t count;
    uint32_t quality;
    size_t most_bytes;
    double least_psnr;
} BOUNDS[] = {
    {"samples/dusk.png", 1, 80, 24680, 40.9},
    {"samples/dusk.png", 1, 30, 14250, 35.8},
    {"samples/orbit/%02d.png", 16, 80, 45720, 41.5},
    {"samples/orbit/%02d.png", 16, 30, 24650, 34.3},
    {"samples/terminal.png", 1, 80, 4370, 50.1},
};

START_TEST(size_and_error_stay_within_bounds) {
    animation source = load_pngs(BOUNDS[_i].pattern, BOUNDS[_i].count);
    byte_array gif =
        encode_animation(&source, (lzgif_encoder_options){.quality = BOUNDS[_i].quality});
    animation shown = play_with_giflib(&gif);
    ck_assert_uint_le(gif.size, BOUNDS[_i].most_bytes);
    ck_assert_double_ge(peak_signal_to_noise(&source, &shown), BOUNDS[_i].least_psnr);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

static bool are_equal(const animation *frames, size_t a, size_t b, size_t first_pixel,
                      size_t count) {
    return memcmp(frame_of(frames, a) + 4 * first_pixel, frame_of(frames, b) + 4 * first_pixel,
                  4 * count) == 0;
}

/* Whether a cell is the same in all frames. */
static bool never_changes(const animation *frames, size_t first_pixel) {
    bool is_still = true;
    for (size_t i = 4; i < 4 * frames->count; i++) {
        is_still &= are_equal(frames, 0, i / 4, first_pixel + i % 4 * frames->width, 4);
    }
    return is_still;
}

/* The film is over before anything can be mended. mending.c has the time after that. */
START_TEST(what_stays_still_in_the_source_does_not_shimmer_at_all) {
    animation source = orbit(10);
    for (size_t number = 0; number < source.count; number++) {
        source.durations_us[number] = 20000;
    }
    const lzgif_encoder_options options = {.quality = 30 + 30 * saturate_u32(_i)};
    byte_array gif = encode_animation(&source, options);
    animation shown = play_with_giflib(&gif);
    size_t still = 0;
    size_t shimmering = 0;
    for (size_t y = 0; y < source.height; y += 4) {
        for (size_t i = y * source.width; i < (y + 1) * source.width; i += 4) {
            still += never_changes(&source, i);
            shimmering += never_changes(&source, i) && !never_changes(&shown, i);
        }
    }
    ck_assert_uint_gt(still, 1000);
    ck_assert_uint_eq(shimmering, 0);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(flat_colour_beside_a_photo_stays_flat) {
    static const uint8_t PANEL[4] = {236, 239, 244, 255};
    animation source = load_pngs("samples/dusk.png", 1);
    for (size_t i = 0; i < frame_bytes(&source) / 4; i++) {
        memcpy(source.rgba.bytes + 4 * i, PANEL, i % source.width >= 300 ? 4 : 0);
    }
    byte_array gif = encode_animation(&source, (lzgif_encoder_options){.quality = 30});
    animation shown = play_with_giflib(&gif);
    size_t speckles = 0;
    for (size_t i = 0; i < frame_bytes(&source) / 4; i++) {
        speckles += i % source.width >= 300 && memcmp(shown.rgba.bytes + 4 * i, PANEL, 4) != 0;
    }
    ck_assert_uint_eq(speckles, 0);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(the_best_quality_goes_past_one_palette_where_the_picture_stays) {
    animation source = load_pngs("samples/dusk.png", 1);
    double scores[2];
    for (size_t i = 0; i < 2; i++) {
        byte_array gif = encode_animation(&source, (lzgif_encoder_options){.quality = 100});
        animation shown = play_with_giflib(&gif);
        scores[i] = peak_signal_to_noise(&source, &shown);
        while (source.count < 10) {
            add_frame(&source, 50000)[0] ^= 0x80;
        }
        bytes_free(&shown.rgba);
        bytes_free(&gif);
    }
    ck_assert_double_gt(scores[1], scores[0] + 0.5);
    bytes_free(&source.rgba);
}
END_TEST

START_TEST(compatible_files_never_use_a_full_dictionary) {
    random_source random = seeded(_i);
    animation source = {.width = 300, .height = 200};
    random_symbols(&random, add_frame(&source, 0), frame_bytes(&source), 256, 1);
    const lzgif_encoder_options options = {
        .quality = _i < 2 ? 60 : 100, .colors = 16, .clear_when_full = _i % 2 == 0};
    byte_array gif = encode_animation(&source, options);
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    ASSERT_OK(lzgif_reader_create(NULL, &reader));
    lzgif_reader_feed(reader, gif.bytes, gif.size, true);
    ASSERT_OK(lzgif_reader_next(reader, &frame));
    ck_assert(frame->defers_clear == !options.clear_when_full);
    ck_assert_uint_le(frame->palette.count, 16);
    lzgif_reader_destroy(reader);
    bytes_free(&source.rgba);
    bytes_free(&gif);
}
END_TEST

/* Errors this large overflow the beam's keys, so that its tries are repeated more coarsely. */
START_TEST(two_colours_give_the_same_picture_with_each_kernel) {
    animation source = orbit(16);
    lzgif_encoder_options options = {.quality = 50, .colors = 2, .effort = 2 + saturate_u32(_i)};
    byte_array gif = encode_animation(&source, options);
    options.resources = &(lzgif_resources){.struct_size = sizeof(lzgif_resources), .no_simd = true};
    byte_array portable = encode_animation(&source, options);
    ck_assert(bytes_equal(&gif, &portable));
    animation shown = play_with_giflib(&gif);
    ck_assert_double_gt(peak_signal_to_noise(&source, &shown), 17);
    bytes_free(&source.rgba);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
    bytes_free(&portable);
}
END_TEST

static const uint64_t LIMITS[] = {500, 14000, 18000, 26000, 33000, 1000000};

static bool keep_progress(void *last, const lzgif_progress *progress) {
    memcpy(last, progress, sizeof *progress);
    return true;
}

START_TEST(a_size_limit_is_met_closely) {
    animation source = orbit(6);
    lzgif_progress last = {0};
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .on_progress = keep_progress,
                                           .context = &last,
                                           .width = source.width,
                                           .height = source.height};
    byte_array best = encode_animation(&source, (lzgif_encoder_options){.quality = 100});
    byte_array gif = {0};
    uint64_t size = 0;
    const lzgif_status status = lzgif_encode_to_fit(&options, LIMITS[_i], replay_animation, &source,
                                                    bytes_write, &gif, &size);
    if (_i == 0) {
        ck_assert(status == LZGIF_ERROR_DOES_NOT_FIT && gif.size == 0 && size > LIMITS[_i]);
    } else {
        ck_assert(status == LZGIF_OK && gif.size == size && size <= LIMITS[_i]);
        ck_assert(100 * size >= 90 * LIMITS[_i] || bytes_equal(&gif, &best));
        ck_assert_uint_le(last.pass + 1, 4);
        ck_assert_uint_eq(last.bytes + 1, size);
    }
    bytes_free(&source.rgba);
    bytes_free(&best);
    bytes_free(&gif);
}
END_TEST

static const uint64_t FILM_LIMITS[] = {36000, 40000, 60000, 70000};

START_TEST(rate_control_fills_a_limit_in_two_passes_on_any_threads) {
    animation source = orbit(16);
    const uint64_t limit = FILM_LIMITS[_i];
    byte_array gifs[2] = {0};
    for (uint32_t i = 0; i < 2; i++) {
        lzgif_progress last = {0};
        const lzgif_encoder_options options = {.struct_size = sizeof options,
                                               .on_progress = keep_progress,
                                               .context = &last,
                                               .width = source.width,
                                               .height = source.height,
                                               .threads = 1 + 4 * i};
        ASSERT_OK(lzgif_encode_to_fit(&options, limit, replay_animation, &source, bytes_write,
                                      &gifs[i], NULL));
        ck_assert_uint_eq(last.pass + 1, 2);
    }
    ck_assert(bytes_equal(&gifs[0], &gifs[1]));
    ck_assert(gifs[0].size <= limit && 100 * gifs[0].size >= 95 * limit);
    bytes_free(&source.rgba);
    bytes_free(&gifs[0]);
    bytes_free(&gifs[1]);
}
END_TEST

TCase *search_tests(void) {
    TCase *tests = tcase_create("search");
    tcase_add_loop_test(tests, giflib_shows_the_canvas_that_the_encoder_believes_in, 0, 76);
    ADD_FOR_EACH(tests, size_and_error_stay_within_bounds, BOUNDS);
    tcase_add_loop_test(tests, what_stays_still_in_the_source_does_not_shimmer_at_all, 0, 3);
    tcase_add_test(tests, flat_colour_beside_a_photo_stays_flat);
    tcase_add_test(tests, the_best_quality_goes_past_one_palette_where_the_picture_stays);
    tcase_add_loop_test(tests, compatible_files_never_use_a_full_dictionary, 0, 4);
    tcase_add_loop_test(tests, two_colours_give_the_same_picture_with_each_kernel, 0, 3);
    ADD_FOR_EACH(tests, a_size_limit_is_met_closely, LIMITS);
    ADD_FOR_EACH(tests, rate_control_fills_a_limit_in_two_passes_on_any_threads, FILM_LIMITS);
    return tests;
}
