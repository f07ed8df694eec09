#include "edit/feed.h"

#include "lzgif/encoder.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct named_frames {
    uint64_t first;
    const char *name;
} named_frames;

read_result peek_feed(feed *source) {
    const char *name = source->latest.name;
    const read_result result =
        source->is_peeked ? READ_FRAME : read_frame(&source->frames, &source->latest);
    source->is_peeked = result == READ_FRAME;
    if (source->is_peeked && source->latest.name != name) {
        list_append(&source->names, &(named_frames){source->count, source->latest.name},
                    sizeof(named_frames));
    }
    return result;
}

/* Ends are rounded, not lengths, so that no error builds up. To the library, 0 is no time. */
static uint64_t take_time(feed *source, const frame *next) {
    const double start = round(source->seconds * 1e6);
    source->seconds += next->seconds;
    const double length = round(source->seconds * 1e6) - start;
    return next->is_timed && !next->lacks_delay
               ? (uint64_t)fmin(fmax(length, 1), LZGIF_MAX_DURATION_US)
               : 0;
}

static lzgif_status read_picture(void *context, lzgif_picture *picture) {
    feed *source = context;
    const read_result result = peek_feed(source);
    if (result != READ_FRAME) {
        return result == READ_END ? LZGIF_FINISHED : LZGIF_ERROR_CANCELLED;
    }
    const frame *next = &source->latest;
    *picture = (lzgif_picture){.struct_size = sizeof *picture,
                               .pixels = next->rgba,
                               .duration_us = take_time(source, next),
                               .gif_bytes = source->context->gif_bytes - source->gif_bytes,
                               .width = next->width,
                               .height = next->height,
                               .full_width = next->full_width,
                               .full_height = next->full_height,
                               .origin = next->is_from_gif ? LZGIF_ORIGIN_GIF
                                         : next->is_lossy  ? LZGIF_ORIGIN_LOSSY
                                                           : LZGIF_ORIGIN_LOSSLESS};
    source->gif_bytes = source->context->gif_bytes;
    source->is_peeked = false;
    source->count++;
    if (source->held.file != NULL) {
        const double seconds = source->context->seconds;
        show_progress(seconds > 0 ? source->seconds / seconds : -1, "reading frame %" PRIu64,
                      source->count);
    }
    return LZGIF_OK;
}

lzgif_source source_of(feed *source) {
    lzgif_source library_source = {sizeof library_source, .read = read_picture, .context = source};
    attach_spool(&source->held, &library_source);
    return library_source;
}

const char *blamed_file(const feed *source, const lzgif_failure *failure) {
    const named_frames *files = list_items(&source->names);
    const bool is_about_frame = failure->field != NULL && strcmp(failure->field, "picture") == 0;
    const char *name = NULL;
    for (size_t i = 0; is_about_frame && i < source->names.size / sizeof *files; i++) {
        name = files[i].first <= failure->frame ? files[i].name : name;
    }
    return name != NULL ? name : source->name;
}

void close_feed(feed *source) {
    close_stream(&source->frames);
    close_spool(&source->held);
    free(source->names.bytes);
}
