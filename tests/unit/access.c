/* The short ways into the library: probing, seeking, pixel formats, memory, failures. */
#include "suites.h"
#include "support/animation.h"
#include "support/data.h"
#include "support/giflib.h"
#include "support/meter.h"
#include "support/streams.h"

#include <stdlib.h>
#include <string.h>

START_TEST(a_probe_agrees_with_giflib) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    animation shown = play_with_giflib(&gif);
    lzgif_summary summary = {.struct_size = sizeof summary};
    ASSERT_OK(lzgif_probe(gif.bytes, gif.size, NULL, &summary));
    uint64_t duration_us = 0;
    for (size_t i = 0; i < shown.count; i++) {
        duration_us += shown.durations_us[i];
    }
    ck_assert(summary.width == shown.width && summary.height == shown.height);
    ck_assert_uint_eq(summary.frame_count, shown.count);
    ck_assert_uint_eq(1000 * summary.duration_ms, duration_us);
    ck_assert_int_eq(lzgif_probe(gif.bytes + 1, 20, NULL, &summary), LZGIF_ERROR_NOT_GIF);
    ck_assert_int_eq(lzgif_probe(gif.bytes, gif.size, NULL, NULL), LZGIF_ERROR_ARGUMENT);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

static lzgif_status next_in_pieces(lzgif_reader *reader, const byte_array *gif, size_t piece,
                                   const lzgif_frame **frame) {
    lzgif_status status = LZGIF_OK;
    while ((status = lzgif_reader_next(reader, frame)) == LZGIF_NEED_INPUT) {
        const size_t offset = low_u32(lzgif_reader_info(reader)->offset);
        const size_t size = min_size(piece, gif->size - offset);
        ASSERT_OK(lzgif_reader_feed(reader, gif->bytes + offset, size, size < piece));
    }
    return status;
}

START_TEST(seeking_lands_on_giflibs_frame) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    animation shown = play_with_giflib(&gif);
    const size_t piece = _i % 2 == 0 ? SIZE_MAX : 1 + random_below(&random, 50);
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    ASSERT_OK(lzgif_reader_create(NULL, &reader));
    for (size_t turn = 0; turn < 12; turn++) {
        const uint32_t number = random_below(&random, low_u32(shown.count) + 1);
        ASSERT_OK(lzgif_reader_seek(reader, number));
        const lzgif_status status = next_in_pieces(reader, &gif, piece, &frame);
        ck_assert_int_eq(status, number < shown.count ? LZGIF_OK : LZGIF_FINISHED);
        if (status == LZGIF_OK) {
            ck_assert(frame->number == number && frame->changed.width == shown.width);
            ck_assert_mem_eq(frame->rgba, frame_of(&shown, number), frame_bytes(&shown));
        }
    }
    lzgif_reader_destroy(reader);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

/* A column of three pixels, 5 bytes apart: opaque, of alpha 204, and transparent. */
static const struct {
    uint8_t given[15];
    uint8_t taken[15];
} FORMATS[] = {
    [LZGIF_PIXELS_RGBA] = {{1, 2, 3, 255, 9, 50, 100, 200, 204, 9, 7, 7, 7, 0, 9},
                           {1, 2, 3, 255, 9, 50, 100, 200, 255, 9, 0, 0, 0, 0, 9}},
    [LZGIF_PIXELS_BGRA] = {{3, 2, 1, 255, 9, 200, 100, 50, 204, 9, 7, 7, 7, 0, 9},
                           {3, 2, 1, 255, 9, 200, 100, 50, 255, 9, 0, 0, 0, 0, 9}},
    [LZGIF_PIXELS_RGBA_PREMULTIPLIED] = {{1, 2, 3, 255, 9, 40, 80, 160, 204, 9, 0, 0, 0, 0, 9},
                                         {1, 2, 3, 255, 9, 50, 100, 200, 255, 9, 0, 0, 0, 0, 9}},
    [LZGIF_PIXELS_BGRA_PREMULTIPLIED] = {{3, 2, 1, 255, 9, 160, 80, 40, 204, 9, 0, 0, 0, 0, 9},
                                         {3, 2, 1, 255, 9, 200, 100, 50, 255, 9, 0, 0, 0, 0, 9}},
    [LZGIF_PIXELS_RGB] = {{1, 2, 3, 0, 9, 50, 100, 200, 0, 9, 0, 0, 0, 0, 9},
                          {1, 2, 3, 9, 9, 50, 100, 200, 9, 9, 0, 0, 0, 9, 9}},
    [LZGIF_PIXELS_BGRX] = {{3, 2, 1, 0, 9, 200, 100, 50, 0, 9, 0, 0, 0, 0, 9},
                           {3, 2, 1, 255, 9, 200, 100, 50, 255, 9, 0, 0, 0, 255, 9}},
};

