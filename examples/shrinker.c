/* Makes a square thumbnail of a stranger's upload, in at most BYTES and within a server's limits.
 *
 *   shrinker BYTES SIDE <IN.gif >OUT.gif */
#include <lzgif/lzgif.h>

#include <stdio.h>
#include <stdlib.h>

static bool to_file(void *file, const uint8_t *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

int main(int argc, char **argv) {
    static uint8_t upload[20 << 20];
    const size_t size = argc == 3 ? fread(upload, 1, sizeof upload, stdin) : 0;
    if (size == 0 || size == sizeof upload) {
        fputs("usage: shrinker BYTES SIDE <IN.gif >OUT.gif, with under 20 MiB\n", stderr);
        return EXIT_FAILURE;
    }
    const uint32_t side = strtoul(argv[2], NULL, 10) & UINT32_MAX;
    lzgif_failure why = {.struct_size = sizeof why};
    const lzgif_resources limits = {sizeof limits, .max_pixels = 4000000, .max_frames = 1000,
                                    .max_memory = 256 << 20, .failure = &why};
    const lzgif_source source = {sizeof source, .gif = upload, .gif_size = size};
    const lzgif_edits edits = {sizeof edits, .width = side, .height = side, .fit = LZGIF_FIT_COVER};
    const lzgif_encoder_options encoding = {sizeof encoding, .resources = &limits};
    const lzgif_convert_options options = {sizeof options, &edits,
                                           &encoding,      .max_size = strtoull(argv[1], NULL, 10),
                                           .shrink = true, .strip = true};
    const lzgif_status status = lzgif_convert(&source, &options, to_file, stdout, NULL);
    if (why.field != NULL) {
        fprintf(stderr, "shrinker: %s %s\n", why.field, why.reason);
    } else if (status != LZGIF_OK) {
        fprintf(stderr, "shrinker: %s\n", lzgif_status_message(status));
    }
    return status == LZGIF_OK && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
