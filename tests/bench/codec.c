/* Times the reader and the writer beside giflib, stb_image and cgif: one thread, in memory,
 * through the public API, each with its setup. Usage: codec FILE.gif... */
#include "bench/clock.h"
#include "lzgif/lzgif.h"
#include "support/bytes.h"
#include "support/giflib.h"
#include "support/stb_header.h"
#include "twin/client.h"

#include <cgif.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each contender runs at least this often and this long, and its best time counts. */
enum { MIN_RUNS = 5 };
static const double MIN_SECONDS = 0.15;

typedef struct subject {
    byte_array file;
    GifFileType *gif; /* the file's frames, for the encoders */
    byte_array output;
    bool stb_has_failed;
} subject;

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "bench: %s failed\n", what);
        exit(EXIT_FAILURE);
    }
}

/* A row at a time, which is faster than DGifSlurp. */
static void decode_giflib(subject *test) {
    require(client_gets_lines(&test->file) == 0, "giflib");
}

static void get_lines_from_stand_in(subject *test) {
    require(twin_client_gets_lines(&test->file) == 0, "libgif.so.7");
}

static void slurp_giflib(subject *test) {
    require(client_slurps(&test->file) == 0, "giflib");
}

static void slurp_stand_in(subject *test) {
    require(twin_client_slurps(&test->file) == 0, "libgif.so.7");
}

static void spew_giflib(subject *test) {
    client_spews(test->gif, &test->output);
}

static void spew_stand_in(subject *test) {
    twin_client_spews(test->gif, &test->output);
}

static void decode_lzgif(const subject *test, lzgif_read_mode mode) {
    const lzgif_reader_options options = {.struct_size = sizeof options, .mode = mode};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    require(lzgif_reader_create(&options, &reader) == LZGIF_OK, "lzgif");
    lzgif_reader_feed(reader, test->file.bytes, test->file.size, true);
    int frames = 0;
    while (lzgif_reader_next(reader, &frame) == LZGIF_OK) {
        frames++;
    }
    require(frames == test->gif->ImageCount, "lzgif");
    lzgif_reader_destroy(reader);
}

static void decode_indexes(subject *test) {
    decode_lzgif(test, LZGIF_READ_INDEXES);
}

static void decode_rgba(subject *test) {
    decode_lzgif(test, LZGIF_READ_RGBA);
}

static void decode_stb(subject *test) {
    int *delays = NULL;
    int unused = 0;
    require(test->file.size <= INT_MAX, "stb_image");
    stbi_uc *pixels = stbi_load_gif_from_memory(test->file.bytes, (int)test->file.size, &delays,
                                                &unused, &unused, &unused, &unused, 4);
    test->stb_has_failed = pixels == NULL;
    stbi_image_free(pixels);
    stbi_image_free(pixels != NULL ? delays : NULL);
}

static void encode_giflib(subject *test) {
    const GifFileType *source = test->gif;
    test->output.size = 0;
    GifFileType *gif = giflib_create(&test->output);
    EGifPutScreenDesc(gif, source->SWidth, source->SHeight, 8, 0, source->SColorMap);
    for (int i = 0; i < source->ImageCount; i++) {
        const GifImageDesc *place = &source->SavedImages[i].ImageDesc;
        EGifPutImageDesc(gif, place->Left, place->Top, place->Width, place->Height, false,
                         place->ColorMap);
        require(EGifPutLine(gif, source->SavedImages[i].RasterBits, place->Width * place->Height) ==
                    GIF_OK,
                "giflib");
    }
    EGifCloseFile(gif, NULL);
}

static void encode_lzgif(subject *test) {
    const GifFileType *source = test->gif;
    const lzgif_writer_options options = {
        .struct_size = sizeof options,
        .width = giflib_unsigned(source->SWidth),
        .height = giflib_unsigned(source->SHeight),
        .global_palette = giflib_palette(source->SColorMap),
    };
    lzgif_writer *writer = NULL;
    test->output.size = 0;
    require(lzgif_writer_create(&options, bytes_write, &test->output, &writer) == LZGIF_OK,
            "lzgif");
    for (int i = 0; i < source->ImageCount; i++) {
        const SavedImage *saved = &source->SavedImages[i];
        const lzgif_image image = {
            .struct_size = sizeof image,
            .rect = giflib_rect(&saved->ImageDesc),
            .indexes = saved->RasterBits,
            .local_palette = giflib_palette(saved->ImageDesc.ColorMap),
        };
        require(lzgif_writer_add_image(writer, &image) == LZGIF_OK, "lzgif");
    }
    require(lzgif_writer_finish(writer) == LZGIF_OK, "lzgif");
    lzgif_writer_destroy(writer);
}

static int write_for_cgif(void *output, const uint8_t *bytes, size_t size) {
    return bytes_write(output, bytes, size) ? 0 : -1;
}

