#include "encode/lossy/canvas.h"

#include "base/resources.h"
#include "color/arithmetic.h"

bool lzg_canvas_open(lzg_canvas *canvas, const lzg_picture *picture, const lzg_color_space *space) {
    const size_t stride = (size_t)picture->width + VECTOR_COLORS - 1;
    const size_t area = stride * picture->height;
    *canvas = (lzg_canvas){
        .shown = lzg_allocate_zeroed(picture->resources, area, sizeof(lzg_color)),
        .source = lzg_allocate_zeroed(picture->resources, area, sizeof(lzg_color)),
        .rows = lzg_allocate_zeroed(picture->resources, picture->height, sizeof(lzg_canvas_row)),
        .stride = stride,
        .lock = MUTEX_START,
        .turn_ended = CONDITION_START,
    };
    if (canvas->shown == NULL || canvas->source == NULL || canvas->rows == NULL) {
        return false;
    }
    for (uint32_t y = 0; picture->stamp > 0 && y < picture->height; y++) {
        lzg_colors_of(space, picture_at(picture, 0, y), picture->width, canvas->shown + y * stride);
        memcpy(canvas->source + y * stride, canvas->shown + y * stride, stride * sizeof(lzg_color));
    }
    return true;
}

void lzg_canvas_repaint(const lzg_canvas *canvas, lzgif_rect rect, const uint8_t *symbols,
                        const lzg_color *colors, uint32_t transparent) {
    for (size_t y = rect.y; y < rect.y + rect.height; y++, symbols += rect.width) {
        paint_symbols(canvas->shown + y * canvas->stride + rect.x, symbols, rect.width, colors,
                      transparent);
    }
}

void lzg_canvas_give_turns(lzg_canvas *canvas, lzgif_rect rect, uint32_t *turns) {
    for (size_t row = 0; row < rect.height; row++) {
        turns[row] = canvas->rows[rect.y + row].turns_given++;
    }
}

bool lzg_canvas_has_turn(lzg_canvas *canvas, uint32_t y, uint32_t turn, bool waits) {
    lzg_canvas_row *row = &canvas->rows[y];
    lzg_lock(&canvas->lock);
    ASSERT(row->turn <= turn);
    while (waits && row->turn != turn) {
        row->is_awaited = true;
        lzg_wait(&canvas->turn_ended, &canvas->lock);
    }
    const bool has_turn = row->turn == turn;
    lzg_unlock(&canvas->lock);
    return has_turn;
}

void lzg_canvas_end_turn(lzg_canvas *canvas, uint32_t y) {
    lzg_canvas_row *row = &canvas->rows[y];
    lzg_lock(&canvas->lock);
    row->turn++;
    if (row->is_awaited) {
        row->is_awaited = false;
        lzg_wake(&canvas->turn_ended, true);
    }
    lzg_unlock(&canvas->lock);
}

void lzg_canvas_free(lzg_canvas *canvas, const lzgif_resources *resources) {
    if (canvas->stride > 0) {
        lzg_condition_free(&canvas->turn_ended);
        lzg_mutex_free(&canvas->lock);
    }
    lzg_release(resources, canvas->shown);
    lzg_release(resources, canvas->source);
    lzg_release(resources, canvas->rows);
}
