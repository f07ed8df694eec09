#include "edit/source.h"

#include "base/pixel.h"
#include "gif/format.h"
#include "lzgif/encoder.h"

/* More than LZW can hold in a byte: a code of 12 bits is a string of at most 4096 pixels. */
enum { MOST_PIXELS_PER_BYTE = 4096 };

lzgif_status lzg_resolve_source(lzgif_source *copy, const lzgif_source *given,
                                lzgif_failure *failure) {
    if (given == NULL || !lzg_copy_sized(copy, sizeof *copy, given)) {
        return lzg_refuse(failure, "source", "is null, or has a wrong struct_size", NULL);
    }
    if (copy->gif == NULL && copy->gif_size > 0) {
        return lzg_refuse(failure, "gif", "is null", NULL);
    }
    return (copy->store == NULL) == (copy->load == NULL)
               ? LZGIF_OK
               : lzg_refuse(failure, "store", "and load go together", NULL);
}

static lzgif_status open_gif(lzg_source_reader *stage) {
    const lzgif_reader_options options = {
        .struct_size = sizeof options, .resources = stage->resources, .counts_canvases = true};
    const lzgif_status status = lzgif_reader_create(&options, &stage->reader);
    return status == LZGIF_OK
               ? lzgif_reader_feed(stage->reader, stage->source->gif, stage->source->gif_size, true)
               : status;
}

static lzgif_status read_gif(void *state, lzg_edit_frame *frame) {
    lzg_source_reader *stage = state;
    const lzgif_frame *shown = NULL;
    lzgif_status status = stage->reader == NULL ? open_gif(stage) : LZGIF_OK;
    if (status == LZGIF_OK && (status = lzgif_reader_next(stage->reader, &shown)) == LZGIF_OK) {
        const lzgif_file_info *info = lzgif_reader_info(stage->reader);
        *frame = (lzg_edit_frame){shown->rgba,
                                  {info->width, info->height},
                                  .changed = shown->changed,
                                  .number = shown->number,
                                  .duration_us = UINT64_C(1000) * shown->duration_ms,
                                  .origin = LZGIF_ORIGIN_GIF,
                                  .stored_delay = shown->image->delay,
                                  .lacks_delay = shown->image->delay < GIF_MIN_DELAY};
    }
    return status;
}

static lzgif_status check_picture(const lzgif_picture *picture, const char *field,
                                  const lzgif_resources *resources) {
    if (picture->pixels == NULL || picture->width == 0 || picture->height == 0) {
        return lzg_refuse(resources->failure, field, "has no pixels", NULL);
    }
    if ((uint64_t)picture->width * picture->height > resources->max_pixels) {
        return LZGIF_ERROR_PIXEL_LIMIT;
    }
    if (lzg_resolve_stride(picture->format, picture->width, picture->stride) == 0) {
        return lzg_refuse(resources->failure, field, "has no known format, or rows that overlap",
                          NULL);
    }
    const lzg_range ranges[] = {{"duration_us", picture->duration_us, 0, LZGIF_MAX_DURATION_US},
                                {"origin", picture->origin, 0, LZGIF_ORIGIN_GIF}};
    return lzg_check_ranges(resources->failure, ranges, COUNT_OF(ranges));
}

lzgif_status lzg_take_picture(const lzgif_picture *picture, const char *field, lzg_buffer *pixels,
                              lzg_edit_frame *frame) {
    const lzgif_status status = check_picture(picture, field, pixels->resources);
    if (status != LZGIF_OK) {
        return status;
    }
    const bool is_timed = picture->duration_us > 0;
    *frame =
        (lzg_edit_frame){picture->pixels,
                         {picture->width, picture->height},
                         {picture->full_width, picture->full_height},
                         {0, 0, picture->width, picture->height},
                         .duration_us = is_timed ? picture->duration_us : LZGIF_DEFAULT_DURATION_US,
                         .origin = picture->origin,
                         .is_still = !is_timed && picture->origin != LZGIF_ORIGIN_GIF,
                         .lacks_delay = !is_timed};
    const size_t stride = lzg_resolve_stride(picture->format, picture->width, picture->stride);
    const size_t row_size = (size_t)picture->width * RGBA_SIZE;
    if (picture->format == LZGIF_PIXELS_RGBA && stride == row_size) {
        return LZGIF_OK;
    }
    uint8_t *rgba = lzg_replace_pixels(frame, pixels, frame->size);
    for (size_t y = 0; rgba != NULL && y < picture->height; y++) {
        lzg_row_to_rgba(picture->format, picture->pixels + y * stride, picture->width,
                        rgba + y * row_size);
    }
    return rgba != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

/* The GIF itself is not here, so it is taken to hold as many pixels as its bytes could. */
static bool can_afford(const lzg_source_reader *stage, const lzg_edit_frame *frame) {
    return frame->origin != LZGIF_ORIGIN_GIF || stage->gif_bytes == 0 ||
           lzg_can_afford_canvas(stage->resources, size_area(frame->size),
                                 min_u64(stage->gif_bytes, UINT32_MAX) * MOST_PIXELS_PER_BYTE);
}

static lzgif_status read_callback(void *state, lzg_edit_frame *frame) {
    lzg_source_reader *stage = state;
    lzgif_picture picture = {.struct_size = sizeof picture};
    lzgif_status status =
        stage->has_ended ? LZGIF_FINISHED : stage->source->read(stage->source->context, &picture);
    stage->has_ended = status == LZGIF_FINISHED;
    if (status == LZGIF_OK) {
        stage->gif_bytes += picture.gif_bytes;
        stage->has_others |= picture.origin != LZGIF_ORIGIN_GIF;
        status = lzg_take_picture(&picture, "picture", &stage->pixels, frame);
        frame->number = stage->count++;
    }
    return status != LZGIF_OK || can_afford(stage, frame) ? status : LZGIF_ERROR_WORK_LIMIT;
}

lzg_frames lzg_read_source(lzg_source_reader *stage, const lzgif_source *source,
                           const lzgif_resources *resources) {
    const bool is_gif = is_gif_source(source);
    *stage = (lzg_source_reader){source, resources, .pixels.resources = resources,
                                 .gif_bytes = is_gif ? source->gif_size : 0};
    return (lzg_frames){is_gif ? read_gif : read_callback, stage};
}

void lzg_source_reader_free(lzg_source_reader *stage) {
    lzgif_reader_destroy(stage->reader);
    stage->reader = NULL;
    lzg_buffer_free(&stage->pixels);
}
