/* The container of LZ77 and LZ78. */
#include "base/bytes.h"
#include "suites.h"
#include "support/data.h"
#include "support/streams.h"

#include <zlib.h>

static const codec SETTINGS[] = {
    {.kind = CODEC_LZ77},
    {.kind = CODEC_LZ78},
    {CODEC_LZ77, .lz77 = {.window = 1, .lookahead = 1}},
    {CODEC_LZ77, .lz77 = {.window = 1, .min_match = 1}},
    {CODEC_LZ77, .lz77 = {.window = LZGIF_LZ77_MAX_WINDOW, .min_match = 1, .depth = 1}},
    {CODEC_LZ77, .lz77 = {.window = 1 << 18, .lookahead = 9, .min_match = 9}},
    {CODEC_LZ77, .lz77 = {.min_match = LZGIF_LZ77_MAX_LOOKAHEAD, .depth = 1}},
    {CODEC_LZ77, .lz77 = {.window = 256, .min_match = 2, .depth = LZGIF_LZ77_EXHAUSTIVE}},
    {CODEC_LZ78, .lz78 = {.max_phrases = 1}},
    {CODEC_LZ78, .lz78 = {.max_phrases = 1, .freeze = true}},
    {CODEC_LZ78, .lz78 = {.max_phrases = 4096, .freeze = true}},
    {CODEC_LZ78, .lz78 = {.max_phrases = LZGIF_LZ78_MAX_PHRASES}},
};

START_TEST(any_data_round_trips_and_hardly_grows) {
    for (data_kind kind = 0; kind < DATA_KINDS; kind++) {
        random_source random = seeded(_i);
        byte_array data = random_data(&random, kind, kind == DATA_MIXED ? 900000 : 1 << 18);
        byte_array packed = {0};
        ck_assert(
            round_trips(SETTINGS[_i], &data, 1 + random_below(&random, 1U << 3 * kind), &packed));
        ck_assert_uint_le(packed.size, max_size(data.size + data.size / 1000, 54));
        ck_assert(_i > 1 || (kind != DATA_RUNS && kind != DATA_TEXT) ||
                  packed.size < data.size / 2);
        bytes_free(&data);
        bytes_free(&packed);
    }
}
END_TEST

static lzgif_status verdict_on(codec settings, const byte_array *file) {
    byte_array output = {0};
    const lzgif_status status = run_codec(settings, true, file, SIZE_MAX, bytes_write, &output);
    bytes_free(&output);
    return status;
}

static byte_array small_container(int which, byte_array *text) {
    random_source random = seeded(0);
    byte_array packed = {0};
    *text = random_data(&random, DATA_TEXT, 1500);
    ASSERT_OK(run_codec(SETTINGS[which], false, text, SIZE_MAX, bytes_write, &packed));
    return packed;
}

START_TEST(every_cut_and_every_altered_bit_is_refused) {
    byte_array text = {0};
    byte_array file = small_container(_i, &text);
    size_t wrong_verdicts = 0;
    for (size_t at = 0; at < file.size; at++) {
        wrong_verdicts +=
            verdict_on(SETTINGS[_i], &(byte_array){file.bytes, at, 0}) != LZGIF_ERROR_TRUNCATED;
        for (uint32_t bit = 0; bit < 8; bit++) {
            file.bytes[at] ^= low_u8(1U << bit);
            wrong_verdicts += verdict_on(SETTINGS[_i], &file) >= LZGIF_OK;
            file.bytes[at] ^= low_u8(1U << bit);
        }
    }
    ck_assert_uint_eq(wrong_verdicts, 0);
    file.bytes[file.size / 2]++;
    ck_assert_int_eq(verdict_on(SETTINGS[_i], &file), LZGIF_ERROR_CHECKSUM);
    file.bytes[4] = 2;
    ck_assert_int_eq(verdict_on(SETTINGS[_i], &file), LZGIF_ERROR_VERSION);
    ck_assert_int_eq(verdict_on(SETTINGS[1 - _i], &file), LZGIF_ERROR_WRONG_FORMAT);
    bytes_free(&text);
    bytes_free(&file);
}
END_TEST

static void mend_checksum(uint8_t *part, uint32_t size) {
    store_le32(part + size, low_u32(crc32(0, part, size)));
}

/* With zlib's checksums on them, wrong tokens get as far as the method. */
START_TEST(wrong_tokens_behind_a_right_checksum_are_refused) {
    enum { HEADER = 13, BLOCK = HEADER + 4, PAYLOAD = BLOCK + 8 };
    byte_array text = {0};
    byte_array file = small_container(_i, &text);
    const uint32_t size = load_le32(file.bytes + BLOCK + 4);
    size_t bad_codes = 0;
    ck_assert_uint_eq(load_le32(file.bytes + file.size - 8),
                      crc32(0, text.bytes, low_u32(text.size)));
    for (size_t at = PAYLOAD; at < PAYLOAD + size; at++) {
        file.bytes[at] ^= 0x55;
        mend_checksum(file.bytes + BLOCK, 8 + size);
        const lzgif_status status = verdict_on(SETTINGS[_i], &file);
        ck_assert(status == LZGIF_ERROR_BAD_CODE || status == LZGIF_ERROR_CHECKSUM);
        bad_codes += status == LZGIF_ERROR_BAD_CODE;
        file.bytes[at] ^= 0x55;
    }
    ck_assert_uint_gt(bad_codes, 0);
    store_le32(file.bytes + 5, 0);
    mend_checksum(file.bytes, HEADER);
    ck_assert_int_eq(verdict_on(SETTINGS[_i], &file), LZGIF_ERROR_CORRUPT);
    bytes_free(&text);
    bytes_free(&file);
}
END_TEST

START_TEST(a_decoder_stops_at_the_end_mark) {
    byte_array text = {0};
    byte_array file = small_container(_i, &text);
    byte_array output = {0};
    lzgif_stream *stream = NULL;
    const size_t size = file.size;
    bytes_append(&file, "more", 4);
    ASSERT_OK(open_codec(SETTINGS[_i], true, bytes_write, &output, &stream));
    ck_assert_int_eq(lzgif_stream_feed(stream, file.bytes, file.size), LZGIF_FINISHED);
    ck_assert_uint_eq(lzgif_stream_offset(stream), size);
    ASSERT_OK(lzgif_stream_finish(stream));
    ck_assert_int_eq(lzgif_stream_feed(stream, file.bytes, 1), LZGIF_ERROR_ARGUMENT);
    ck_assert(bytes_equal(&output, &text));
    lzgif_stream_destroy(stream);
    bytes_free(&text);
    bytes_free(&file);
    bytes_free(&output);
}
END_TEST

TCase *container_tests(void) {
    TCase *tests = tcase_create("container");
    ADD_FOR_EACH(tests, any_data_round_trips_and_hardly_grows, SETTINGS);
    tcase_add_loop_test(tests, every_cut_and_every_altered_bit_is_refused, 0, 2);
    tcase_add_loop_test(tests, wrong_tokens_behind_a_right_checksum_are_refused, 0, 2);
    tcase_add_loop_test(tests, a_decoder_stops_at_the_end_mark, 0, 2);
    return tests;
}
