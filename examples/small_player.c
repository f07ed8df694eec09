/* Plays a GIF as a microcontroller would: in 21 kB, with no heap and no frame buffer.
 *
 *   small_player FILE.gif
 *
 * The three functions of the board draw on a terminal here. On a device, they drive its display. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier): for nanosleep. */

#include <lzgif/small.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { WIDTH = 240, HEIGHT = 160, PIXEL_SIZE = 2, PIXELS_A_CELL = 6 };

/* The pixels are RGB565, with the high byte first. */
static void board_draw(uint32_t x, uint32_t y, const uint8_t *pixels, uint32_t count) {
    for (const uint32_t end = x + count; x < end; x++, pixels += PIXEL_SIZE) {
        if (x % PIXELS_A_CELL == 0 && y % PIXELS_A_CELL == 0) {
            printf("\033[%u;%uH\033[48;2;%d;%d;%dm  ", 1 + y / PIXELS_A_CELL,
                   1 + x / PIXELS_A_CELL * 2, pixels[0] & 0xF8,
                   (pixels[0] << 5 | pixels[1] >> 3) & 0xFC, pixels[1] << 3 & 0xF8);
        }
    }
}

static void board_clear(lzgif_rect rect) {
    static const uint8_t BLACK[PIXEL_SIZE] = {0};
    for (uint32_t y = rect.y; y < rect.y + rect.height && y < HEIGHT; y++) {
        for (uint32_t x = rect.x; x < rect.x + rect.width && x < WIDTH; x++) {
            board_draw(x, y, BLACK, 1);
        }
    }
}

static void board_wait(uint32_t milliseconds) {
    printf("\033[m\033[%dH", 2 + HEIGHT / PIXELS_A_CELL);
    fflush(stdout);
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
}

/* The display keeps what it shows, so each run of pixels that are not transparent is drawn. */
static bool draw_row(void *context, const lzgif_row *row) {
    (void)context;
    for (uint32_t start = 0, end = 0; start < row->width; start = ++end) {
        while (end < row->width && row->indexes[end] != row->transparent_index) {
            end++;
        }
        board_draw(row->x + start, row->y, row->pixels + (size_t)PIXEL_SIZE * start, end - start);
    }
    return true;
}

/* To restore what was under a frame would take a frame buffer, so that is cleared too. */
static void end_frame(const lzgif_frame *frame) {
    board_wait(frame->duration_ms);
    if (frame->image->disposal > LZGIF_DISPOSE_KEEP) {
        board_clear(frame->image->rect);
    }
}

static lzgif_status play_once(FILE *file, uint32_t *plays) {
    static uint8_t area[LZGIF_SMALL_AREA_FOR(WIDTH, PIXEL_SIZE)];
    static uint8_t piece[256];
    const lzgif_small_options options = {sizeof options, draw_row, .format = LZGIF_ROW_RGB565_BE,
                                         .width = WIDTH, .height = HEIGHT};
    lzgif_small *decoder = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzgif_small_start(&options, area, sizeof area, &decoder);
    rewind(file);
    board_clear((lzgif_rect){0, 0, WIDTH, HEIGHT});
    while (status == LZGIF_OK) {
        status = lzgif_small_next(decoder, &frame);
        if (status == LZGIF_OK) {
            *plays = lzgif_small_info(decoder)->plays;
            end_frame(frame);
        } else if (status == LZGIF_NEED_INPUT) {
            const size_t size = fread(piece, 1, sizeof piece, file);
            status = lzgif_small_feed(decoder, piece, size, size < sizeof piece);
        }
    }
    return status;
}

int main(int argc, char **argv) {
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL) {
        fputs("usage: small_player FILE.gif\n", stderr);
        return EXIT_FAILURE;
    }
    lzgif_status status = LZGIF_FINISHED;
    for (uint32_t played = 0, plays = 1; status == LZGIF_FINISHED && played < plays; played++) {
        status = play_once(file, &plays);
    }
    board_wait(0);
    if (status != LZGIF_FINISHED) {
        fprintf(stderr, "small_player: %s\n", lzgif_status_message(status));
    }
    fclose(file);
    return status == LZGIF_FINISHED ? EXIT_SUCCESS : EXIT_FAILURE;
}
