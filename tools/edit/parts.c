#include "edit/parts.h"

#include "edit/edited.h"
#include "input/sequence.h"
#include "system/paths.h"

#include <stdlib.h>
#include <string.h>

typedef struct joiner {
    frame_stream source; /* the current part's frames */
    const part_list *list;
    common_options common; /* with its input alone */
    source_context *context;
    size_t opened;
    frame screen;
    uint8_t *ground; /* what earlier parts have left on the screen */
    uint8_t *shown;
    frame last; /* but for its pixels */
    bool is_last_disposed;
    size_t count; /* of the current part's frames so far */
} joiner;

static void clear_last_frame(const joiner *join, uint8_t *rgba) {
    for (size_t y = 0; y < join->last.height; y++) {
        memset(rgba + y * join->screen.width * RGBA_SIZE, 0, (size_t)join->last.width * RGBA_SIZE);
    }
}

static bool open_next_part(joiner *join) {
    part *next = &join->list->parts[join->opened++];
    if (next->covers_earlier) {
        memcpy(join->ground, join->shown, frame_size(&join->screen));
    }
    close_stream(&join->source);
    join->common.inputs = &next->path;
    if (!open_sequence(&join->common, join->context, &join->source)) {
        return false;
    }
    join->source = edit_frames(join->source, &next->edits, join->context, input_name(next->path));
    join->count = 0;
    return true;
}

static bool show(joiner *join, frame *picture) {
    const byte_list *disposals = &join->list->parts[join->opened - 1].disposals;
    if (picture->width > join->screen.width || picture->height > join->screen.height ||
        join->count == disposals->size) {
        return FAIL(picture->name, "it has changed while it was being read");
    }
    if (join->is_last_disposed) {
        clear_last_frame(join, join->ground);
    }
    memcpy(join->shown, join->ground, frame_size(&join->screen));
    const uint8_t *pixel = picture->rgba;
    for (size_t y = 0; y < picture->height; y++) {
        uint8_t *row = join->shown + y * join->screen.width * RGBA_SIZE;
        for (size_t x = 0; x < picture->width; x++, pixel += RGBA_SIZE) {
            if (pixel[ALPHA] != 0) {
                memcpy(row + x * RGBA_SIZE, pixel, RGBA_SIZE);
            }
        }
    }
    join->last = *picture;
    join->is_last_disposed = disposals->bytes[join->count++] != 0;
    picture->rgba = join->shown;
    picture->width = join->screen.width;
    picture->height = join->screen.height;
    return true;
}

static read_result read_joined(void *state, frame *next) {
    joiner *join = state;
    read_result result = join->opened > 0 ? read_frame(&join->source, next) : READ_END;
    while (result == READ_END && join->opened < join->list->count) {
        result = open_next_part(join) ? read_frame(&join->source, next) : READ_FAILED;
    }
    return result == READ_FRAME && !show(join, next) ? READ_FAILED : result;
}

static void close_joiner(void *state) {
    joiner *join = state;
    free(join->ground);
    free(join->shown);
    close_stream(&join->source);
    free(join);
}

frame_stream join_parts(const part_list *list, const common_options *common,
                        source_context *context) {
    joiner *join = allocate_zeroed(1, sizeof *join);
    *join = (joiner){.list = list, .common = *common, .context = context};
    join->common.input_count = 1;
    join->screen.width = list->width;
    join->screen.height = list->height;
    join->ground = allocate_zeroed(frame_size(&join->screen), 1);
    join->shown = allocate_zeroed(frame_size(&join->screen), 1);
    return (frame_stream){read_joined, close_joiner, join};
}
