/* How much memory and work a file can ask for. */
#include "suites.h"
#include "support/animation.h"
#include "support/meter.h"

static void measure_peaks(size_t count, uint32_t quality, size_t peaks[2]) {
    meter uses[2] = {0};
    const lzgif_resources resources[2] = {metered(&uses[0]), metered(&uses[1])};
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .resources = &resources[0],
                                           .width = 16,
                                           .height = 16,
                                           .quality = quality};
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    ASSERT_OK(lzgif_encoder_create(&options, bytes_write, &gif, &encoder));
    for (size_t i = 0; i < count; i++) {
        uint8_t rgba[4 * 16 * 16];
        random_source random = seeded(i % 2 == 0);
        random_symbols(&random, rgba, sizeof rgba, 256, 4);
        lzgif_encoder_add_frame(
            encoder, &(lzgif_rgba_frame){sizeof(lzgif_rgba_frame), rgba, .duration_us = 40000});
    }
    ASSERT_OK(lzgif_encoder_finish(encoder));
    lzgif_encoder_destroy(encoder);
    ck_assert_int_eq(read_to_end(&gif, (lzgif_reader_options){.resources = &resources[1]}),
                     LZGIF_FINISHED);
    ck_assert_uint_gt(gif.size, 100 * count);
    bytes_free(&gif);
    peaks[0] = uses[0].peak;
    peaks[1] = uses[1].peak;
}

/* A buffer of codes may grow a little with the worst frame so far. */
START_TEST(two_thousand_frames_take_the_memory_of_sixty) {
    size_t few[2];
    size_t many[2];
    measure_peaks(60, _i == 0 ? 100 : 60, few);
    measure_peaks(2000, _i == 0 ? 100 : 60, many);
    ck_assert_uint_le(many[0], few[0] + few[0] / 100);
    ck_assert_uint_eq(many[1], few[1]);
}
END_TEST

enum { SIDE = 1000, AREA = SIDE * SIDE, EMPTY_FRAMES = 50 };

#define APPEND(gif, text) bytes_append(gif, text, sizeof(text) - 1)
#define ONE_PIXEL "\1\0\1\0\0\2\2\x4C\1\0"

/* Two far corners have ink. Each later frame holds no pixel, and clears all but one of those. */
static byte_array huge_empty_frames(void) {
    byte_array gif = {0};
    APPEND(&gif, "GIF89a\xE8\3\xE9\3\x80\0\0R\0\0G\0\0");
    APPEND(&gif, ",\0\0\0\0" ONE_PIXEL ",\xE7\3\xE8\3" ONE_PIXEL);
    for (size_t i = 0; i < EMPTY_FRAMES; i++) {
        APPEND(&gif, "!\xF9\4\x08\0\0\0\0,\0\0\0\0\xE8\3\xE8\3\0\2\0");
    }
    return gif;
}

static const struct {
    lzgif_reader_options options;
    uint64_t max_work_pixels;
    lzgif_status status;
} WORK[] = {
    {{.mode = LZGIF_READ_RGBA}, EMPTY_FRAMES *AREA, LZGIF_FINISHED},
    {{.mode = LZGIF_READ_RGBA}, EMPTY_FRAMES *AREA - 1, LZGIF_ERROR_WORK_LIMIT},
    {{.mode = LZGIF_READ_INDEXES}, EMPTY_FRAMES *AREA, LZGIF_FINISHED},
    {{.mode = LZGIF_READ_INDEXES}, EMPTY_FRAMES *AREA - 1, LZGIF_ERROR_WORK_LIMIT},
    {{.mode = LZGIF_READ_CODES}, 1, LZGIF_FINISHED},
    {{.mode = LZGIF_READ_LIST}, 1, LZGIF_FINISHED},
    /* Twenty bytes a frame pay for a canvas of this size. */
    {{.mode = LZGIF_READ_LIST, .counts_canvases = true}, 1, LZGIF_FINISHED},
};

START_TEST(only_work_on_pixels_that_the_file_lacks_is_counted) {
    byte_array gif = huge_empty_frames();
    const lzgif_resources limits = {.struct_size = sizeof limits,
                                    .max_work_pixels = WORK[_i].max_work_pixels};
    lzgif_reader_options options = WORK[_i].options;
    options.resources = &limits;
    ck_assert_int_eq(read_to_end(&gif, options), WORK[_i].status);
    bytes_free(&gif);
}
END_TEST

START_TEST(refusals_come_before_the_allocation) {
    byte_array gif = huge_empty_frames();
    meter use = {0};
    lzgif_resources limits = metered(&use);
    limits.max_pixels = AREA;
    ck_assert_int_eq(read_to_end(&gif, (lzgif_reader_options){.resources = &limits}),
                     LZGIF_ERROR_PIXEL_LIMIT);
    limits.max_pixels = 0;
    gif.bytes[7] = 0x28;
    gif.bytes[9] = 0x28;
    const lzgif_encoder_options encoding = {.struct_size = sizeof encoding, .resources = &limits};
    const lzgif_optimize_options options = {.struct_size = sizeof options, .encoding = &encoding};
    ck_assert_int_eq(lzgif_optimize(gif.bytes, gif.size, &options, bytes_write, NULL, NULL),
                     LZGIF_ERROR_WORK_LIMIT);
    ck_assert_uint_lt(use.peak, 2 * AREA);
    bytes_free(&gif);
}
END_TEST

TCase *resource_tests(void) {
    TCase *tests = tcase_create("resources");
    tcase_add_loop_test(tests, two_thousand_frames_take_the_memory_of_sixty, 0, 2);
    ADD_FOR_EACH(tests, only_work_on_pixels_that_the_file_lacks_is_counted, WORK);
    tcase_add_test(tests, refusals_come_before_the_allocation);
    return tests;
}
