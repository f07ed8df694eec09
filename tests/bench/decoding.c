/* Times decoding to RGBA beside another build of the library: one thread, in memory, with setup.
 * Usage: decoding OURS.so OTHER.so FILE.gif... */
#include "bench/clock.h"
#include "lzgif/reader.h"
#include "support/bytes.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The two take turns, so that a busy moment slows both. A turn is long beside the clock's tick. */
enum { TURNS = 40 };
static const double TURN_SECONDS = 2e-4;

typedef struct library {
    lzgif_status (*create)(const lzgif_reader_options *, lzgif_reader **);
    lzgif_status (*feed)(lzgif_reader *, const uint8_t *, size_t, bool);
    lzgif_status (*next)(lzgif_reader *, const lzgif_frame **);
    void (*destroy)(lzgif_reader *);
} library;

static void find(void *handle, const char *name, void *function) {
    const void *address = handle != NULL ? dlsym(handle, name) : NULL;
    if (address == NULL) {
        fprintf(stderr, "bench: no %s in one of the libraries\n", name);
        exit(EXIT_FAILURE);
    }
    memcpy(function, &address, sizeof address);
}

static library load(const char *path) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    library found;
    find(handle, "lzgif_reader_create", &found.create);
    find(handle, "lzgif_reader_feed", &found.feed);
    find(handle, "lzgif_reader_next", &found.next);
    find(handle, "lzgif_reader_destroy", &found.destroy);
    return found;
}

/* Returns the frames, or 0 for a file that is refused. */
static size_t decode(const library *with, const byte_array *file) {
    const lzgif_reader_options options = {.struct_size = sizeof options};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    size_t frames = 0;
    with->create(&options, &reader);
    lzgif_status status = with->feed(reader, file->bytes, file->size, true);
    while (status == LZGIF_OK && (status = with->next(reader, &frame)) == LZGIF_OK) {
        frames++;
    }
    with->destroy(reader);
    return status == LZGIF_FINISHED ? frames : 0;
}

static double time_turn(const library *with, const byte_array *file, size_t runs) {
    const double start = seconds_now();
    for (size_t i = 0; i < runs; i++) {
        decode(with, file);
    }
    return (seconds_now() - start) / (double)runs;
}

static void measure(const library both[2], const byte_array *file, double best[2]) {
    const size_t runs = 1 + (size_t)(TURN_SECONDS / time_turn(&both[0], file, 2));
    best[0] = best[1] = INFINITY;
    for (size_t turn = 0; turn < TURNS; turn++) {
        for (size_t i = 0; i < 2; i++) {
            best[i] = fmin(best[i], time_turn(&both[i], file, runs));
        }
    }
}

int main(int argc, char **argv) {
    if (argc < 4) {
        fprintf(stderr, "usage: decoding OURS.so OTHER.so FILE.gif...\n");
        return EXIT_FAILURE;
    }
    const library both[2] = {load(argv[1]), load(argv[2])};
    double logs = 0;
    double count = 0;
    printf("Decoding to RGBA, beside %s\n%-32s %12s %6s\n", argv[2], "", "microseconds", "speed");
    for (int i = 3; i < argc; i++) {
        byte_array file = bytes_load(argv[i]);
        const size_t frames = decode(&both[0], &file);
        const char *slash = strrchr(argv[i], '/');
        if (frames > 0 && frames == decode(&both[1], &file)) {
            double best[2];
            measure(both, &file, best);
            printf("%-32.32s %12.2f %5.2fx\n", slash != NULL ? slash + 1 : argv[i], best[0] * 1e6,
                   best[1] / best[0]);
            logs += log(best[1] / best[0]);
            count++;
        } else {
            printf("SKIPPED: one of the two refuses %s\n", argv[i]);
        }
        bytes_free(&file);
    }
    printf("%-45s %5.2fx\n", "geometric mean", exp(logs / count));
    return EXIT_SUCCESS;
}
