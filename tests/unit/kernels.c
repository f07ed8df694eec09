/* The kernels that this processor runs, against their portable twins and against plain sums. The
 * beam's twins are compared through whole files, in search.c. */
#include "base/compiler.h"
#include "base/logarithm.h"
#include "color/nearest.h"
#include "encode/lookahead/tile.h"
#include "gif/blend.h"
#include "suites.h"
#include "support/scenes.h"

#include <math.h>

static const lzgif_resources WITH_SIMD = {0};

START_TEST(blending_matches_its_twin) {
    random_source random = seeded(_i);
    uint8_t rgb[3 * LZGIF_MAX_COLORS];
    enum { WIDEST = 300, ROWS = 3, STRIDE = WIDEST + 5 };
    uint8_t indexes[ROWS * WIDEST];
    uint32_t pixels[2][ROWS * STRIDE];
    const uint32_t bits = 1 + random_below(&random, 8);
    const lzgif_image image = {.has_transparent = _i % 4 != 0,
                               .transparent_index =
                                   low_u8(random_below(&random, _i % 4 == 1 ? 256 : 2))};
    const lzgif_frame frame = {.image = &image,
                               .palette = {rgb, 1 + random_below(&random, 256)},
                               .min_code_size = bits,
                               .oddities = LZGIF_ODD_INDEX_PAST_PALETTE};
    random_symbols(&random, rgb, sizeof rgb, 256, 1);
    lzg_paint paint;
    lzg_paint_prepare(&paint, &frame);
    for (size_t count = 0; count <= WIDEST; count++) {
        random_symbols(&random, indexes, ROWS * count, 1U << bits, count % 2 == 0 ? 1 : 2 * WIDEST);
        memset(pixels, 0xA5, sizeof pixels);
        lzg_blend_portable(&(lzg_rows){pixels[0], STRIDE, indexes, count, count, ROWS}, &paint);
        BEST_KERNEL(&WITH_SIMD, lzg_blend)
        (&(lzg_rows){pixels[1], STRIDE, indexes, count, count, ROWS}, &paint);
        ck_assert_mem_eq(pixels[0], pixels[1], sizeof pixels[0]);
    }
}
END_TEST

static uint32_t random_pixel(random_source *random) {
    uint8_t rgb[3];
    random_symbols(random, rgb, 3, 256, 1);
    return pixel_from_rgb(rgb);
}

START_TEST(comparing_tiles_matches_its_twin_and_plain_sums) {
    random_source random = seeded(_i);
    uint8_t bytes[2][4 * TILE_AREA];
    uint32_t pixels[2][TILE_AREA];
    for (size_t i = 0; i < 2; i++) {
        random_symbols(&random, bytes[i], sizeof bytes[i], _i % 2 == 0 ? 256 : 5,
                       _i % 3 == 0 ? 99 : 1);
    }
    memcpy(pixels, bytes, sizeof pixels);
    lzg_difference plain = {0};
    int32_t totals[TILE_CELLS][4] = {0};
    for (size_t i = 0; i < sizeof bytes[0]; i++) {
        const size_t cell = i / 128 * 2 + i / 16 % 2;
        const int32_t step = bytes[0][i] - bytes[1][i];
        plain.squares[cell] += step * step;
        plain.peaks[cell] = max_i32(plain.peaks[cell], max_i32(step, -step));
        totals[cell][i % 4] += step;
    }
    for (size_t i = 0; i < (size_t)4 * TILE_CELLS; i++) {
        plain.shifts[i / 4] += totals[i / 4][i % 4] * totals[i / 4][i % 4];
    }
    lzg_compare_fn *kernels[] = {lzg_compare_portable, BEST_KERNEL(&WITH_SIMD, lzg_compare)};
    for (size_t i = 0; i < COUNT_OF(kernels); i++) {
        lzg_difference found;
        kernels[i]((lzg_tile){pixels[0], TILE_SIDE}, (lzg_tile){pixels[1], TILE_SIDE}, &found);
        ck_assert_mem_eq(&found, &plain, sizeof plain);
    }
}
END_TEST

START_TEST(lab_distances_match_the_formula) {
    static lzg_lab lab;
    const double unit = LAB_UNIT;
    random_source random = seeded(_i);
    animation pair[2] = {{.width = 4, .height = 4}, {.width = 4, .height = 4}};
    uint8_t *rgba[2] = {add_frame(&pair[0], 0), add_frame(&pair[1], 0)};
    lzg_lab_start(&lab);
    for (uint32_t trial = 0; trial < 200; trial++) {
        uint8_t rgb[2][3];
        random_symbols(&random, rgb[0], 3, trial % 2 == 0 ? 248 : 30, 1);
        for (size_t k = 0; k < 3; k++) {
            rgb[1][k] = low_u8(rgb[0][k] + random_below(&random, 9));
        }
        for (size_t i = 0; i < 32; i++) {
            memcpy(rgba[i % 2] + i / 2 * 4, rgb[i % 2], 3);
        }
        const int64_t found =
            lab_between_pixels(&lab, pixel_from_rgb(rgb[0]), pixel_from_rgb(rgb[1]));
        const double exact = window_error(&pair[0], &pair[1], 0, 0, 0);
        ck_assert_double_gt(sqrt((double)found) / unit, 0.96 * exact - 0.1);
        ck_assert_double_lt(sqrt((double)found) / unit, 1.1 * exact + 0.15);
    }
    bytes_free(&pair[0].rgba);
    bytes_free(&pair[1].rgba);
}
END_TEST

