#include "output/sink.h"

#include "output/png.h"
#include "output/raw.h"
#include "system/paths.h"

#include <stdlib.h>

static bool deliver(void *context, uint64_t number, const byte_list *bytes) {
    sink *target = context;
    target->bytes += bytes->size;
    if (target->pattern == NULL) {
        return output_write(&target->output, bytes->bytes, bytes->size);
    }
    char *name = fill_pattern(target->pattern, number);
    char *path = join_path(target->folder != NULL ? target->folder : "", name);
    const bool is_saved = (target->folder == NULL || make_folder(target->folder)) &&
                          output_save(path, list_items(bytes), bytes->size);
    free(name);
    free(path);
    return is_saved;
}

bool sink_open(sink *target, const char *path) {
    if (target->pattern == NULL && !output_open(&target->output, path)) {
        return false;
    }
    if (target->format == FORMAT_PNG || target->format == FORMAT_APNG) {
        target->queue =
            png_queue_create(target->threads, target->format == FORMAT_APNG, deliver, target);
    }
    return true;
}

static bool add_apng_frame(sink *target, const frame *canvas, lzgif_rect changed) {
    if (target->frames == 1) {
        changed = (lzgif_rect){0, 0, canvas->width, canvas->height};
        append_apng_opening(&target->scratch, canvas->width, canvas->height,
                            target->outline.frame_count, target->outline.plays);
    }
    const lzgif_rect part = changed.width > 0 ? changed : (lzgif_rect){0, 0, 1, 1};
    return deliver(target, 0, &target->scratch) &&
           png_queue_add(target->queue, canvas, part, target->frames - 1);
}

/* Y4M has one frame rate, so a longer frame is repeated. */
static bool add_y4m_frame(sink *target, const frame *canvas) {
    if (target->frames == 1) {
        append_y4m_header(&target->scratch, canvas, target->outline.tick);
    }
    bool is_sound = deliver(target, 0, &target->scratch);
    target->scratch.size = 0;
    append_y4m_frame(&target->scratch, canvas, target->matrix, target->matte.rgb);
    target->seconds += canvas->seconds;
    const double due = fmax(round(target->seconds / target->outline.tick), 1);
    for (; is_sound && (double)target->ticks < due; target->ticks++) {
        is_sound = deliver(target, 0, &target->scratch);
    }
    return is_sound;
}

static void count_frame(sink *target, const frame *canvas) {
    target->frames++;
    target->width = canvas->width;
    target->height = canvas->height;
    target->scratch.size = 0;
}

bool sink_add(sink *target, const frame *canvas, lzgif_rect changed, uint64_t number) {
    count_frame(target, canvas);
    switch (target->format) {
    case FORMAT_PNG:
        return png_queue_add(target->queue, canvas,
                             (lzgif_rect){0, 0, canvas->width, canvas->height}, number);
    case FORMAT_APNG:
        return add_apng_frame(target, canvas, changed);
    case FORMAT_Y4M:
        return add_y4m_frame(target, canvas);
    case FORMAT_RGB:
        append_rgb(&target->scratch, canvas, target->matte.rgb);
        break;
    default:
        list_append(&target->scratch, canvas->rgba, frame_size(canvas));
    }
    return deliver(target, number, &target->scratch);
}

bool sink_add_indexes(sink *target, const frame *canvas, const lzgif_frame *stored) {
    const lzgif_rect rect = stored->image->rect;
    count_frame(target, canvas);
    list_append(&target->scratch, stored->image->indexes, (size_t)rect.width * rect.height);
    return deliver(target, stored->number, &target->scratch);
}

bool sink_close(sink *target, bool is_complete) {
    is_complete = (target->queue == NULL || png_queue_close(target->queue)) && is_complete;
    if (is_complete && target->format == FORMAT_APNG) {
        target->scratch.size = 0;
        append_apng_closing(&target->scratch);
        is_complete = deliver(target, 0, &target->scratch);
    }
    free(target->scratch.bytes);
    return target->pattern != NULL ? is_complete : output_close(&target->output, is_complete);
}
