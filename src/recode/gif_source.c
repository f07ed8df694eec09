#include "recode/gif_source.h"

#include "gif/format.h"
#include "gif/reader_state.h"
#include "gif/whole_file.h"
#include "recode/census.h"
#include "recode/originals.h"

typedef struct scan {
    lzg_gif_source *source;
    lzg_census census;
    uint64_t held_pixels;
    bool lacks_memory;
} scan;

static bool keep_extension(void *context, const lzgif_extension *extension) {
    scan *file = context;
    file->lacks_memory =
        !lzg_keep_extension(file->source->extensions, extension, file->census.frames > 0);
    return !file->lacks_memory;
}

static void note_frame(scan *file, const lzgif_frame *frame) {
    lzg_gif_source *source = file->source;
    const lzgif_image *image = frame->image;
    lzg_count_stored_frame(&file->census, frame);
    file->held_pixels += frame->decoded_pixels;
    source->duration_ms += frame->duration_ms;
    source->has_disposal |= image->disposal > LZGIF_DISPOSE_KEEP;
    source->most_local_colors = max_u32(source->most_local_colors, image->local_palette.count);
    source->interlaced_frames += image->interlaced && source->interlaced_frames == frame->number;
}

lzgif_status lzg_scan_gif(lzg_gif_source *source) {
    scan file = {.source = source};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    const lzgif_reader_options options = {.struct_size = sizeof options,
                                          .resources = source->resources,
                                          .mode = LZGIF_READ_INDEXES,
                                          .on_extension = source->strips ? NULL : keep_extension,
                                          .context = &file,
                                          .counts_canvases = true};
    start_census(&file.census, source->resources);
    lzgif_status status = open_whole_file(&options, source->bytes, source->size, &reader);
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &frame)) == LZGIF_OK) {
        note_frame(&file, frame);
        source->has_odd_clears |= frame->defers_clear || reader->decoder.had_late_clear;
    }
    file.lacks_memory |= !lzg_conclude_census(&file.census, &source->global);
    if (status == LZGIF_FINISHED) {
        source->info = *lzgif_reader_info(reader);
        const uint64_t canvas = (uint64_t)source->info.width * source->info.height;
        status = lzg_can_afford_canvas(source->resources, canvas, file.held_pixels)
                     ? LZGIF_OK
                     : LZGIF_ERROR_WORK_LIMIT;
    }
    lzgif_reader_destroy(reader);
    return file.lacks_memory ? LZGIF_ERROR_MEMORY : status;
}

static lzgif_status pass_on_frame(const lzg_gif_source *source, const lzg_originals *file,
                                  lzg_code_finder *earlier, lzgif_encoder *encoder) {
    const lzgif_frame *frame = file->frame;
    const uint64_t own_us =
        frame->image->delay < GIF_MIN_DELAY ? 0 : UINT64_C(1000) * frame->duration_ms;
    const lzgif_rgba_frame shown = {
        sizeof shown, frame->rgba,
        .duration_us = source->durations_us != NULL ? source->durations_us[frame->number] : own_us};
    const bool is_in_earlier =
        lzg_find_codes(earlier, &shown, (lzgif_rect){0, 0, source->info.width, source->info.height},
                       frame->changed);
    lzg_original *original = lzg_describe_original(is_in_earlier ? &earlier->file : file);
    const uint32_t default_delay =
        shown.duration_us == 0 ? frame->image->delay : GIF_SUBSTITUTE_DELAY;
    return original != NULL
               ? lzg_encoder_add_frame(encoder, &shown, frame->changed, original, default_delay)
               : LZGIF_ERROR_MEMORY;
}

lzgif_status lzg_replay_gif(void *context, lzgif_encoder *encoder) {
    const lzg_gif_source *source = context;
    const bool wants_codes = lzg_encoder_wants_codes(encoder);
    const bool wants_earlier = wants_codes && !encoder->context.settings.follows_original;
    lzg_originals file = {source->bytes, source->size, .resources = source->resources};
    lzg_code_finder earlier;
    lzg_code_finder_open(&earlier, source->earlier, wants_earlier ? source->earlier_size : 0,
                         source->resources);
    encoder->progress.frame_count = source->info.frame_count;
    lzgif_status status = lzg_add_extensions(source->extensions, false, encoder);
    status = status == LZGIF_OK ? lzg_originals_open(&file, wants_codes) : status;
    while (status == LZGIF_OK && (status = lzg_originals_next(&file)) == LZGIF_OK) {
        status = pass_on_frame(source, &file, &earlier, encoder);
    }
    lzg_originals_close(&file);
    lzg_code_finder_close(&earlier);
    return status == LZGIF_FINISHED ? lzg_add_extensions(source->extensions, true, encoder)
                                    : status;
}
