#include "input/cells.h"

#include "support/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct cutter {
    frame_stream sheets;
    const char *name;
    frame sheet;
    frame cell;
    byte_list pixels;
    size_t columns;
    size_t count; /* of the sheet's cells that are shown */
    size_t next;
} cutter;

static void take_cell(cutter *cut, size_t number) {
    const size_t row_size = (size_t)cut->cell.width * RGBA_SIZE;
    const size_t top = number / cut->columns * cut->cell.height;
    const uint8_t *column = cut->sheet.rgba + number % cut->columns * row_size;
    cut->pixels.size = 0;
    for (size_t y = top; y < top + cut->cell.height; y++) {
        list_append(&cut->pixels, column + y * cut->sheet.width * RGBA_SIZE, row_size);
    }
    cut->cell.rgba = cut->pixels.bytes;
}

/* With no colour: whether it is clear. */
static bool is_filled_with(cutter *cut, size_t number, const uint8_t *color) {
    take_cell(cut, number);
    for (size_t i = 0; i < cut->pixels.size; i += RGBA_SIZE) {
        const uint8_t *pixel = cut->pixels.bytes + i;
        if (pixel[ALPHA] != 0 && (color == NULL || memcmp(pixel, color, RGBA_SIZE) != 0)) {
            return false;
        }
    }
    return true;
}

/* A sheet with no clear cell may have sprites on a ground, which shows in its corner. Only the last
 * row can have been filled up with that. */
static size_t count_shown(cutter *cut, size_t count) {
    const uint8_t *corner = cut->sheet.rgba;
    const bool has_ground =
        !is_filled_with(cut, count - 1, NULL) && !is_filled_with(cut, 0, corner);
    const size_t least = has_ground ? count - cut->columns + 1 : 1;
    while (count > least && is_filled_with(cut, count - 1, has_ground ? corner : NULL)) {
        count--;
    }
    return count;
}

static bool start_sheet(cutter *cut) {
    const frame *sheet = &cut->sheet;
    const size_t rows = sheet->height / cut->cell.height;
    cut->columns = sheet->width / cut->cell.width;
    if (rows == 0 || cut->columns == 0) {
        return FAIL(cut->name, "it is %" PRIu32 "x%" PRIu32 ", which holds no cell of --cells",
                    sheet->width, sheet->height);
    }
    if (sheet->width % cut->cell.width != 0 || sheet->height % cut->cell.height != 0) {
        report_warning(cut->name,
                       "%" PRIu32 "x%" PRIu32 " is no whole number of cells; the rest is left out",
                       sheet->width, sheet->height);
    }
    cut->cell.is_lossy = sheet->is_lossy;
    cut->count = count_shown(cut, rows * cut->columns);
    cut->next = 0;
    return true;
}

static read_result read_cell(void *state, frame *next) {
    cutter *cut = state;
    if (cut->next == cut->count) {
        const read_result result = read_frame(&cut->sheets, &cut->sheet);
        if (result != READ_FRAME || !start_sheet(cut)) {
            return result == READ_END ? READ_END : READ_FAILED;
        }
    }
    take_cell(cut, cut->next++);
    *next = cut->cell;
    return READ_FRAME;
}

static void close_cutter(void *state) {
    cutter *cut = state;
    close_stream(&cut->sheets);
    free(cut->pixels.bytes);
    free(cut);
}

frame_stream cut_into_cells(frame_stream sheets, lzgif_rect cell, const char *name) {
    cutter *cut = allocate_zeroed(1, sizeof *cut);
    *cut = (cutter){sheets, name, .cell = {.width = cell.width, .height = cell.height}};
    return (frame_stream){read_cell, close_cutter, cut};
}
