#include "output/sink.h"

#include "input/source_kit.h"
#include "output/png.h"
#include "output/raw.h"
#include "system/paths.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* libpng refuses more, unless its caller says otherwise. */
enum { MAX_SHEET_SIDE = 1000000 };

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

static bool start_sheet(sink *target, const frame *cell) {
    const uint64_t count = target->outline.frame_count;
    target->columns = (count < target->columns ? count : target->columns) & UINT32_MAX;
    const uint64_t width = (uint64_t)cell->width * target->columns;
    const uint64_t height = cell->height * ((count - 1) / target->columns + 1);
    const source_context limits = {.resources = target->resources};
    if (!is_within_limits(&limits, target->output.name, width, height)) {
        return false;
    }
    if (width > MAX_SHEET_SIDE || height > MAX_SHEET_SIDE) {
        return FAIL(target->output.name,
                    "few programs open a PNG of %" PRIu64 "x%" PRIu64
                    "; another --columns gives a squarer one",
                    width, height);
    }
    target->sheet = (frame){.width = width & UINT32_MAX, .height = height & UINT32_MAX};
    target->sheet.rgba = target->sheet_pixels = allocate_zeroed(frame_size(&target->sheet), 1);
    return true;
}

static bool add_cell(sink *target, const frame *cell) {
    if (target->frames > target->outline.frame_count) {
        return FAIL(NULL, "the input has changed while it was being read");
    }
    if (target->frames == 1 && !start_sheet(target, cell)) {
        return false;
    }
    const size_t number = (target->frames - 1) & SIZE_MAX;
    const size_t row_size = (size_t)cell->width * RGBA_SIZE;
    const size_t top = number / target->columns * cell->height;
    for (size_t y = 0; y < cell->height; y++) {
        memcpy(target->sheet_pixels +
                   ((top + y) * target->columns + number % target->columns) * row_size,
               cell->rgba + y * row_size, row_size);
    }
    return true;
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
        return target->columns > 0
                   ? add_cell(target, canvas)
                   : png_queue_add(target->queue, canvas,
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
    const lzgif_rect all = {0, 0, target->sheet.width, target->sheet.height};
    is_complete = is_complete &&
                  (target->columns == 0 || png_queue_add(target->queue, &target->sheet, all, 0));
    is_complete = (target->queue == NULL || png_queue_close(target->queue)) && is_complete;
    if (is_complete && target->format == FORMAT_APNG) {
        target->scratch.size = 0;
        append_apng_closing(&target->scratch);
        is_complete = deliver(target, 0, &target->scratch);
    }
    free(target->scratch.bytes);
    free(target->sheet_pixels);
    return target->pattern != NULL ? is_complete : output_close(&target->output, is_complete);
}
