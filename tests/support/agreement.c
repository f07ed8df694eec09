#include "support/agreement.h"

#include "base/rect.h"
#include "twin/client.h"

#include <stdlib.h>
#include <string.h>

typedef struct display {
    lzgif_small_options options;
    const lzgif_frame *wanted;
    lzgif_rect canvas; /* the reader's */
    size_t pixel_size;
    uint64_t drawn;
    bool is_wrong;
    uint8_t *flushed; /* a copy of the frame buffer, that gets only what has changed */
} display;

static bool shows(const display *screen, const uint8_t *pixel, uint32_t x, uint32_t y) {
    const uint8_t *rgba = screen->wanted->rgba + 4 * ((size_t)y * screen->canvas.width + x);
    const uint8_t *rgb = rgba[3] != 0 ? rgba : screen->options.background;
    const uint32_t word = rgb[0] / 8U * 2048 + rgb[1] / 4U * 32 + rgb[2] / 8U;
    switch (screen->options.format) {
    case LZGIF_ROW_RGB565_LE:
        return pixel[0] + 256U * pixel[1] == word;
    case LZGIF_ROW_RGB565_BE:
        return pixel[1] + 256U * pixel[0] == word;
    case LZGIF_ROW_RGB:
        return memcmp(pixel, rgb, 3) == 0;
    default:
        return *pixel < screen->wanted->palette.count
                   ? memcmp(screen->wanted->palette.rgb + 3 * (size_t)*pixel, rgb, 3) == 0
                   : (rgb[0] | rgb[1] | rgb[2]) == 0;
    }
}

static lzgif_rect part_shown(const display *screen) {
    return rect_intersection(screen->canvas,
                             (lzgif_rect){0, 0, screen->options.width, screen->options.height});
}

static bool check_row(void *context, const lzgif_row *row) {
    display *screen = context;
    const lzgif_image *image = screen->wanted->image;
    screen->is_wrong |=
        !rect_contains(part_shown(screen), (lzgif_rect){row->x, row->y, row->width, 1}) ||
        row->transparent_index != (image->has_transparent ? image->transparent_index : -1);
    for (uint32_t i = 0; !screen->is_wrong && i < row->width; i++) {
        const bool is_drawn = row->indexes[i] != row->transparent_index;
        screen->is_wrong = (is_drawn || screen->options.frame_buffer != NULL) &&
                           !shows(screen, row->pixels + i * screen->pixel_size, row->x + i, row->y);
    }
    screen->drawn += row->width;
    return true;
}

static const char *frame_differs(display *screen, const lzgif_frame *frame) {
    const lzgif_frame *wanted = screen->wanted;
    const lzgif_rect shown = part_shown(screen);
    const uint8_t *buffer = screen->options.frame_buffer;
    if (frame->decoded_pixels != wanted->decoded_pixels ||
        frame->duration_ms != wanted->duration_ms ||
        ((frame->oddities ^ wanted->oddities) & LZGIF_DAMAGE) != 0) {
        return "a frame's facts";
    }
    if (screen->is_wrong ||
        (wanted->decoded_pixels == rect_area(wanted->image->rect) &&
         screen->drawn != rect_area(rect_intersection(wanted->image->rect, shown)))) {
        return "a frame's rows";
    }
    for (uint32_t y = 0; buffer != NULL && y < shown.height; y++) {
        for (uint32_t x = 0; x < shown.width; x++) {
            const size_t offset = ((size_t)y * screen->options.width + x) * screen->pixel_size;
            if (rect_contains(frame->changed, (lzgif_rect){x, y, 1, 1})) {
                memcpy(screen->flushed + offset, buffer + offset, screen->pixel_size);
            }
            if (!shows(screen, buffer + offset, x, y) ||
                !shows(screen, screen->flushed + offset, x, y)) {
                return "the frame buffer";
            }
        }
    }
    screen->drawn = 0;
    return NULL;
}

static void set_up_display(display *screen, uint32_t choices) {
    static const size_t SIZES[] = {1, 2, 2, 3};
    const bool is_clipped = (choices & 8) != 0;
    screen->options = (lzgif_small_options){sizeof screen->options,
                                            check_row,
                                            screen,
                                            .format = choices & 3,
                                            .width = is_clipped ? 13 : screen->canvas.width + 1,
                                            .height = is_clipped ? 9 : screen->canvas.height,
                                            .background = {201, 3, 77}};
    screen->pixel_size = SIZES[screen->options.format];
    if ((choices & 4) != 0 && screen->options.format != LZGIF_ROW_INDEXES) {
        const size_t size = screen->pixel_size * screen->options.width * screen->options.height;
        screen->options.frame_buffer = malloc(size);
        screen->options.saved = malloc(size);
        screen->flushed = calloc(size, 1);
    }
}

