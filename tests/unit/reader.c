#include "suites.h"
#include "support/animation.h"

#include <string.h>

/* Files are built from these parts. The screen is 2x1; its palette is R, then G. */
#define SCREEN(width) "GIF89a" width "\0\1\0\x80\0\0R\0\0G\0\0"
#define HEAD SCREEN("\2")
#define CONTROL(flags, index) "!\xF9\4" flags "\0\0" index "\0"
#define IMAGE(x, width) "," x "\0\0\0" width "\0\1\0\0"
#define WHOLE IMAGE("\0", "\2")
/* Three bits a code: clear, the pixels, end. */
#define RG "\2\2\x44\x0A\0"
#define GG "\2\2\x4C\x0A\0"
#define ONLY_G "\2\2\x4C\1\0"
#define ONLY_R "\2\2\x44\1\0"
#define FILE_OF(text) text, sizeof(text) - 1

/* A letter for each pixel of the last frame: its red, # for black, . for transparent. */
static const struct {
    const char *bytes;
    size_t size;
    const char *shown;
    uint32_t oddities;
} RECIPES[] = {
    {FILE_OF(HEAD WHOLE RG ";"), "RG", 0},
    {FILE_OF(HEAD CONTROL("\1", "\0") WHOLE RG ";"), ".G", 0},
    {FILE_OF(HEAD CONTROL("\x08", "\0") WHOLE RG IMAGE("\0", "\1") ONLY_G ";"), "G.", 0},
    {FILE_OF(HEAD WHOLE RG CONTROL("\x0C", "\0") WHOLE GG IMAGE("\1", "\1") ONLY_R ";"), "RR", 0},
    {FILE_OF(HEAD WHOLE RG CONTROL("\x10", "\0") WHOLE GG IMAGE("\1", "\1") ONLY_R ";"), "RR",
     LZGIF_ODD_RESERVED_DISPOSAL},
    {FILE_OF(HEAD WHOLE "\2\2\x44"), "R.", LZGIF_ODD_TRUNCATED},
    {FILE_OF(HEAD WHOLE "\2\2\xCC\1\0;"), "G.", LZGIF_ODD_BAD_CODE},
    {FILE_OF(HEAD WHOLE "\x0C\2\x44\x0A\0;"), "..", LZGIF_ODD_BAD_CODE_SIZE},
    {FILE_OF(HEAD WHOLE ONLY_G ";"), "G.", LZGIF_ODD_MISSING_PIXELS},
    {FILE_OF(HEAD WHOLE RG "?" WHOLE GG ";"), "RG", LZGIF_ODD_UNKNOWN_BLOCK},
    {FILE_OF(HEAD ";"), "..", LZGIF_ODD_NO_IMAGE},
    {FILE_OF(HEAD WHOLE RG), "RG", LZGIF_ODD_NO_TRAILER},
    {FILE_OF(HEAD WHOLE RG ";more"), "RG", LZGIF_ODD_TRAILING_BYTES},
    {FILE_OF(SCREEN("\1") WHOLE RG ";"), "RG", LZGIF_ODD_SMALL_SCREEN},
    {FILE_OF(HEAD WHOLE GG IMAGE("\1", "\2") RG ";"), "GR", LZGIF_ODD_CLIPPED_FRAME},
    {FILE_OF(HEAD WHOLE RG IMAGE("\0", "\0") "\2\1\x2C\0;"), "RG", LZGIF_ODD_EMPTY_FRAME},
    {FILE_OF("GIF89a\2\0\1\0\0\0\0" WHOLE RG ";"), "##", LZGIF_ODD_NO_PALETTE},
    {FILE_OF(HEAD WHOLE "\2\2\xC4\x0A\0;"), "R#", LZGIF_ODD_INDEX_PAST_PALETTE},
    {FILE_OF(HEAD WHOLE GG WHOLE GG WHOLE "\2\2\xC4\x0A\0;"), "R#", LZGIF_ODD_INDEX_PAST_PALETTE},
    {FILE_OF(HEAD WHOLE GG CONTROL("\1", "\0") WHOLE RG WHOLE RG ";"), "RG", 0},
    {FILE_OF(HEAD CONTROL("\1", "\3") WHOLE "\2\2\xC4\x0A\0;"), "R.",
     LZGIF_ODD_TRANSPARENT_PAST_PALETTE},
    {FILE_OF(HEAD CONTROL("\1", "\0") CONTROL("\1", "\1") WHOLE RG ";"), "R.",
     LZGIF_ODD_REPEATED_CONTROL},
    {FILE_OF(HEAD "!\xFF\2hi\0" WHOLE RG ";"), "RG", LZGIF_ODD_MALFORMED_EXTENSION},
    {FILE_OF(HEAD WHOLE "\x09\5\x00\x02\x10\x40\x80\0;"), "RG", LZGIF_ODD_UNUSUAL_CODE_SIZE},
    {FILE_OF(HEAD WHOLE "\2\2\x48\1\0;"), "RG", LZGIF_ODD_NO_FIRST_CLEAR},
    {FILE_OF(HEAD IMAGE("\0", "\1") "\2\1\x0C\0;"), "G.", LZGIF_ODD_NO_END_CODE},
    {FILE_OF(HEAD IMAGE("\0", "\1") GG ";"), "G.", LZGIF_ODD_EXTRA_PIXELS},
    {FILE_OF(HEAD WHOLE "\2\3\x44\x0A\x55\0;"), "RG", LZGIF_ODD_DATA_AFTER_END},
};

