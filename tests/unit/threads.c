/* `make sanitize` also runs these under ThreadSanitizer. */
#include "suites.h"
#include "support/animation.h"

static animation source_number(int number) {
    random_source random = seeded(number);
    if (number > 2) {
        return random_drawing(&random);
    }
    animation frames = load_pngs("samples/orbit/%02d.png", number == 2 ? 8 : 16);
    if (number == 2) {
        /* One still, tall enough to be cut into strips. */
        frames.height *= 8;
        frames.count = 1;
    }
    return frames;
}

START_TEST(threads_do_not_change_the_bytes) {
    animation source = source_number(_i);
    lzgif_encoder_options options = {.quality = _i % 4 == 3 ? 100 : 70, .interlace = _i == 1};
    byte_array alone = encode_animation(&source, options);
    for (options.threads = 2; options.threads <= 8; options.threads *= 2) {
        byte_array shared = encode_animation(&source, options);
        ck_assert(bytes_equal(&alone, &shared));
        bytes_free(&shared);
    }
    bytes_free(&alone);
    bytes_free(&source.rgba);
}
END_TEST

static bool stop_at_fifth(void *frames_done, const lzgif_progress *progress) {
    uint64_t *seen = frames_done;
    ck_assert_uint_eq(progress->frames_done, ++*seen);
    return *seen < 5;
}

static bool refuse(void *context, const uint8_t *bytes, size_t size) {
    (void)context;
    (void)bytes;
    (void)size;
    return false;
}

START_TEST(work_stops_when_cancelled_or_refused) {
    animation source = source_number(0);
    byte_array gif = {0};
    uint64_t seen = 0;
    const lzgif_encoder_options options = {
        .threads = 4, .on_progress = stop_at_fifth, .context = &seen};
    ck_assert_int_eq(try_encoding(&source, options, bytes_write, &gif), LZGIF_ERROR_CANCELLED);
    ck_assert_uint_eq(seen, 5);
    ck_assert_int_eq(try_encoding(&source, options, refuse, NULL), LZGIF_ERROR_WRITE);
    bytes_free(&gif);
    bytes_free(&source.rgba);
}
END_TEST

static bool stop_within_a_frame(void *calls, const lzgif_progress *progress) {
    uint64_t *count = calls;
    ck_assert_uint_eq(progress->frames_written, 0);
    return ++*count < 2;
}

/* Exact, and then lossy in one strip; on the caller's thread, and then on a worker's. */
START_TEST(a_large_frame_can_be_cancelled) {
    random_source random = seeded(1);
    animation source = {.width = 2000, .height = 2000};
    uint8_t *rgba = add_frame(&source, 0);
    for (size_t i = 0; i < frame_bytes(&source); i++) {
        rgba[i] = i % 4 == 3 ? UINT8_MAX : low_u8(random_below(&random, 4));
    }
    byte_array gif = {0};
    uint64_t calls = 0;
    const lzgif_encoder_options options = {.quality = _i % 2 == 0 ? 100 : 50,
                                           .interlace = true,
                                           .threads = _i < 2 ? 1 : 2,
                                           .on_progress = stop_within_a_frame,
                                           .context = &calls};
    ck_assert_int_eq(try_encoding(&source, options, bytes_write, &gif), LZGIF_ERROR_CANCELLED);
    ck_assert(calls == 2 && gif.size == 0);
    bytes_free(&source.rgba);
}
END_TEST

TCase *thread_tests(void) {
    TCase *tests = tcase_create("threads");
    tcase_add_loop_test(tests, threads_do_not_change_the_bytes, 0, 8);
    tcase_add_test(tests, work_stops_when_cancelled_or_refused);
    tcase_add_loop_test(tests, a_large_frame_can_be_cancelled, 0, 4);
    return tests;
}
