/* The forms of LZW other than GIF's. The tests of interop and cli hold them against their peers. */
#include "suites.h"
#include "support/data.h"
#include "support/streams.h"

#include <stdio.h>
#include <string.h>

static bool print_code(void *text, const lzgif_code_event *event) {
    char word[16];
    snprintf(word, sizeof word, event->kind == LZGIF_CODE_KWKWK ? "%u! " : "%u ", event->code);
    bytes_append(text, word, strlen(word));
    return true;
}

static byte_array textbook_codes(const byte_array *symbols, uint32_t alphabet_size) {
    byte_array codes = {0};
    byte_array packed = {0};
    byte_array again = {0};
    const codec settings = {.lzw = {.form = LZGIF_LZW_TEXTBOOK,
                                    .alphabet_size = alphabet_size,
                                    .on_code = print_code,
                                    .context = &codes}};
    ASSERT_OK(run_codec(settings, false, symbols, 1, bytes_write, &packed));
    ASSERT_OK(run_codec(settings, true, &packed, 1, bytes_write, &again));
    ck_assert(bytes_equal(symbols, &again));
    bytes_free(&packed);
    bytes_free(&again);
    return codes;
}

/* A mark follows a code that is used before the decoder has made it. */
static const char *const EXAMPLES[][2] = {
    {"CATCAT", "67 65 84 256 84 "},
    {"WABBABW", "87 65 66 66 257 87 "},
    {"ABCABCA", "65 66 67 256 258 "},
    {"ABABABA", "65 66 256 258! "},
};

START_TEST(worked_examples_have_their_codes) {
    byte_array text = text_array(EXAMPLES[_i][0]);
    byte_array codes = textbook_codes(&text, 0);
    ck_assert_str_eq(bytes_text(&codes), EXAMPLES[_i][1]);
    bytes_free(&text);
    bytes_free(&codes);
}
END_TEST

START_TEST(a_small_alphabet_has_small_codes) {
    byte_array codes = textbook_codes(&(byte_array){(uint8_t[]){0, 1, 0, 1, 0, 1, 0}, 7, 7}, 2);
    ck_assert_str_eq(bytes_text(&codes), "0 1 2 4! ");
    bytes_free(&codes);
}
END_TEST

START_TEST(a_run_takes_the_root_of_twice_its_length) {
    static uint8_t run[5050];
    byte_array codes =
        textbook_codes(&(byte_array){memset(run, 'a', sizeof run), sizeof run, 0}, 0);
    size_t count = 0;
    for (size_t i = 0; i < codes.size; i++) {
        count += codes.bytes[i] == ' ';
    }
    ck_assert_uint_eq(count, 100);
    bytes_free(&codes);
}
END_TEST

/* The example in the description of LZWDecode in the PDF standard. */
START_TEST(the_example_of_pdf_has_its_bytes) {
    static const uint8_t EXPECTED[] = {0x80, 0x0B, 0x60, 0x50, 0x22, 0x0C, 0x0C, 0x85, 0x01};
    byte_array text = text_array("-----A---B");
    byte_array packed = {0};
    ck_assert(round_trips((codec){.lzw.form = LZGIF_LZW_TIFF}, &text, 1, &packed));
    ck_assert_uint_eq(packed.size, sizeof EXPECTED);
    ck_assert_mem_eq(packed.bytes, EXPECTED, sizeof EXPECTED);
    bytes_free(&text);
    bytes_free(&packed);
}
END_TEST

static const lzgif_lzw_options FORMS[] = {
    {.form = LZGIF_LZW_TIFF},
    {.form = LZGIF_LZW_TIFF, .no_early_change = true},
    {.form = LZGIF_LZW_UNIX},
    {.form = LZGIF_LZW_UNIX, .max_width = 9},
    {.form = LZGIF_LZW_UNIX, .max_width = 12},
    {.form = LZGIF_LZW_UNIX, .max_width = 13, .clear_when_full = true},
    {.form = LZGIF_LZW_TEXTBOOK, .max_width = 9},
    {.form = LZGIF_LZW_TEXTBOOK},
    {.form = LZGIF_LZW_TEXTBOOK, .max_width = 16},
};

START_TEST(every_form_round_trips_in_any_pieces) {
    for (data_kind kind = 0; kind < DATA_KINDS; kind++) {
        random_source random = seeded(_i);
        byte_array data = random_data(&random, kind, kind == DATA_MIXED ? 1300000 : 200000);
        byte_array packed = {0};
        ck_assert(round_trips((codec){.lzw = FORMS[_i]}, &data,
                              1 + random_below(&random, 1U << 2 * kind), &packed));
        bytes_free(&data);
        bytes_free(&packed);
    }
}
END_TEST

static bool note_first_wide_code(void *entry, const lzgif_code_event *event) {
    uint32_t *first = entry;
    *first = *first == 0 && event->width == 10 ? event->entry : *first;
    return true;
}

