/* The library as flat functions on numbers, so that JavaScript needs to know no struct's layout.
 * An instance of the module does one job at a time, and `reset` ends it. */
#include "lzgif/lzgif.h"

#include <stdlib.h>

#define EXPORT(type, name, parameters)                                                             \
    __attribute__((export_name(#name))) type name parameters;                                      \
    type name parameters

__attribute__((import_name("on_progress"))) void on_progress(double frames, double bytes,
                                                             uint32_t pass);

/* A size limit plays its frames several times. */
typedef struct held_frame {
    struct held_frame *next;
    lzgif_rgba_frame frame;
    uint8_t *pixels;
} held_frame;

static struct job {
    lzgif_resources resources;
    lzgif_encoder_options encoding;
    lzgif_optimize_options optimizing;
    lzgif_reader_options reading;
    uint8_t palette[3 * LZGIF_MAX_COLORS];
    uint8_t *input;
    size_t input_size;
    lzgif_memory output;
    lzgif_encoder *encoder;
    held_frame *first;
    held_frame *last;
    lzgif_reader *reader;
    const lzgif_frame *frame;
    lzgif_summary summary;
} job;

static bool pass_on_progress(void *context, const lzgif_progress *progress) {
    (void)context;
    on_progress((double)progress->frames_done + progress->next_frame, (double)progress->bytes,
                progress->pass);
    return true;
}

EXPORT(void, reset, (void)) {
    lzgif_encoder_destroy(job.encoder);
    lzgif_reader_destroy(job.reader);
    lzgif_memory_free(&job.output);
    free(job.input);
    for (held_frame *next = NULL; job.first != NULL; job.first = next) {
        next = job.first->next;
        free(job.first->pixels);
        free(job.first);
    }
    job = (struct job){
        .resources.struct_size = sizeof job.resources,
        .encoding = {sizeof job.encoding, &job.resources, pass_on_progress,
                     .palette.rgb = job.palette},
        .optimizing = {sizeof job.optimizing, .encoding = &job.encoding},
        .reading = {sizeof job.reading, &job.resources, .counts_canvases = true},
        .summary.struct_size = sizeof job.summary,
    };
}

/* Each has the name of its option in JavaScript. */
#define SETTER(name, type, field)                                                                  \
    EXPORT(void, set_##name, (double value)) {                                                     \
        job.field = (type)value;                                                                   \
    }
SETTER(width, uint32_t, encoding.width)
SETTER(height, uint32_t, encoding.height)
SETTER(quality, uint32_t, encoding.quality)
SETTER(effort, uint32_t, encoding.effort)
SETTER(colors, uint32_t, encoding.colors)
SETTER(dither, uint32_t, encoding.dither)
SETTER(plays, uint32_t, encoding.plays)
SETTER(paletteSize, uint32_t, encoding.palette.count)
SETTER(onePalette, bool, encoding.one_palette)
SETTER(wholeFrames, bool, encoding.whole_frames)
SETTER(keepDuplicates, bool, encoding.keep_duplicates)
SETTER(maxSize, uint64_t, optimizing.max_size)
SETTER(strip, bool, optimizing.strip)
SETTER(maxPixels, uint64_t, resources.max_pixels)
SETTER(maxFrames, uint64_t, resources.max_frames)
SETTER(maxWork, uint64_t, resources.max_work_pixels)
SETTER(maxMetadata, uint64_t, resources.max_metadata_bytes)
SETTER(maxMemory, uint64_t, resources.max_memory)

#define GETTER(name, value)                                                                        \
    EXPORT(double, get_##name, (void)) {                                                           \
        return (double)(value);                                                                    \
    }
GETTER(palette, (uintptr_t)job.palette)
GETTER(output, (uintptr_t)job.output.bytes)
GETTER(outputSize, job.output.size)
GETTER(canvas, (uintptr_t)job.frame->rgba)
GETTER(frameDuration, job.frame->duration_ms)
GETTER(width, job.summary.width)
GETTER(height, job.summary.height)
GETTER(frameCount, job.summary.frame_count)
GETTER(duration, job.summary.duration_ms)
GETTER(plays, job.summary.plays)
GETTER(damage, job.summary.oddities &LZGIF_DAMAGE)

EXPORT(const char *, status_name, (lzgif_status status)) {
    return lzgif_status_name(status);
}

EXPORT(const char *, status_message, (lzgif_status status)) {
    return lzgif_status_message(status);
}

/* Room for a frame or a GIF, or null. */
EXPORT(uint8_t *, reserve_input, (size_t size)) {
    if (job.input == NULL || job.input_size != size) {
        free(job.input);
        job.input = malloc(size > 0 ? size : 1);
        job.input_size = size;
    }
    return job.input;
}

EXPORT(void, drain_output, (void)) {
    job.output.size = 0;
}

static lzgif_status hold(lzgif_rgba_frame frame) {
    held_frame *held = malloc(sizeof *held);
    if (held == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    *held = (held_frame){NULL, frame, job.input};
    job.input = NULL;
    *(job.last != NULL ? &job.last->next : &job.first) = held;
    job.last = held;
    return LZGIF_OK;
}

EXPORT(lzgif_status, add_frame, (lzgif_pixel_format format, double duration_us)) {
    const lzgif_rgba_frame frame = {sizeof frame, job.input, 0, (uint64_t)duration_us, format};
    if (job.optimizing.max_size > 0) {
        return hold(frame);
    }
    const lzgif_status status =
        job.encoder == NULL
            ? lzgif_encoder_create(&job.encoding, lzgif_memory_write, &job.output, &job.encoder)
            : LZGIF_OK;
    return status == LZGIF_OK ? lzgif_encoder_add_frame(job.encoder, &frame) : status;
}

static lzgif_status replay(void *context, lzgif_encoder *encoder) {
    lzgif_status status = LZGIF_OK;
    for (const held_frame *held = context; held != NULL && status == LZGIF_OK; held = held->next) {
        status = lzgif_encoder_add_frame(encoder, &held->frame);
    }
    return status;
}

EXPORT(lzgif_status, finish, (void)) {
    if (job.first != NULL) {
        return lzgif_encode_to_fit(&job.encoding, job.optimizing.max_size, replay, job.first,
                                   lzgif_memory_write, &job.output, NULL);
    }
    return job.encoder != NULL ? lzgif_encoder_finish(job.encoder) : LZGIF_ERROR_NO_PICTURE;
}

EXPORT(lzgif_status, optimize, (void)) {
    lzgif_optimize_result result = {.struct_size = sizeof result};
    const lzgif_status status = lzgif_optimize(job.input, job.input_size, &job.optimizing,
                                               lzgif_memory_write, &job.output, &result);
    job.summary.oddities = result.oddities;
    return status;
}

EXPORT(lzgif_status, probe, (void)) {
    return lzgif_probe(job.input, job.input_size, &job.resources, &job.summary);
}

EXPORT(lzgif_status, next_frame, (void)) {
    lzgif_status status = LZGIF_OK;
    if (job.reader == NULL &&
        (status = lzgif_reader_create(&job.reading, &job.reader)) == LZGIF_OK) {
        status = lzgif_reader_feed(job.reader, job.input, job.input_size, true);
    }
    if (status == LZGIF_OK) {
        status = lzgif_reader_next(job.reader, &job.frame);
        const lzgif_file_info *info = lzgif_reader_info(job.reader);
        job.summary.width = info->width;
        job.summary.height = info->height;
        job.summary.oddities = info->oddities;
    }
    return status;
}
