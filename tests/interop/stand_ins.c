/* The small decoder beside the reader, and compat/giflib beside giflib. */
#include "suites.h"
#include "support/agreement.h"
#include "support/animation.h"
#include "support/giflib.h"
#include "support/shell.h"
#include "twin/client.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if GIFLIB_MAJOR == 5 && GIFLIB_MINOR == 2

enum { MOST_PIXELS = 1 << 20, SMALL_CHOICES = 64 };

/* Most are damaged, in a few bits or by a cut. */
static byte_array doubtful_gif(random_source *random) {
    byte_array gif = random_gif(random);
    const uint32_t body = low_u32(gif.size) - 13;
    for (uint32_t flips = random_below(random, 4); flips > 0; flips--) {
        gif.bytes[13 + random_below(random, body)] ^= low_u8(1U << random_below(random, 8));
    }
    gif.size -= random_below(random, 4) == 0 ? random_below(random, body) : 0;
    return gif;
}

static void assert_no_difference(const char *difference, const char *name) {
    ck_assert_msg(difference == NULL, "%s: it differs in %s", name, difference);
}

static const lzgif_resources LIMITS = {sizeof LIMITS, .max_pixels = MOST_PIXELS};

START_TEST(both_agree_on_random_files) {
    random_source random = seeded(_i);
    for (uint32_t choices = 0; choices < SMALL_CHOICES; choices++) {
        byte_array gif = doubtful_gif(&random);
        const uint32_t all_choices = choices + SMALL_CHOICES * random_below(&random, 999);
        assert_no_difference(small_decoder_differs(&gif, all_choices, &LIMITS), "small");
        assert_no_difference(giflib_twin_differs(&gif, MOST_PIXELS), "giflib");
        bytes_free(&gif);
    }
}
END_TEST

/* Frame buffers of RGB and RGB565, and rows of indexes. */
static void assert_both_agree(const char *path) {
    byte_array gif = bytes_load(path);
    assert_no_difference(small_decoder_differs(&gif, 16 + 4 + 3, &LIMITS), path);
    assert_no_difference(small_decoder_differs(&gif, 64 * 99 + 32 + 8 + 4 + 2, &LIMITS), path);
    assert_no_difference(small_decoder_differs(&gif, 64 * 6, &LIMITS), path);
    /* Debian's own programs cover large files, and a log of each pixel's call would be slow. */
    assert_no_difference(gif.size < 100000 ? giflib_twin_differs(&gif, MOST_PIXELS) : NULL, path);
    bytes_free(&gif);
}

START_TEST(both_agree_on_the_samples) {
    assert_both_agree("samples/orbit.gif");
    assert_both_agree("samples/terminal.gif");
}
END_TEST

START_TEST(both_agree_on_the_corpus) {
    static const char *const FOLDERS[] = {"gifs", "odd-gifs/*"};
    const char *corpus = getenv("CORPUS");
    char pattern[4096];
    glob_t found = {0};
    snprintf(pattern, sizeof pattern, "%s/%s/*.gif", corpus != NULL ? corpus : "../shared/corpus",
             FOLDERS[_i]);
    if (glob(pattern, 0, NULL, &found) != 0) {
        skip_test("both_agree_on_the_corpus: there is no corpus in ../shared");
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        assert_both_agree(found.gl_pathv[i]);
    }
    globfree(&found);
}
END_TEST

START_TEST(the_helpers_do_as_giflibs_do) {
    byte_array logs[2] = {0};
    client_uses_helpers(_i, &logs[0]);
    twin_client_uses_helpers(_i, &logs[1]);
    ck_assert(bytes_equal(&logs[0], &logs[1]));
    bytes_free(&logs[0]);
    bytes_free(&logs[1]);
}
END_TEST