static lzgif_status next_small(lzgif_small *decoder, const byte_array *gif, size_t piece,
                               const lzgif_frame **frame) {
    lzgif_status status = LZGIF_OK;
    while ((status = lzgif_small_next(decoder, frame)) == LZGIF_NEED_INPUT) {
        const size_t done = low_size(lzgif_small_info(decoder)->offset);
        const size_t size = min_size(piece, gif->size - done);
        lzgif_small_feed(decoder, gif->bytes + done, size, size < piece);
    }
    return status;
}

const char *small_decoder_differs(const byte_array *gif, uint32_t choices,
                                  const lzgif_resources *limits) {
    const size_t piece = (choices & 16) != 0 ? SIZE_MAX : 1 + (choices >> 6) % 300;
    const size_t area_size = (choices & 32) != 0 ? LZGIF_SMALL_AREA_FOR(999, 3) : LZGIF_SMALL_AREA;
    const size_t skew = (choices >> 6) % 8;
    uint8_t *area = malloc(skew + area_size);
    display screen = {0};
    lzgif_reader *reader = NULL;
    lzgif_small *decoder = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_reader_create(&(lzgif_reader_options){sizeof(lzgif_reader_options), .resources = limits},
                        &reader);
    lzgif_reader_feed(reader, gif->bytes, gif->size, true);
    lzgif_status status = lzgif_reader_next(reader, &screen.wanted);
    if (status == LZGIF_OK) {
        screen.canvas = screen.wanted->changed;
        set_up_display(&screen, choices);
    }
    lzgif_small_start(status == LZGIF_OK ? &screen.options : NULL, area + skew, area_size,
                      &decoder);
    const char *difference = NULL;
    while (status == LZGIF_OK && difference == NULL) {
        difference = next_small(decoder, gif, piece, &frame) == LZGIF_OK
                         ? frame_differs(&screen, frame)
                         : "the count of frames";
        status = lzgif_reader_next(reader, &screen.wanted);
    }
    const bool is_limited = status <= LZGIF_ERROR_PIXEL_LIMIT;
    if (difference == NULL && !is_limited && next_small(decoder, gif, piece, &frame) != status) {
        difference = "the last status";
    }
    lzgif_reader_destroy(reader);
    free(screen.options.frame_buffer);
    free(screen.options.saved);
    free(screen.flushed);
    free(area);
    return difference;
}

/* Empties both. */
static bool logs_agree(byte_array logs[2]) {
    const bool are_equal = bytes_equal(&logs[0], &logs[1]);
    bytes_free(&logs[0]);
    bytes_free(&logs[1]);
    return are_equal;
}

/* giflib reads both copies. They are the same but where its last clear code is of no use. */
static bool writing_agrees(const byte_array *gif, write_style style) {
    byte_array logs[2] = {0};
    size_t sizes[2] = {0};
    for (size_t side = 0; side < 2; side++) {
        byte_array copy = {0};
        (side == 0 ? client_writes : twin_client_writes)(gif, style, &copy, &logs[side]);
        client_describes(&copy, &logs[side]);
        sizes[side] = copy.size;
        bytes_free(&copy);
    }
    return logs_agree(logs) && sizes[1] <= sizes[0];
}

const char *giflib_twin_differs(const byte_array *gif, uint64_t most_pixels) {
    static const char *const READINGS[READ_STYLES] = {"blocks", "slurping", "lines",
                                                      "pieces", "codes",    "skipping"};
    static const char *const WRITINGS[WRITE_STYLES] = {"spewing", "putting lines",
                                                       "putting pixels"};
    byte_array logs[2] = {0};
    client_copies(gif, &logs[0]);
    twin_client_copies(gif, &logs[1]);
    if (!logs_agree(logs)) {
        return "copying";
    }
    for (read_style style = READ_BY_BLOCK; style < READ_STYLES; style++) {
        const uint64_t largest = client_reads(gif, style, &logs[0]);
        twin_client_reads(gif, style, &logs[1]);
        if (!logs_agree(logs)) {
            return READINGS[style];
        }
        if (largest > most_pixels) {
            return NULL;
        }
    }
    for (write_style style = WRITE_BY_SPEW; style < WRITE_STYLES; style++) {
        if (!writing_agrees(gif, style)) {
            return WRITINGS[style];
        }
    }
    return NULL;
}
