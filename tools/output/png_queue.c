/* A ring of slots, each with a thread for as long as it has a frame. */
#include "output/png_queue.h"

#include "output/png.h"

#include <stdlib.h>

typedef struct slot {
    background_task task;
    bool is_taken;
    bool is_animation;
    uint64_t number;
    lzgif_rect part;
    frame picture;
    byte_list rgba;
    byte_list bytes;
} slot;

struct png_queue {
    png_delivery *deliver;
    void *context;
    bool is_sound;
    size_t next;
    size_t size;
    slot slots[];
};

png_queue *png_queue_create(uint32_t threads, bool is_animation, png_delivery *deliver,
                            void *context) {
    /* A spare slot keeps the cores busy while the oldest frame is awaited. */
    const size_t size = threads > 1 ? threads + 1 : 1;
    png_queue *queue = allocate_zeroed(1, sizeof *queue + size * sizeof(slot));
    *queue = (png_queue){deliver, context, true, 0, size};
    for (size_t i = 0; i < size; i++) {
        queue->slots[i].is_animation = is_animation;
    }
    return queue;
}

static void compress_slot(void *argument) {
    slot *work = argument;
    work->bytes.size = 0;
    if (work->is_animation) {
        append_apng_frame(&work->bytes, &work->picture, work->part.x, work->part.y, work->number);
    } else {
        append_png(&work->bytes, &work->picture);
    }
}

static slot *vacate_next_slot(png_queue *queue) {
    slot *work = &queue->slots[queue->next++ % queue->size];
    finish_task(&work->task);
    if (work->is_taken && queue->is_sound) {
        queue->is_sound = queue->deliver(queue->context, work->number, &work->bytes);
    }
    work->is_taken = false;
    return work;
}

bool png_queue_add(png_queue *queue, const frame *canvas, lzgif_rect part, uint64_t number) {
    slot *work = vacate_next_slot(queue);
    work->rgba.size = 0;
    for (size_t y = part.y; y < part.y + part.height; y++) {
        list_append(&work->rgba, canvas->rgba + (y * canvas->width + part.x) * RGBA_SIZE,
                    (size_t)part.width * RGBA_SIZE);
    }
    work->picture = (frame){.rgba = work->rgba.bytes,
                            .width = part.width,
                            .height = part.height,
                            .seconds = canvas->seconds};
    work->part = part;
    work->number = number;
    work->is_taken = true;
    if (queue->size == 1 || !start_task(&work->task, compress_slot, work)) {
        compress_slot(work);
    }
    return queue->is_sound;
}

bool png_queue_close(png_queue *queue) {
    for (size_t i = 0; i < queue->size; i++) {
        const slot *work = vacate_next_slot(queue);
        free(work->rgba.bytes);
        free(work->bytes.bytes);
    }
    const bool is_sound = queue->is_sound;
    free(queue);
    return is_sound;
}