static lzgif_memory encode_column(lzgif_pixel_format format) {
    const lzgif_encoder_options options = {.struct_size = sizeof options, .width = 1, .height = 3};
    lzgif_rgba_frame frame = {sizeof frame, FORMATS[format].given, .stride = 2, .format = format};
    lzgif_memory gif = {0};
    lzgif_encoder *encoder = NULL;
    ASSERT_OK(lzgif_encoder_create(&options, lzgif_memory_write, &gif, &encoder));
    ck_assert_int_eq(lzgif_encoder_add_frame(encoder, &frame), LZGIF_ERROR_ARGUMENT);
    frame.stride = 5;
    ASSERT_OK(lzgif_encoder_add_frame(encoder, &frame));
    frame.format = LZGIF_PIXELS_GRAY + 1;
    ck_assert_int_eq(lzgif_encoder_add_frame(encoder, &frame), LZGIF_ERROR_ARGUMENT);
    ASSERT_OK(lzgif_encoder_finish(encoder));
    lzgif_encoder_destroy(encoder);
    return gif;
}

START_TEST(grey_goes_in) {
    const lzgif_encoder_options options = {.struct_size = sizeof options, .width = 2, .height = 1};
    const lzgif_rgba_frame frame = {sizeof frame, (uint8_t[]){7, 200}, .format = LZGIF_PIXELS_GRAY};
    byte_array gif = {0};
    lzgif_encoder *encoder = NULL;
    ASSERT_OK(lzgif_encoder_create(&options, bytes_write, &gif, &encoder));
    ASSERT_OK(lzgif_encoder_add_frame(encoder, &frame));
    ASSERT_OK(lzgif_encoder_finish(encoder));
    lzgif_encoder_destroy(encoder);
    animation shown = play_with_giflib(&gif);
    ck_assert_mem_eq(frame_of(&shown, 0), "\7\7\7\377\310\310\310\377", 8);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
}
END_TEST

START_TEST(statuses_have_names) {
    ck_assert_str_eq(lzgif_status_name(LZGIF_ERROR_NOT_GIF), "NOT_GIF");
    ck_assert_str_eq(lzgif_status_name(LZGIF_FINISHED), "FINISHED");
    ck_assert_str_eq(lzgif_status_name(LZGIF_FINISHED + 1), "UNKNOWN");
}
END_TEST

START_TEST(pixels_go_in_and_out_in_each_format) {
    const lzgif_pixel_format format = saturate_u32(_i);
    lzgif_memory gif = encode_column(format);
    animation shown = play_with_giflib(&(byte_array){gif.bytes, gif.size, gif.size});
    const uint8_t wanted[] = {1, 2, 3, 255, 50, 100, 200, 255, 0, 0, 0, _i < 4 ? 0 : 255};
    ck_assert_mem_eq(frame_of(&shown, 0), wanted, sizeof wanted);
    bytes_free(&shown.rgba);
    lzgif_memory_free(&gif);

    gif = encode_column(LZGIF_PIXELS_RGBA);
    uint8_t taken[15];
    memset(taken, 9, sizeof taken);
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    ASSERT_OK(lzgif_reader_create(NULL, &reader));
    ck_assert_int_eq(lzgif_reader_copy_canvas(reader, format, taken, 5), LZGIF_ERROR_ARGUMENT);
    ASSERT_OK(lzgif_reader_feed(reader, gif.bytes, gif.size, true));
    ASSERT_OK(lzgif_reader_next(reader, &frame));
    ck_assert_int_eq(lzgif_reader_copy_canvas(reader, format, taken, 2), LZGIF_ERROR_ARGUMENT);
    ck_assert_int_eq(lzgif_reader_copy_canvas(reader, LZGIF_PIXELS_GRAY, taken, 5),
                     LZGIF_ERROR_ARGUMENT);
    ASSERT_OK(lzgif_reader_copy_canvas(reader, format, taken, 5));
    ck_assert_mem_eq(taken, FORMATS[format].taken, sizeof taken);
    lzgif_reader_destroy(reader);
    lzgif_memory_free(&gif);
}
END_TEST