START_TEST(nearest_colour_matches_its_twin_and_a_plain_search) {
    static lzg_color_space space;
    random_source random = seeded(_i);
    uint32_t pixels[MAX_COLORS];
    lzg_color_table table;
    const uint32_t count = 1 + random_below(&random, MAX_COLORS);
    for (size_t i = 0; i < count; i++) {
        pixels[i] = random_pixel(&random);
    }
    lzg_color_space_start(&space, lzg_convert_portable);
    lzg_color_table_fill(&table, &space, pixels, count);
    for (size_t trial = 0; trial < 50; trial++) {
        const lzg_color wanted = lzg_color_of(&space, random_pixel(&random));
        uint32_t matches[2][LANES];
        const uint32_t best = lzg_nearest_portable(&table, 0, 1, wanted, matches[0]);
        ck_assert_uint_eq(BEST_KERNEL(&WITH_SIMD, lzg_nearest)(&table, 0, 1, wanted, matches[1]),
                          best);
        ck_assert_mem_eq(matches[0], matches[1], sizeof matches[0]);
        const lzg_color gain = {{FULL_GAIN, FULL_GAIN, FULL_GAIN}};
        int32_t least = INT32_MAX;
        for (size_t i = 0; i < count; i++) {
            least = min_i32(least, color_distance(wanted, table.colors[i], gain));
        }
        const double step = COLOR_STEP;
        ck_assert_double_lt(sqrt(color_distance(wanted, table.colors[match_index(best)], gain)),
                            sqrt(least) + step);
    }
}
END_TEST

START_TEST(converting_a_row_matches_one_pixel_at_a_time) {
    static lzg_color_space space;
    random_source random = seeded(_i);
    uint32_t pixels[300];
    lzg_color colors[COUNT_OF(pixels)];
    lzg_color_space_start(&space, _i % 4 == 3 ? lzg_convert_portable
                                              : BEST_KERNEL(&WITH_SIMD, lzg_convert));
    for (size_t count = 0; count <= COUNT_OF(pixels); count++) {
        for (size_t i = 0; i < count; i++) {
            const bool repeats = i > 0 && count % 2 == 0 && random_below(&random, 12) > 0;
            pixels[i] = repeats ? pixels[i - 1] : i == 3 ? UINT32_MAX : random_pixel(&random);
        }
        lzg_colors_of(&space, pixels, count, colors);
        size_t wrong = 0;
        for (size_t i = 0; i < count; i++) {
            wrong += colors[i].bits != lzg_color_of(&space, pixels[i]).bits;
        }
        ck_assert_uint_eq(wrong, 0);
    }
}
END_TEST

START_TEST(fixed_point_follows_the_real_functions) {
    const double octave = OCTAVE;
    static lzg_color_space space;
    lzg_color_space_start(&space, lzg_convert_portable);
    for (int32_t level = 0; level < 256; level++) {
        const double linear =
            level <= 10 ? level / 3294.6 : pow((level / 255.0 + 0.055) / 1.055, 2.4);
        const uint8_t byte = saturate_u8(level);
        const lzg_color grey = lzg_color_of(&space, pixel_from_rgb((uint8_t[]){byte, byte, byte}));
        ck_assert_double_eq_tol(grey.axis[AXIS_Y],
                                16384 * (cbrt(linear + 0.00379307) - cbrt(0.00379307)), 4);
        ck_assert_double_eq_tol(log2_fixed(1000 + 77 * (uint64_t)byte),
                                octave * log2(1000 + 77 * level), 4);
        ck_assert_double_eq_tol(
            exp2_fixed(10000, 7 * level - 900) / exp2((7.0 * level - 900) / octave), 10000, 80);
    }
}
END_TEST

TCase *kernel_tests(void) {
    TCase *tests = tcase_create("kernels");
    tcase_add_loop_test(tests, blending_matches_its_twin, 0, 32);
    tcase_add_loop_test(tests, nearest_colour_matches_its_twin_and_a_plain_search, 0, 8);
    tcase_add_loop_test(tests, converting_a_row_matches_one_pixel_at_a_time, 0, 8);
    tcase_add_test(tests, fixed_point_follows_the_real_functions);
    tcase_add_loop_test(tests, comparing_tiles_matches_its_twin_and_plain_sums, 0, 12);
    tcase_add_loop_test(tests, lab_distances_match_the_formula, 0, 4);
    return tests;
}