START_TEST(tiff_grows_one_code_early_unless_told) {
    random_source random = seeded(0);
    byte_array data = random_data(&random, DATA_NOISE, 1000);
    byte_array packed = {0};
    uint32_t entry = 0;
    const codec settings = {.lzw = {.form = LZGIF_LZW_TIFF,
                                    .no_early_change = _i == 1,
                                    .on_code = note_first_wide_code,
                                    .context = &entry}};
    ck_assert(round_trips(settings, &data, 7, &packed));
    ck_assert_uint_eq(entry, _i == 1 ? 512 : 511);
    bytes_free(&data);
    bytes_free(&packed);
}
END_TEST

/* The entries of the text are used again when 12 MB of zeros have pushed them out of the window. */
START_TEST(wide_entries_come_back_from_outside_the_window) {
    random_source random = seeded(_i);
    byte_array text = random_data(&random, DATA_TEXT, 50000);
    byte_array data = random_symbol_array(&random, 12000000, 1, 1000);
    byte_array packed = {0};
    memcpy(data.bytes, text.bytes, text.size);
    bytes_append(&data, text.bytes, text.size);
    ck_assert(round_trips(
        (codec){.lzw = {.form = _i == 0 ? LZGIF_LZW_UNIX : LZGIF_LZW_TEXTBOOK, .max_width = 16}},
        &data, 999, &packed));
    bytes_free(&text);
    bytes_free(&data);
    bytes_free(&packed);
}
END_TEST

static const struct {
    const char *file;
    lzgif_status status;
    const char *output;
} UNIX_FILES[] = {
    {"\x1F\x9D\x90", LZGIF_OK, ""},
    {"\x1F\x9D\x10\x61\xC4\x80\x04", LZGIF_ERROR_BAD_CODE, "ab"},
    {"\x1F\x9D\x10\x61\xC4\x04\x04", LZGIF_OK, "abbb"},
    {"\x1F\x9D\x90\x61\xC4\x04\x04", LZGIF_OK, "abab"},
    {"\x1F\x9D\x90\x61", LZGIF_ERROR_TRUNCATED, ""},
    {"\x1F\x9D", LZGIF_ERROR_TRUNCATED, ""},
    {"\x1F\x9D\x91", LZGIF_ERROR_CORRUPT, ""},
    {"\x1F\x9D\xB0", LZGIF_ERROR_CORRUPT, ""},
    {"\x1F\x8B\x90", LZGIF_ERROR_WRONG_FORMAT, ""},
};

START_TEST(unix_files_are_judged_by_their_header) {
    byte_array file = text_array(UNIX_FILES[_i].file);
    byte_array output = {0};
    ck_assert_int_eq(
        run_codec((codec){.lzw.form = LZGIF_LZW_UNIX}, true, &file, 1, bytes_write, &output),
        UNIX_FILES[_i].status);
    ck_assert_str_eq(bytes_text(&output), UNIX_FILES[_i].output);
    bytes_free(&file);
    bytes_free(&output);
}
END_TEST

static const codec IMPOSSIBLE[] = {
    {.lzw.min_code_size = 12},
    {.lzw.max_width = 12},
    {.lzw.form = LZGIF_LZW_TEXTBOOK + 1},
    {.lzw = {.form = LZGIF_LZW_TIFF, .min_code_size = 8}},
    {.lzw = {.form = LZGIF_LZW_UNIX, .max_width = 17}},
    {.lzw = {.form = LZGIF_LZW_UNIX, .no_early_change = true}},
    {.lzw = {.form = LZGIF_LZW_TEXTBOOK, .alphabet_size = 257}},
    {CODEC_LZ77, .lz77.window = LZGIF_LZ77_MAX_WINDOW + 1},
    {CODEC_LZ77, .lz77 = {.lookahead = 3, .min_match = 4}},
    {CODEC_LZ78, .lz78.max_phrases = LZGIF_LZ78_MAX_PHRASES + 1},
};

START_TEST(impossible_options_are_refused) {
    lzgif_stream *stream = NULL;
    for (size_t decodes = 0; decodes < 2; decodes++) {
        ck_assert_int_eq(open_codec(IMPOSSIBLE[_i], decodes, bytes_write, NULL, &stream),
                         LZGIF_ERROR_ARGUMENT);
        ck_assert_ptr_null(stream);
    }
}
END_TEST

TCase *form_tests(void) {
    TCase *tests = tcase_create("forms");
    ADD_FOR_EACH(tests, worked_examples_have_their_codes, EXAMPLES);
    tcase_add_test(tests, a_small_alphabet_has_small_codes);
    tcase_add_test(tests, a_run_takes_the_root_of_twice_its_length);
    tcase_add_test(tests, the_example_of_pdf_has_its_bytes);
    ADD_FOR_EACH(tests, every_form_round_trips_in_any_pieces, FORMS);
    tcase_add_loop_test(tests, tiff_grows_one_code_early_unless_told, 0, 2);
    tcase_add_loop_test(tests, wide_entries_come_back_from_outside_the_window, 0, 2);
    ADD_FOR_EACH(tests, unix_files_are_judged_by_their_header, UNIX_FILES);
    ADD_FOR_EACH(tests, impossible_options_are_refused, IMPOSSIBLE);
    return tests;
}