START_TEST(each_oddity_shows_what_browsers_show) {
    byte_array gif = {0};
    lzgif_file_info info;
    bytes_append(&gif, RECIPES[_i].bytes, RECIPES[_i].size);
    animation frames = play_with_lzgif(&gif, 1, &info);
    ck_assert_uint_eq(frame_bytes(&frames), 8);
    for (size_t x = 0; x < 2; x++) {
        const uint8_t *pixel = frame_of(&frames, frames.count - 1) + 4 * x;
        ck_assert_int_eq(pixel[3] == 0   ? '.'
                         : pixel[0] == 0 ? '#'
                                         : pixel[0],
                         RECIPES[_i].shown[x]);
    }
    ck_assert_uint_eq(info.oddities, RECIPES[_i].oddities);
    ck_assert_int_eq(read_to_end(&gif, (lzgif_reader_options){.strict = true}),
                     info.oddities != 0 ? LZGIF_ERROR_ODDITY : LZGIF_FINISHED);
    bytes_free(&frames.rgba);
    bytes_free(&gif);
}
END_TEST

/* Else a caller would take its empty image for one that can be written. */
START_TEST(the_frame_of_a_file_without_images_says_so) {
    static const uint8_t GIF[] = HEAD ";";
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    ck_assert_int_eq(lzgif_reader_create(NULL, &reader), LZGIF_OK);
    ck_assert_int_eq(lzgif_reader_feed(reader, GIF, sizeof GIF - 1, true), LZGIF_OK);
    ck_assert_int_eq(lzgif_reader_next(reader, &frame), LZGIF_OK);
    ck_assert_uint_eq(frame->oddities, LZGIF_ODD_NO_IMAGE);
    lzgif_reader_destroy(reader);
}
END_TEST

/* Damage of any kind, read whole and in pieces. */
START_TEST(pieces_change_nothing_even_in_a_broken_file) {
    random_source random = seeded(_i);
    byte_array gif = random_gif(&random);
    const uint32_t body = low_u32(gif.size) - 13;
    gif.bytes[13 + random_below(&random, body)] ^= low_u8(1U << random_below(&random, 3));
    gif.size -= _i % 2 == 0 ? 0 : random_below(&random, body);
    lzgif_file_info infos[2];
    animation whole = play_with_lzgif(&gif, SIZE_MAX, &infos[0]);
    animation cut =
        play_with_lzgif(&gif, 1 + random_below(&random, 1U << random_below(&random, 9)), &infos[1]);
    ck_assert(bytes_equal(&whole.rgba, &cut.rgba));
    ck_assert_uint_eq(infos[0].oddities, infos[1].oddities);
    bytes_free(&whole.rgba);
    bytes_free(&cut.rgba);
    bytes_free(&gif);
}
END_TEST

