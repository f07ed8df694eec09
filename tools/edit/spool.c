#include "edit/edits.h"
#include "edit/wrappers.h"
#include "support/memory.h"
#include "system/output_file.h"

#include <stdlib.h>
#include <string.h>

static const char SCRATCH_NAME[] = "temporary file (TMPDIR says where)";

typedef struct spooled_frame {
    frame picture;
    int64_t offset;
} spooled_frame;

typedef struct spool {
    frame_stream source;
    const source_context *context;
    const timing_options *asked;
    FILE *file;
    byte_list index; /* of spooled_frame */
    size_t played;
    frame canvas;
    uint8_t *rgba;
} spool;

static bool fill(spool *frames) {
    frames->file = open_scratch_file();
    spooled_frame entry;
    read_result result = READ_FAILED;
    double seconds = 0;
    while (frames->file != NULL &&
           (result = read_frame(&frames->source, &entry.picture)) == READ_FRAME) {
        const frame *picture = &entry.picture;
        entry.offset = stream_offset(frames->file);
        if (fwrite(picture->rgba, frame_size(picture), 1, frames->file) != 1 ||
            fflush(frames->file) != 0) {
            return fail_with_errno(SCRATCH_NAME);
        }
        frames->canvas.width =
            picture->width > frames->canvas.width ? picture->width : frames->canvas.width;
        frames->canvas.height =
            picture->height > frames->canvas.height ? picture->height : frames->canvas.height;
        list_append(&frames->index, &entry, sizeof entry);
        seconds += picture->seconds;
        const double expected = expected_seconds(frames->context, frames->asked);
        show_progress(expected > 0 ? seconds / expected : -1, "reading frame %zu",
                      frames->index.size / sizeof entry);
    }
    frames->rgba = allocate_zeroed(frame_size(&frames->canvas), 1);
    return result == READ_END;
}

static void paint_border(const spool *frames) {
    const optional_color *matte = &frames->context->shape.matte;
    const uint8_t border[RGBA_SIZE] = {matte->rgb[0], matte->rgb[1], matte->rgb[2],
                                       matte->is_given ? UINT8_MAX : 0};
    for (size_t i = 0; i < frame_size(&frames->canvas); i += RGBA_SIZE) {
        memcpy(frames->rgba + i, border, RGBA_SIZE);
    }
}

static bool load(const spool *frames, const spooled_frame *entry) {
    const frame *picture = &entry->picture;
    const size_t left = (frames->canvas.width - picture->width) / 2;
    const size_t top = (frames->canvas.height - picture->height) / 2;
    if (frame_size(picture) < frame_size(&frames->canvas)) {
        paint_border(frames);
    }
    bool is_read = seek_stream(frames->file, entry->offset, SEEK_SET);
    for (size_t y = top; is_read && y < top + picture->height; y++) {
        is_read = fread(frames->rgba + (y * frames->canvas.width + left) * RGBA_SIZE, RGBA_SIZE,
                        picture->width, frames->file) == picture->width;
    }
    return is_read || fail_with_errno(SCRATCH_NAME);
}

/* A bounce turns on its first and last frames without showing them twice. */
static read_result read_spooled(void *state, frame *next) {
    spool *frames = state;
    if (frames->file == NULL && !fill(frames)) {
        return READ_FAILED;
    }
    const spooled_frame *entries = list_items(&frames->index);
    const size_t count = frames->index.size / sizeof *entries;
    if (frames->played == (frames->asked->bounce && count > 2 ? 2 * count - 2 : count)) {
        frames->played = 0;
        return READ_END;
    }
    const size_t step = frames->played < count ? frames->played : 2 * count - 2 - frames->played;
    const spooled_frame *entry = &entries[frames->asked->reverse ? count - 1 - step : step];
    frames->played++;
    *next = entry->picture;
    next->rgba = frames->rgba;
    next->width = frames->canvas.width;
    next->height = frames->canvas.height;
    return load(frames, entry) ? READ_FRAME : READ_FAILED;
}

static void close_spool(void *state) {
    spool *frames = state;
    if (frames->file != NULL) {
        fclose(frames->file);
    }
    free(frames->index.bytes);
    free(frames->rgba);
    close_wrapper(frames);
}

frame_stream spool_frames(frame_stream source, const timing_options *asked,
                          const source_context *context) {
    spool *frames = allocate_zeroed(1, sizeof *frames);
    *frames = (spool){.source = source, .context = context, .asked = asked};
    return (frame_stream){read_spooled, close_spool, frames};
}
