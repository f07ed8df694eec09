/* Plays a GIF in a terminal, as many times as it asks or as PLAYS says.
 *
 *   player FILE.gif [PLAYS]
 *
 * It feeds the reader in pieces, so a file of any length takes the same memory. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier): for nanosleep. */

#include <lzgif/lzgif.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { COLUMNS = 80 };

/* A character is two pixels: its upper half is drawn, and its lower half is the ground. */
static void draw(const uint8_t *rgb, size_t width, size_t height) {
    const size_t step = (width + COLUMNS - 1) / COLUMNS;
    printf("\033[H");
    for (size_t y = 0; y + step < height; y += 2 * step) {
        for (size_t x = 0; x < width; x += step) {
            const uint8_t *upper = rgb + 3 * (y * width + x);
            const uint8_t *lower = upper + 3 * step * width;
            printf("\033[38;2;%d;%d;%d;48;2;%d;%d;%dm▀", upper[0], upper[1], upper[2], lower[0],
                   lower[1], lower[2]);
        }
        printf("\033[m\n");
    }
    fflush(stdout);
}

static lzgif_status show(const lzgif_reader *reader, uint32_t milliseconds) {
    const lzgif_file_info *info = lzgif_reader_info(reader);
    uint8_t *rgb = calloc((size_t)info->width * info->height, 3);
    const lzgif_status status = rgb != NULL
                                    ? lzgif_reader_copy_canvas(reader, LZGIF_PIXELS_RGB, rgb, 0)
                                    : LZGIF_ERROR_MEMORY;
    if (status == LZGIF_OK) {
        draw(rgb, info->width, info->height);
        nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
    }
    free(rgb);
    return status;
}

static lzgif_status play_once(lzgif_reader *reader, FILE *file) {
    static uint8_t piece[4096];
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzgif_reader_seek(reader, 0);
    rewind(file);
    while (status == LZGIF_OK) {
        status = lzgif_reader_next(reader, &frame);
        if (status == LZGIF_OK) {
            status = show(reader, frame->duration_ms);
        } else if (status == LZGIF_NEED_INPUT) {
            const size_t size = fread(piece, 1, sizeof piece, file);
            status = lzgif_reader_feed(reader, piece, size, size < sizeof piece);
        }
    }
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}

int main(int argc, char **argv) {
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL) {
        fputs("usage: player FILE.gif [PLAYS]\n", stderr);
        return EXIT_FAILURE;
    }
    lzgif_reader *reader = NULL;
    lzgif_status status = lzgif_reader_create(NULL, &reader);
    printf("\033[2J");
    for (uint64_t played = 0, plays = 1; status == LZGIF_OK && played < plays; played++) {
        status = play_once(reader, file);
        plays = argc > 2 ? strtoull(argv[2], NULL, 10) : lzgif_reader_info(reader)->plays;
    }
    if (status != LZGIF_OK) {
        fprintf(stderr, "player: %s\n", lzgif_status_message(status));
    }
    lzgif_reader_destroy(reader);
    fclose(file);
    return status == LZGIF_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
