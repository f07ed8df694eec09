/* A GIF as a source: the frames that a browser shows, for as long as it shows them. */
#include "input/gif_file.h"
#include "input/source.h"

#include <stdlib.h>

typedef struct gif_source {
    gif_file *file;
    source_context *context;
} gif_source;

static bool probe_gif(const input_file *input) {
    return input_starts_with(input, "GIF8", 4);
}

static read_result read_gif(void *state, frame *next) {
    const gif_source *source = state;
    const lzgif_file_info *info = source->file->info;
    const lzgif_frame *shown = NULL;
    const uint64_t size = source->file->size;
    const read_result result = gif_next(source->file, &shown);
    source->context->gif_bytes += source->file->size - size;
    source->context->plays = info->plays;
    if (result == READ_FRAME) {
        *next = (frame){.rgba = shown->rgba,
                        .width = info->width,
                        .height = info->height,
                        .seconds = shown->duration_ms / 1000.0,
                        .is_timed = true,
                        .is_from_gif = true,
                        .lacks_delay = shown->image->delay * 10 != shown->duration_ms};
    } else if (result == READ_END &&
               !report_gif_damage(source->context, source->file->input->name, info->oddities)) {
        return READ_FAILED;
    }
    return result;
}

static void close_gif(void *state) {
    gif_source *source = state;
    gif_close(source->file);
    free(source);
}

static bool open_gif(input_file *input, source_context *context, frame_stream *stream) {
    const lzgif_reader_options options = {.counts_canvases = true};
    gif_file *file = gif_open(input, context->resources, options);
    if (file == NULL) {
        return false;
    }
    gif_source *source = allocate_zeroed(1, sizeof *source);
    *source = (gif_source){file, context};
    *stream = (frame_stream){read_gif, close_gif, source};
    return true;
}

const source_format GIF_SOURCE = {probe_gif, open_gif, .is_picture = true};
