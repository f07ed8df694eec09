/* The small module: the reader alone. */
#include "glue.h"

struct task {
    lzgif_resources resources;
    lzgif_reader *reader;
    const lzgif_frame *frame;
    const uint8_t *gif; /* the latest piece */
    size_t size;
    lzgif_summary summary;
};

EXPORT(task *, create,
       (double pixels, double frames, double work, double metadata, double memory)) {
    task *self = malloc(sizeof *self);
    if (self != NULL) {
        *self = (task){{sizeof self->resources, .max_pixels = (uint64_t)pixels,
                        .max_frames = (uint64_t)frames, .max_metadata_bytes = (uint64_t)metadata,
                        .max_work_pixels = (uint64_t)work, .max_memory = (uint64_t)memory},
                       .summary.struct_size = sizeof self->summary};
    }
    return self;
}

EXPORT(void, destroy, (task * self)) {
    lzgif_reader_destroy(self->reader);
    free(self);
}

EXPORT(lzgif_status, feed, (task * self, const uint8_t *bytes, size_t size, bool is_last)) {
    const lzgif_reader_options options = {sizeof options, &self->resources,
                                          .counts_canvases = true};
    const lzgif_status status =
        self->reader == NULL ? lzgif_reader_create(&options, &self->reader) : LZGIF_OK;
    self->gif = bytes;
    self->size = size;
    return status == LZGIF_OK ? lzgif_reader_feed(self->reader, bytes, size, is_last) : status;
}

/* The file has been fed as one piece. */
EXPORT(lzgif_status, probe, (task * self)) {
    return lzgif_probe(self->gif, self->size, &self->resources, &self->summary);
}

EXPORT(lzgif_status, seek, (task * self, uint32_t number)) {
    return lzgif_reader_seek(self->reader, number);
}

EXPORT(lzgif_status, next, (task * self)) {
    if (self->reader == NULL) {
        return LZGIF_NEED_INPUT;
    }
    const lzgif_status status = lzgif_reader_next(self->reader, &self->frame);
    const lzgif_file_info *info = lzgif_reader_info(self->reader);
    self->summary.width = info->width;
    self->summary.height = info->height;
    self->summary.oddities |= info->oddities;
    return status;
}

GETTER(canvas, (uintptr_t)self->frame->rgba)
GETTER(frameDuration, self->frame->duration_ms)
GETTER(width, self->summary.width)
GETTER(height, self->summary.height)
GETTER(frameCount, self->summary.frame_count)
GETTER(duration, self->summary.duration_ms)
GETTER(plays, self->summary.plays % LZGIF_PLAY_FOREVER)
GETTER(damage, (uintptr_t)lzgif_oddity_message(self->summary.oddities &LZGIF_DAMAGE))