static byte_array write_indexes(const byte_array *indexes, uint32_t side, uint32_t effort) {
    static const uint8_t COLORS[3 * LZGIF_MAX_COLORS] = {0};
    const lzgif_writer_options options = {.struct_size = sizeof options,
                                          .width = side,
                                          .height = side,
                                          .global_palette = {COLORS, LZGIF_MAX_COLORS},
                                          .effort = effort};
    const lzgif_image image = {sizeof image, {0, 0, side, side}, .indexes = indexes->bytes};
    byte_array gif = {0};
    lzgif_writer *writer = NULL;
    ASSERT_OK(lzgif_writer_create(&options, bytes_write, &gif, &writer));
    ASSERT_OK(lzgif_writer_add_image(writer, &image));
    ASSERT_OK(lzgif_writer_finish(writer));
    lzgif_writer_destroy(writer);
    return gif;
}

START_TEST(an_effort_gives_the_same_indexes_in_fewer_bytes) {
    enum { SIDE = 160 };
    random_source random = seeded(1);
    byte_array indexes = random_data(&random, DATA_TEXT, (size_t)SIDE * SIDE);
    byte_array greedy = write_indexes(&indexes, SIDE, 0);
    byte_array thorough = write_indexes(&indexes, SIDE, saturate_u32(_i));
    GifFileType *read = giflib_slurp(&thorough);
    ck_assert_mem_eq(read->SavedImages[0].RasterBits, indexes.bytes, indexes.size);
    ck_assert_uint_le(thorough.size + (_i >= 3), greedy.size);
    DGifCloseFile(read, NULL);
    bytes_free(&thorough);
    bytes_free(&greedy);
    bytes_free(&indexes);
}
END_TEST

/* Whatever the limit, the work either fails by it or writes the usual bytes, and stays under it. */
START_TEST(the_limit_on_memory_is_kept) {
    byte_array gif = bytes_load("samples/terminal.gif");
    byte_array usual = {0};
    size_t refusals = 0;
    ASSERT_OK(lzgif_optimize(gif.bytes, gif.size, NULL, bytes_write, &usual, NULL));
    for (lzgif_status status = LZGIF_ERROR_MEMORY; status != LZGIF_OK; refusals++) {
        meter use = {0};
        lzgif_failure failure = {.struct_size = sizeof failure};
        lzgif_resources limits = metered(&use);
        limits.max_memory = UINT64_C(1000) << refusals;
        limits.failure = &failure;
        const lzgif_encoder_options encoding = {sizeof encoding, .resources = &limits};
        const lzgif_optimize_options options = {sizeof options, .encoding = &encoding};
        byte_array output = {0};
        status = lzgif_optimize(gif.bytes, gif.size, &options, bytes_write, &output, NULL);
        ck_assert(use.peak <= limits.max_memory && use.live == 0 && failure.status == status);
        ck_assert(status == LZGIF_OK ? bytes_equal(&output, &usual)
                                     : strcmp(failure.limit_name, "max_memory") == 0 &&
                                           failure.limit == limits.max_memory);
        bytes_free(&output);
    }
    ck_assert_uint_gt(refusals, 8);
    bytes_free(&usual);
    bytes_free(&gif);
}
END_TEST

