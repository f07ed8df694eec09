#include "edit/edited.h"

#include "edit/feed.h"
#include "edit/refusals.h"
#include "lzgif/encoder.h"

#include <stdlib.h>

typedef struct edited {
    feed source;
    lzgif_failure failure;
    lzgif_editor *editor;
    lzgif_status status;
} edited;

static read_result read_edited(void *state, frame *next) {
    edited *frames = state;
    const lzgif_picture *picture = NULL;
    const lzgif_status status =
        frames->status == LZGIF_OK ? lzgif_editor_next(frames->editor, &picture) : frames->status;
    if (status != LZGIF_OK) {
        return status == LZGIF_FINISHED ||
                       fail_with_failure(blamed_file(&frames->source, &frames->failure), status,
                                         &frames->failure)
                   ? READ_END
                   : READ_FAILED;
    }
    const bool lacks_delay = picture->duration_us == 0;
    *next = (frame){picture->pixels,
                    picture->width,
                    picture->height,
                    (double)(lacks_delay ? LZGIF_DEFAULT_DURATION_US : picture->duration_us) / 1e6,
                    frames->source.name,
                    .is_timed = true,
                    .is_from_gif = picture->origin == LZGIF_ORIGIN_GIF,
                    .lacks_delay = lacks_delay};
    return READ_FRAME;
}

static void close_edited(void *state) {
    edited *frames = state;
    lzgif_editor_destroy(frames->editor);
    close_feed(&frames->source);
    free(frames);
}

frame_stream edit_frames(frame_stream source, const lzgif_edits *edits,
                         const source_context *context, const char *name) {
    edited *frames = allocate_zeroed(1, sizeof *frames);
    frames->source = (feed){source, context, name, .gif_bytes = context->gif_bytes};
    frames->failure.struct_size = sizeof frames->failure;
    const lzgif_source pictures = source_of(&frames->source);
    lzgif_resources resources = *context->resources;
    resources.failure = &frames->failure;
    frames->status = lzgif_editor_create(&pictures, edits, &resources, &frames->editor);
    return (frame_stream){read_edited, close_edited, frames};
}