START_TEST(quantizing_comes_closer_than_giflibs) {
    animation source = load_pngs(_i % 2 == 0 ? "samples/dusk.png" : "samples/terminal.png", 1);
    const int colors = _i < 2 ? 256 : 16;
    const uint8_t *rgba = frame_of(&source, 0);
    const double ours = twin_client_quantizes(rgba, source.width, source.height, colors);
    ck_assert_double_lt(ours, client_quantizes(rgba, source.width, source.height, colors));
    bytes_free(&source.rgba);
}
END_TEST

/* giflib would ask for 1.6 GB. */
START_TEST(slurping_keeps_the_limit_on_pixels) {
    static const char BOMB[] = "GIF89a\1\0\1\0\0\0\0,\0\0\0\0\x40\x9C\x40\x9C\0\2\1\x2C\0;";
    byte_array gif = {0};
    bytes_append(&gif, BOMB, sizeof BOMB - 1);
    ck_assert_int_eq(twin_client_slurps(&gif), D_GIF_ERR_DATA_TOO_BIG);
    bytes_free(&gif);
}
END_TEST

static bool refuse_row(void *context, const lzgif_row *row) {
    *(uint32_t *)context = row->width;
    return false;
}

START_TEST(the_small_decoder_says_what_it_cannot_do) {
    static const uint8_t RESTORING[] = "GIF89a\1\0\1\0\0\0\0!\xF9\4\x0C\0\0\0\0,\0\0\0\0\1\0\1\0\0";
    static uint8_t area[LZGIF_SMALL_AREA_FOR(240, 3)];
    uint8_t pixel[3];
    uint32_t width = 0;
    lzgif_small *decoder = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_small_options options = {sizeof options, refuse_row, &width, .format = LZGIF_ROW_RGB};
    byte_array gif = bytes_load("samples/orbit.gif");
    ck_assert_int_eq(lzgif_small_start(&options, area, LZGIF_SMALL_AREA - 1, &decoder),
                     LZGIF_ERROR_ARGUMENT);
    ASSERT_OK(lzgif_small_start(&options, area, sizeof area, &decoder));
    ASSERT_OK(lzgif_small_feed(decoder, gif.bytes, gif.size, true));
    ck_assert_int_eq(lzgif_small_next(decoder, &frame), LZGIF_ERROR_CANCELLED);
    ck_assert_int_eq(lzgif_small_feed(decoder, NULL, 0, true), LZGIF_ERROR_CANCELLED);
    ck_assert_uint_eq(width, 240);
    options.frame_buffer = pixel;
    ck_assert_int_eq(lzgif_small_start(&options, area, sizeof area, &decoder),
                     LZGIF_ERROR_ARGUMENT);
    options.width = options.height = 1;
    ASSERT_OK(lzgif_small_start(&options, area, sizeof area, &decoder));
    ASSERT_OK(lzgif_small_feed(decoder, RESTORING, sizeof RESTORING, true));
    ck_assert_int_eq(lzgif_small_next(decoder, &frame), LZGIF_ERROR_MEMORY);
    bytes_free(&gif);
}
END_TEST

TCase *stand_in_tests(void) {
    TCase *tests = tcase_create("stand-ins");
    tcase_add_loop_test(tests, both_agree_on_random_files, 0, 8);
    tcase_add_test(tests, both_agree_on_the_samples);
    tcase_add_loop_test(tests, both_agree_on_the_corpus, 0, 2);
    tcase_add_loop_test(tests, the_helpers_do_as_giflibs_do, 0, 40);
    tcase_add_loop_test(tests, quantizing_comes_closer_than_giflibs, 0, 4);
    tcase_add_test(tests, slurping_keeps_the_limit_on_pixels);
    tcase_add_test(tests, the_small_decoder_says_what_it_cannot_do);
    return tests;
}

#else

START_TEST(the_stand_ins_agree) {
    skip_test("the_stand_ins_agree: the giflib here is not 5.2");
}
END_TEST

TCase *stand_in_tests(void) {
    TCase *tests = tcase_create("stand-ins");
    tcase_add_test(tests, the_stand_ins_agree);
    return tests;
}

#endif