START_TEST(streams_keep_the_limit_on_memory_too) {
    random_source random = seeded(2);
    byte_array data = random_data(&random, DATA_TEXT, 100000);
    byte_array output = {0};
    const lzgif_resources limits = {.struct_size = sizeof limits, .max_memory = 20000};
    const codec settings = {.kind = saturate_u32(_i), .resources = &limits};
    ck_assert_int_eq(run_codec(settings, false, &data, data.size, bytes_write, &output),
                     LZGIF_ERROR_MEMORY_LIMIT);
    bytes_free(&output);
    bytes_free(&data);
}
END_TEST

/* The second frame starts at byte 34, and its descriptor has ten bytes. */
START_TEST(a_failure_tells_its_place_and_its_limit) {
    static uint8_t bytes[] = "GIF89a\1\0\1\0\x80\0\0abcdef"
                             ",\0\0\0\0\1\0\1\0\0\2\2\x44\1\0"
                             ",\0\0\0\0\x09\0\x09\0\0\2\2\x44\1\0;";
    lzgif_failure failure = {.struct_size = sizeof failure};
    const lzgif_resources limits = {sizeof limits, .max_pixels = 80, .failure = &failure};
    const lzgif_encoder_options encoding = {sizeof encoding, .resources = &limits};
    const lzgif_optimize_options options = {sizeof options, .encoding = &encoding};
    ck_assert_int_eq(lzgif_optimize(bytes, sizeof bytes - 1, &options, bytes_write, NULL, NULL),
                     LZGIF_ERROR_PIXEL_LIMIT);
    ck_assert(failure.status == LZGIF_ERROR_PIXEL_LIMIT && failure.limit == 80);
    ck_assert(failure.frame == 1 && failure.offset == 44);
    ck_assert_str_eq(failure.limit_name, "max_pixels");
}
END_TEST

static animation two_colors(uint64_t duration_us) {
    animation frames = {.width = 1, .height = 1};
    memcpy(add_frame(&frames, duration_us), "\1\2\3\xFF", 4);
    memcpy(add_frame(&frames, duration_us), "\4\5\6\xFF", 4);
    return frames;
}

START_TEST(no_duration_means_the_default) {
    animation untimed = two_colors(0);
    animation wanted = two_colors(LZGIF_DEFAULT_DURATION_US);
    byte_array gif = encode_animation(&untimed, (lzgif_encoder_options){0});
    animation shown = play_with_giflib(&gif);
    assert_same_show(&shown, &wanted);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
    bytes_free(&wanted.rgba);
    bytes_free(&untimed.rgba);
}
END_TEST

static lzgif_status replay_to_the_end(void *frames, lzgif_encoder *encoder) {
    const lzgif_status status = replay_animation(frames, encoder);
    return status == LZGIF_OK ? LZGIF_FINISHED : status;
}

START_TEST(a_replay_may_end_as_a_reader_does) {
    animation frames = two_colors(50000);
    const lzgif_encoder_options options = {sizeof options, .width = 1, .height = 1};
    byte_array gif = {0};
    ASSERT_OK(
        lzgif_encode_to_fit(&options, 1000, replay_to_the_end, &frames, bytes_write, &gif, NULL));
    animation shown = play_with_giflib(&gif);
    assert_same_show(&shown, &frames);
    bytes_free(&shown.rgba);
    bytes_free(&gif);
    bytes_free(&frames.rgba);
}
END_TEST

TCase *access_tests(void) {
    TCase *tests = tcase_create("access");
    tcase_add_loop_test(tests, a_probe_agrees_with_giflib, 0, 8);
    tcase_add_loop_test(tests, seeking_lands_on_giflibs_frame, 0, 24);
    ADD_FOR_EACH(tests, pixels_go_in_and_out_in_each_format, FORMATS);
    tcase_add_loop_test(tests, an_effort_gives_the_same_indexes_in_fewer_bytes, 1, 6);
    tcase_add_test(tests, the_limit_on_memory_is_kept);
    tcase_add_loop_test(tests, streams_keep_the_limit_on_memory_too, 0, CODEC_COUNT);
    tcase_add_test(tests, a_failure_tells_its_place_and_its_limit);
    tcase_add_test(tests, no_duration_means_the_default);
    tcase_add_test(tests, a_replay_may_end_as_a_reader_does);
    tcase_add_test(tests, grey_goes_in);
    tcase_add_test(tests, statuses_have_names);
    return tests;
}