static bool log_extension(void *log, const lzgif_extension *extension) {
    bytes_push(log, extension->kind);
    bytes_append(log, extension->data, extension->size);
    return true;
}

START_TEST(extensions_come_back_as_they_went_in) {
    uint8_t text[700];
    memset(text, 'x', sizeof text);
    const lzgif_extension extensions[] = {
        {sizeof *extensions, text, 700, LZGIF_EXTENSION_COMMENT, 0},
        {sizeof *extensions, text, 510, LZGIF_EXTENSION_ICC, 0},
        {sizeof *extensions, text, 300, LZGIF_EXTENSION_XMP, 0},
        {sizeof *extensions, text, 121, LZGIF_EXTENSION_OTHER, 0x42}};
    const lzgif_writer_options options = {.struct_size = sizeof options, .width = 1, .height = 1};
    byte_array gif = {0};
    byte_array logs[2] = {0};
    lzgif_writer *writer = NULL;
    ASSERT_OK(lzgif_writer_create(&options, bytes_write, &gif, &writer));
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        ASSERT_OK(lzgif_writer_add_extension(writer, &extensions[i]));
        log_extension(&logs[0], &extensions[i]);
    }
    ASSERT_OK(lzgif_writer_finish(writer));
    ck_assert_int_eq(lzgif_writer_finish(writer), LZGIF_ERROR_ARGUMENT);
    lzgif_writer_destroy(writer);
    lzgif_reader_options reading = {.on_extension = log_extension, .context = &logs[1]};
    ck_assert_int_eq(read_to_end(&gif, reading), LZGIF_FINISHED);
    ck_assert(bytes_equal(&logs[0], &logs[1]));
    reading.resources =
        &(lzgif_resources){.struct_size = sizeof(lzgif_resources), .max_metadata_bytes = 699};
    ck_assert_int_eq(read_to_end(&gif, reading), LZGIF_ERROR_METADATA_LIMIT);
    bytes_free(&gif);
    bytes_free(&logs[0]);
    bytes_free(&logs[1]);
}
END_TEST

START_TEST(limits_and_other_files_are_refused) {
    byte_array gif = bytes_load("samples/orbit.gif");
    lzgif_resources limits = {.struct_size = sizeof limits, .max_pixels = 240 * 160 - 1};
    ck_assert_int_eq(read_to_end(&gif, (lzgif_reader_options){.resources = &limits}),
                     LZGIF_ERROR_PIXEL_LIMIT);
    limits.max_frames = 15;
    ck_assert_int_eq(
        read_to_end(&gif, (lzgif_reader_options){.resources = &limits, .mode = LZGIF_READ_LIST}),
        LZGIF_ERROR_FRAME_LIMIT);
    gif.size = 10;
    ck_assert_int_eq(read_to_end(&gif, (lzgif_reader_options){0}), LZGIF_ERROR_TRUNCATED);
    gif.bytes[0] = 'J';
    ck_assert_int_eq(read_to_end(&gif, (lzgif_reader_options){0}), LZGIF_ERROR_NOT_GIF);
    bytes_free(&gif);
}
END_TEST

TCase *reader_tests(void) {
    TCase *tests = tcase_create("reader");
    ADD_FOR_EACH(tests, each_oddity_shows_what_browsers_show, RECIPES);
    tcase_add_test(tests, the_frame_of_a_file_without_images_says_so);
    tcase_add_loop_test(tests, pieces_change_nothing_even_in_a_broken_file, 0, 60);
    tcase_add_test(tests, extensions_come_back_as_they_went_in);
    tcase_add_test(tests, limits_and_other_files_are_refused);
    return tests;
}
