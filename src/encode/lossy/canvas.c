#include "encode/lossy/canvas.h"

#include "base/resources.h"

bool lzg_canvas_open(lzg_canvas *canvas, const lzg_picture *picture, const lzg_color_space *space) {
    const size_t area = (size_t)picture->width * picture->height;
    *canvas = (lzg_canvas){
        .shown = lzg_allocate_zeroed(picture->resources, area, sizeof(lzg_color)),
        .source = lzg_allocate_zeroed(picture->resources, area, sizeof(lzg_color)),
        .rows = lzg_allocate_zeroed(picture->resources, picture->height, sizeof(lzg_canvas_row)),
        .width = picture->width,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .turn_ended = PTHREAD_COND_INITIALIZER,
    };
    if (canvas->shown == NULL || canvas->source == NULL || canvas->rows == NULL) {
        return false;
    }
    if (picture->stride > 0) {
        lzg_colors_of(space, picture->pixels, area, canvas->shown);
        memcpy(canvas->source, canvas->shown, area * sizeof(lzg_color));
    }
    return true;
}

void lzg_canvas_give_turns(lzg_canvas *canvas, lzgif_rect rect, uint32_t *turns) {
    for (size_t row = 0; row < rect.height; row++) {
        turns[row] = canvas->rows[rect.y + row].turns_given++;
    }
}

bool lzg_canvas_has_turn(lzg_canvas *canvas, uint32_t y, uint32_t turn, bool waits) {
    lzg_canvas_row *row = &canvas->rows[y];
    pthread_mutex_lock(&canvas->lock);
    ASSERT(row->turn <= turn);
    while (waits && row->turn != turn) {
        row->is_awaited = true;
        pthread_cond_wait(&canvas->turn_ended, &canvas->lock);
    }
    const bool has_turn = row->turn == turn;
    pthread_mutex_unlock(&canvas->lock);
    return has_turn;
}

void lzg_canvas_end_turn(lzg_canvas *canvas, uint32_t y) {
    lzg_canvas_row *row = &canvas->rows[y];
    pthread_mutex_lock(&canvas->lock);
    row->turn++;
    if (row->is_awaited) {
        row->is_awaited = false;
        pthread_cond_broadcast(&canvas->turn_ended);
    }
    pthread_mutex_unlock(&canvas->lock);
}

void lzg_canvas_free(lzg_canvas *canvas, const lzgif_resources *resources) {
    if (canvas->width > 0) {
        pthread_cond_destroy(&canvas->turn_ended);
        pthread_mutex_destroy(&canvas->lock);
    }
    lzg_release(resources, canvas->shown);
    lzg_release(resources, canvas->source);
    lzg_release(resources, canvas->rows);
}
