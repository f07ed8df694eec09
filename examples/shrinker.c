/* Shrinks a stranger's upload to at most BYTES, within a server's limits, or says why not.
 *
 *   shrinker BYTES <IN.gif >OUT.gif */
#include <lzgif/lzgif.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_UPLOAD = 20 << 20 };

static void explain(const lzgif_failure *failure) {
    fprintf(stderr, "shrinker: %s (frame %" PRIu64 ", byte %" PRIu64 ")",
            lzgif_status_message(failure->status), failure->frame, failure->offset);
    if (failure->limit_name != NULL) {
        fprintf(stderr, "; %s is %" PRIu64, failure->limit_name, failure->limit);
    }
    fputc('\n', stderr);
}

static bool shrink(const uint8_t *upload, size_t size, uint64_t max_size, lzgif_memory *result) {
    lzgif_failure failure = {.struct_size = sizeof failure, .status = LZGIF_ERROR_ARGUMENT};
    const lzgif_resources limits = {.struct_size = sizeof limits,
                                    .max_pixels = 4000000,
                                    .max_frames = 1000,
                                    .max_work_pixels = 100000000,
                                    .max_memory = 256 << 20,
                                    .failure = &failure};
    const lzgif_encoder_options encoding = {.struct_size = sizeof encoding, .resources = &limits};
    const lzgif_optimize_options options = {
        .struct_size = sizeof options, .encoding = &encoding, .max_size = max_size, .strip = true};
    if (lzgif_optimize(upload, size, &options, lzgif_memory_write, result, NULL) != LZGIF_OK) {
        explain(&failure);
        return false;
    }
    return true;
}

int main(int argc, char **argv) {
    static uint8_t upload[MAX_UPLOAD];
    const size_t size = argc == 2 ? fread(upload, 1, sizeof upload, stdin) : 0;
    if (size == 0 || size == sizeof upload) {
        fputs("usage: shrinker BYTES <IN.gif >OUT.gif, with under 20 MiB\n", stderr);
        return EXIT_FAILURE;
    }
    lzgif_memory result = {0};
    const bool is_done = shrink(upload, size, strtoull(argv[1], NULL, 10), &result) &&
                         fwrite(result.bytes, 1, result.size, stdout) == result.size;
    lzgif_memory_free(&result);
    return is_done && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
