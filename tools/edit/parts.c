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
    uint8_t *left; /* what the last frame leaves there */
    size_t count;  /* of the current part's frames so far */
} joiner;

/* The area of the current part that is on the screen, in the screen's terms. */
static lzgif_rect on_screen(const joiner *join, lzgif_rect area) {
    const part *current = &join->list->parts[join->opened - 1];
    const uint32_t x = smaller(current->x + area.x, join->screen.width) & UINT32_MAX;
    const uint32_t y = smaller(current->y + area.y, join->screen.height) & UINT32_MAX;
    return (lzgif_rect){x, y, smaller(area.width, join->screen.width - x) & UINT32_MAX,
                        smaller(area.height, join->screen.height - y) & UINT32_MAX};
}

static void dispose(joiner *join, disposal how) {
    const lzgif_rect area = on_screen(join, how.area);
    if (how.method != LZGIF_DISPOSE_RESTORE) {
        memcpy(join->left, join->shown, frame_size(&join->screen));
    }
    for (size_t y = area.y; how.method == LZGIF_DISPOSE_CLEAR && y < area.y + area.height; y++) {
        const size_t start = (y * join->screen.width + area.x) * RGBA_SIZE;
        memset(join->left + start, 0, (size_t)area.width * RGBA_SIZE);
        memset(join->ground + start, 0, (size_t)area.width * RGBA_SIZE);
    }
}

static bool open_next_part(joiner *join) {
    part *next = &join->list->parts[join->opened++];
    if (next->covers_earlier) {
        memcpy(join->ground, join->left, frame_size(&join->screen));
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
    const disposal *each = list_items(disposals);
    if (join->count == disposals->size / sizeof *each) {
        return FAIL(picture->name, "it has changed while it was being read");
    }
    memcpy(join->shown, join->ground, frame_size(&join->screen));
    const lzgif_rect area = on_screen(join, (lzgif_rect){0, 0, picture->width, picture->height});
    for (size_t y = 0; y < area.height; y++) {
        const uint8_t *pixel = picture->rgba + y * picture->width * RGBA_SIZE;
        uint8_t *row = join->shown + ((area.y + y) * join->screen.width + area.x) * RGBA_SIZE;
        for (size_t x = 0; x < area.width; x++, pixel += RGBA_SIZE) {
            if (pixel[ALPHA] != 0) {
                memcpy(row + x * RGBA_SIZE, pixel, RGBA_SIZE);
            }
        }
    }
    dispose(join, each[join->count++]);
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
    free(join->left);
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
    join->left = allocate_zeroed(frame_size(&join->screen), 1);
    return (frame_stream){read_joined, close_joiner, join};
}