/* cgif has no frame rectangles, so each frame becomes a file. */
static void encode_cgif(subject *test) {
    test->output.size = 0;
    for (int i = 0; i < test->gif->ImageCount; i++) {
        const SavedImage *saved = &test->gif->SavedImages[i];
        const ColorMapObject *local = saved->ImageDesc.ColorMap;
        const ColorMapObject *colors = local != NULL ? local : test->gif->SColorMap;
        const lzgif_rect rect = giflib_rect(&saved->ImageDesc);
        CGIF_Config config = {
            .pGlobalPalette = &colors->Colors->Red,
            .numGlobalPaletteEntries = giflib_unsigned(colors->ColorCount) & UINT16_MAX,
            .width = rect.width & UINT16_MAX,
            .height = rect.height & UINT16_MAX,
            .pWriteFn = write_for_cgif,
            .pContext = &test->output,
        };
        CGIF_FrameConfig frame = {.pImageData = saved->RasterBits};
        CGIF *gif = cgif_newgif(&config);
        require(gif != NULL && cgif_addframe(gif, &frame) == 0 && cgif_close(gif) == 0, "cgif");
    }
}

static double best_time(void (*run)(subject *), subject *test) {
    const double start = seconds_now();
    double best = INFINITY;
    for (size_t runs = 0; runs < MIN_RUNS || seconds_now() - start < MIN_SECONDS; runs++) {
        const double before = seconds_now();
        run(test);
        best = fmin(best, seconds_now() - before);
    }
    return best;
}

enum { INDEXES, RGBA, STB, ENCODE, CGIF_ENCODE, BYTES, SLURP, LINES, SPEW, SPEWN, COLUMNS };

static bool measure(const char *path, double ratios[COLUMNS]) {
    subject test = {.file = bytes_load(path)};
    test.gif = giflib_slurp(&test.file);
    if (test.gif == NULL) {
        bytes_free(&test.file);
        return false;
    }
    const double decoding = best_time(decode_giflib, &test);
    ratios[INDEXES] = decoding / best_time(decode_indexes, &test);
    ratios[RGBA] = decoding / best_time(decode_rgba, &test);
    ratios[STB] = decoding / best_time(decode_stb, &test);
    if (test.stb_has_failed) {
        ratios[STB] = NAN;
    }
    const double encoding = best_time(encode_giflib, &test);
    const size_t giflib_size = test.output.size;
    ratios[ENCODE] = encoding / best_time(encode_lzgif, &test);
    ratios[BYTES] = (double)test.output.size / (double)giflib_size;
    ratios[CGIF_ENCODE] = encoding / best_time(encode_cgif, &test);
    ratios[SLURP] = best_time(slurp_giflib, &test) / best_time(slurp_stand_in, &test);
    ratios[LINES] = decoding / best_time(get_lines_from_stand_in, &test);
    const double spewing = best_time(spew_giflib, &test);
    const size_t spewn_size = test.output.size;
    ratios[SPEW] = spewing / best_time(spew_stand_in, &test);
    ratios[SPEWN] = (double)test.output.size / (double)spewn_size;
    DGifCloseFile(test.gif, NULL);
    bytes_free(&test.file);
    bytes_free(&test.output);
    return true;
}

static void print_row(const char *name, const double ratios[COLUMNS]) {
    printf("%-28.28s %7.1fx %7.1fx %8.1fx %7.1fx %6.1fx %7.3f %6.1fx %6.1fx %5.1fx %6.4f\n", name,
           ratios[INDEXES], ratios[RGBA], ratios[STB], ratios[ENCODE], ratios[CGIF_ENCODE],
           ratios[BYTES], ratios[SLURP], ratios[LINES], ratios[SPEW], ratios[SPEWN]);
    fflush(stdout);
}

int main(int argc, char **argv) {
    require(argc > 1, "finding a GIF");
    double means[COLUMNS] = {0};
    double counts[COLUMNS] = {0};
    printf("Speed as a multiple of giflib's (its decoding is to indexes only; nan: refused)\n"
           "%-28s %-27s %-24s %s\n%-28s %8s %8s %9s %8s %7s %7s %7s %7s %6s %6s\n",
           "", " decode", "  LZW-encode", "  our libgif.so.7", "", "indexes", "RGBA", "stb RGBA",
           "lzgif", "cgif", "bytes", "slurp", "lines", "spew", "bytes");
    for (int i = 1; i < argc; i++) {
        double ratios[COLUMNS];
        if (!measure(argv[i], ratios)) {
            printf("SKIPPED: giflib refuses %s\n", argv[i]);
            continue;
        }
        const char *slash = strrchr(argv[i], '/');
        print_row(slash != NULL ? slash + 1 : argv[i], ratios);
        for (size_t column = 0; column < COLUMNS; column++) {
            if (!isnan(ratios[column])) {
                means[column] += log(ratios[column]);
                counts[column]++;
            }
        }
    }
    for (size_t column = 0; column < COLUMNS; column++) {
        means[column] = exp(means[column] / counts[column]);
    }
    print_row("geometric mean", means);
    return EXIT_SUCCESS;
}
