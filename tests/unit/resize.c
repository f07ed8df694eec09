/* The resizer, against the textbook's formula in floating point. tests/cli/edits.sh compares it
 * with ffmpeg's and ImageMagick's. */
#include "lzgif/resize.h"
#include "suites.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

enum { MAX_SIDE = 40, STRIDE = 4 * MAX_SIDE + 3, ALPHA = 3 };

static double cubic(double x) {
    x = fabs(x);
    return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
}

static double weight(uint32_t source, uint32_t pixel, double from, double to) {
    return cubic((source + 0.5 - (pixel + 0.5) * from / to) / fmax(from / to, 1));
}

static double level_of(const lzgif_resize_options *options, uint8_t value) {
    const double v = value / 255.0;
    if (options->filter != LZGIF_FILTER_LINEAR) {
        return v;
    }
    return v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4);
}

static void check_pixel(const lzgif_resize_options *options, const uint8_t *source, uint32_t x,
                        uint32_t y, const uint8_t *got) {
    double sums[4] = {0};
    double total = 0;
    for (uint32_t row = 0; row < options->source_height; row++) {
        for (uint32_t column = 0; column < options->source_width; column++) {
            const uint8_t *pixel = source + (size_t)row * STRIDE + (size_t)4 * column;
            const double share = weight(row, y, options->source_height, options->height) *
                                 weight(column, x, options->source_width, options->width);
            for (size_t k = 0; k < 4; k++) {
                sums[k] += share * pixel[ALPHA] * (k < ALPHA ? level_of(options, pixel[k]) : 1);
            }
            total += share;
        }
    }
    ck_assert(fabs(got[ALPHA] - fmin(fmax(sums[ALPHA] / total, 0), 255)) < 0.6);
    for (size_t k = 0; k < ALPHA && got[ALPHA] >= 64; k++) {
        const double wanted = fmin(fmax(sums[k] / sums[ALPHA], 0), 1);
        const double slack = 0.0005;
        ck_assert(level_of(options, saturate_u8(got[k] - 1)) < wanted + slack);
        ck_assert(level_of(options, saturate_u8(got[k] + 1)) > wanted - slack);
    }
}

static lzgif_resize_options random_options(random_source *random, lzgif_filter filter) {
    lzgif_resize_options options = {sizeof options, .source_stride = STRIDE, .filter = filter};
    options.source_width = 1 + random_below(random, MAX_SIDE);
    options.source_height = 1 + random_below(random, MAX_SIDE / 2);
    options.width = 1 + random_below(random, MAX_SIDE);
    options.height = 1 + random_below(random, MAX_SIDE / 2);
    return options;
}

START_TEST(cubics_follow_the_formula) {
    static uint8_t source[MAX_SIDE * STRIDE];
    static uint8_t result[MAX_SIDE * STRIDE];
    random_source random = seeded(_i);
    const lzgif_resize_options options =
        random_options(&random, _i % 2 == 0 ? LZGIF_FILTER_SMOOTH : LZGIF_FILTER_LINEAR);
    random_symbols(&random, source, sizeof source, 256, 9);
    for (size_t i = 0; _i % 4 < 2 && i < (size_t)MAX_SIDE * MAX_SIDE; i++) {
        source[i / MAX_SIDE * STRIDE + i % MAX_SIDE * 4 + ALPHA] = UINT8_MAX;
    }
    ASSERT_OK(lzgif_resize(&options, source, result));
    for (uint32_t i = 0; i < options.width * options.height; i++) {
        check_pixel(&options, source, i % options.width, i / options.width, result + (size_t)4 * i);
    }
}
END_TEST

START_TEST(flat_areas_keep_every_value) {
    enum { LONG = 70000 };
    static uint8_t source[4 * LONG];
    static const uint32_t SHAPES[][4] = {{LONG, 1, 1, 3}, {1, LONG, 2, 3}, {7, 5, 3, 2}};
    uint8_t result[4 * 6];
    for (uint32_t value = 0; value <= UINT8_MAX; value++) {
        const uint32_t *shape = SHAPES[value < 250 ? 2 : value % 2];
        const lzgif_resize_options options = {sizeof options, NULL,     0,        shape[0],
                                              shape[1],       shape[2], shape[3], saturate_u32(_i)};
        for (size_t i = 0; i < (size_t)4 * shape[0] * shape[1]; i++) {
            source[i] = i % 4 == ALPHA ? UINT8_MAX : low_u8(value);
        }
        ASSERT_OK(lzgif_resize(&options, source, result));
        ck_assert_mem_eq(result, source, (size_t)4 * shape[2] * shape[3]);
    }
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    uint8_t pixels[2][16] = {{0}};
    const lzgif_resources small = {.struct_size = sizeof small, .max_pixels = 3};
    const lzgif_resize_options good = {sizeof good, NULL, 0, 2, 2, 1, 1, LZGIF_FILTER_SMOOTH};
    lzgif_resize_options bad[] = {good, good, good, good, good};
    bad[0].source_width = 0;
    bad[1].source_stride = 7;
    bad[2].height = LZGIF_MAX_SIDE + 1;
    bad[3].filter = LZGIF_FILTER_NEAREST + 1;
    bad[4].resources = &small;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert_int_eq(lzgif_resize(&bad[i], pixels[0], pixels[1]),
                         i < 4 ? LZGIF_ERROR_ARGUMENT : LZGIF_ERROR_PIXEL_LIMIT);
    }
    ck_assert_int_eq(lzgif_resize(NULL, pixels[0], pixels[1]), LZGIF_ERROR_ARGUMENT);
    ck_assert_int_eq(lzgif_resize(&good, NULL, pixels[1]), LZGIF_ERROR_ARGUMENT);
}
END_TEST

TCase *resize_tests(void) {
    TCase *tests = tcase_create("resize");
    tcase_add_loop_test(tests, cubics_follow_the_formula, 0, 32);
    tcase_add_loop_test(tests, flat_areas_keep_every_value, 0, LZGIF_FILTER_NEAREST + 1);
    tcase_add_test(tests, bad_arguments_are_refused);
    return tests;
}
