/* Records a window as a screen's capture gives it: in BGRX, as a part of a wider buffer, at uneven
 * times. The screen here is drawn, so that the program needs no display.
 *
 *   recorder >OUT.gif */
#include <lzgif/lzgif.h>

#include <stdio.h>
#include <stdlib.h>

enum { SCREEN_WIDTH = 320, SCREEN_HEIGHT = 200, CAPTURES = 20 };

static const lzgif_rect WINDOW = {.x = 40, .y = 50, .width = 240, .height = 100};
static uint8_t screen[SCREEN_HEIGHT][SCREEN_WIDTH][4];

/* Draws a progress bar, and returns the microseconds until the next capture. */
static uint64_t capture(uint32_t number) {
    for (uint32_t y = 0; y < SCREEN_HEIGHT; y++) {
        for (uint32_t x = 0; x < SCREEN_WIDTH; x++) {
            const bool is_bar = y >= 90 && y < 110 && x >= 60 && x < 70 + 10 * number;
            screen[y][x][0] = is_bar ? 220 : 245;
            screen[y][x][1] = is_bar ? 120 : 245;
            screen[y][x][2] = is_bar ? 30 : 245;
        }
    }
    return number % 2 == 0 ? 40000 : 60000;
}

static bool to_file(void *file, const uint8_t *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

int main(void) {
    const lzgif_encoder_options options = {.struct_size = sizeof options,
                                           .width = WINDOW.width,
                                           .height = WINDOW.height,
                                           .effort = 1,
                                           .threads = 2};
    lzgif_encoder *encoder = NULL;
    lzgif_status status = lzgif_encoder_create(&options, to_file, stdout, &encoder);
    for (uint32_t number = 0; status == LZGIF_OK && number < CAPTURES; number++) {
        const lzgif_rgba_frame frame = {.struct_size = sizeof frame,
                                        .rgba = screen[WINDOW.y][WINDOW.x],
                                        .stride = sizeof screen[0],
                                        .duration_us = capture(number),
                                        .format = LZGIF_PIXELS_BGRX};
        status = lzgif_encoder_add_frame(encoder, &frame);
    }
    status = status == LZGIF_OK ? lzgif_encoder_finish(encoder) : status;
    lzgif_encoder_destroy(encoder);
    if (status != LZGIF_OK) {
        fprintf(stderr, "recorder: %s\n", lzgif_status_message(status));
    }
    return status == LZGIF_OK && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
