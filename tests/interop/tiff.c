/* Strips of LZW, to and from libtiff. */
#include "suites.h"
#include "support/data.h"
#include "support/streams.h"

#include <stdlib.h>
#include <tiffio.h>
#include <unistd.h>

static const codec TIFF_FORM = {.lzw.form = LZGIF_LZW_TIFF};

static byte_array read_strip(const char *path, bool is_raw, size_t most) {
    byte_array strip = {0};
    uint8_t *bytes = malloc(most);
    TIFF *file = TIFFOpen(path, "r");
    const tmsize_t size = is_raw ? TIFFReadRawStrip(file, 0, bytes, low_u32(most))
                                 : TIFFReadEncodedStrip(file, 0, bytes, -1);
    ck_assert_int_gt(size, 0);
    bytes_append(&strip, bytes, saturate_u32(size));
    TIFFClose(file);
    free(bytes);
    return strip;
}

/* Has libtiff store one row of `width` pixels, packed already or not, and read it the other way. */
static byte_array through_libtiff(const byte_array *given, size_t width, bool is_packed) {
    char path[] = "/tmp/lzgif-test-XXXXXX";
    close(mkstemp(path));
    TIFF *file = TIFFOpen(path, "w");
    TIFFSetField(file, TIFFTAG_IMAGEWIDTH, low_u32(width));
    TIFFSetField(file, TIFFTAG_IMAGELENGTH, 1);
    TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 8);
    TIFFSetField(file, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    TIFFSetField(file, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
    ck_assert_int_gt((is_packed ? TIFFWriteRawStrip : TIFFWriteEncodedStrip)(file, 0, given->bytes,
                                                                             low_u32(given->size)),
                     0);
    TIFFClose(file);
    const byte_array strip = read_strip(path, !is_packed, 2 * width + 16);
    unlink(path);
    return strip;
}

/* Frees the data. */
static void check_both_ways(byte_array data) {
    byte_array theirs = through_libtiff(&data, data.size, false);
    byte_array ours = {0};
    byte_array read_by_us = {0};
    ASSERT_OK(run_codec(TIFF_FORM, true, &theirs, SIZE_MAX, bytes_write, &read_by_us));
    ASSERT_OK(run_codec(TIFF_FORM, false, &data, SIZE_MAX, bytes_write, &ours));
    byte_array read_by_them = through_libtiff(&ours, data.size, true);
    ck_assert(bytes_equal(&read_by_us, &data) && bytes_equal(&read_by_them, &data));
    bytes_free(&theirs);
    bytes_free(&ours);
    bytes_free(&read_by_us);
    bytes_free(&read_by_them);
    bytes_free(&data);
}

START_TEST(each_reads_the_strips_of_the_other) {
    for (data_kind kind = DATA_ONE_BYTE; kind < DATA_KINDS; kind++) {
        random_source random = seeded(0);
        check_both_ways(random_data(&random, kind, 1200000));
    }
}
END_TEST

/* Noise makes about a code a byte, so the end falls on each side of each change of width. */
START_TEST(strips_may_end_at_any_width_boundary) {
    const size_t boundary = (512U << _i) - 258;
    for (size_t size = boundary - 4; size < boundary + boundary / 20 + 4; size++) {
        random_source random = seeded(_i);
        check_both_ways(random_symbol_array(&random, size, 256, 1));
    }
}
END_TEST

TCase *tiff_tests(void) {
    TCase *tests = tcase_create("tiff");
    tcase_add_test(tests, each_reads_the_strips_of_the_other);
    tcase_add_loop_test(tests, strips_may_end_at_any_width_boundary, 0, 4);
    return tests;
}
