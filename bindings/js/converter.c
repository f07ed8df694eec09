/* The large module: conversions and edits. */
#include "../common/job.h"
#include "glue.h"

struct task {
    job work;
    const lzgif_picture *picture; /* the editor's latest */
};

__attribute__((import_name("on_progress"))) void on_progress(task *self, double frames,
                                                             double bytes, uint32_t pass);

__attribute__((import_name("on_write"))) lzgif_write_fn on_write;

static bool pass_on_progress(void *self, const lzgif_progress *progress) {
    on_progress(self, (double)progress->frames_done + progress->next_frame, (double)progress->bytes,
                progress->pass);
    return true;
}

EXPORT(task *, create, (void)) {
    task *self = malloc(sizeof *self);
    if (self != NULL) {
        job_init(&self->work, pass_on_progress, self);
    }
    return self;
}

EXPORT(void, destroy, (task * self)) {
    job_free(&self->work);
    free(self);
}

EXPORT(lzgif_status, set_number, (task * self, const char *name, double value)) {
    return job_set_number(&self->work, name, value);
}

EXPORT(lzgif_status, set_data, (task * self, const char *name, const void *data, size_t size)) {
    return job_set_data(&self->work, name, data, size);
}

/* All of a GIF at once. */
EXPORT(lzgif_status, feed, (task * self, const uint8_t *bytes, size_t size)) {
    self->work.source.gif = bytes;
    self->work.source.gif_size = size;
    return LZGIF_OK;
}

EXPORT(lzgif_status, start, (task * self)) {
    return self->work.converter == NULL ? job_start_converting(&self->work, on_write, self)
                                        : LZGIF_OK;
}

EXPORT(lzgif_status, add,
       (task * self, const uint8_t *pixels, uint32_t width, uint32_t height,
        lzgif_pixel_format format, double duration)) {
    const lzgif_picture picture = {sizeof picture, pixels, .width = width, .height = height,
                                   .format = format};
    return job_add(&self->work, picture, duration);
}

EXPORT(lzgif_status, finish, (task * self)) {
    return job_finish(&self->work);
}

EXPORT(lzgif_status, next, (task * self)) {
    const lzgif_status status =
        self->work.editor == NULL ? job_start_editing(&self->work) : LZGIF_OK;
    return status == LZGIF_OK ? lzgif_editor_next(self->work.editor, &self->picture) : status;
}

EXPORT(const char *, warning, (const task *self, uint32_t number, bool wants_code)) {
    return job_warning(&self->work, number, wants_code);
}

static double duration_of(const lzgif_picture *picture) {
    return (double)(picture->duration_us > 0 ? picture->duration_us : LZGIF_DEFAULT_DURATION_US) /
           1000;
}

GETTER(option, (uintptr_t)job_refused_option(&self->work))
GETTER(reason, (uintptr_t)self->work.failure.reason)
GETTER(damage, (uintptr_t)job_damage(&self->work))
GETTER(canvas, (uintptr_t)self->picture->pixels)
GETTER(frameDuration, duration_of(self->picture))
GETTER(width, self->work.editor != NULL ? self->picture->width : self->work.result.width)
GETTER(height, self->work.editor != NULL ? self->picture->height : self->work.result.height)
GETTER(size, self->work.result.size)
GETTER(frameCount, self->work.result.frame_count)
GETTER(duration, (double)self->work.result.duration_us / 1000)
GETTER(quality, self->work.result.quality)
GETTER(fps, self->work.result.fps)
GETTER(exact, self->work.result.is_exact)
GETTER(fittingWidth, self->work.result.fitting_width)
GETTER(fittingFps, self->work.result.fitting_fps)
