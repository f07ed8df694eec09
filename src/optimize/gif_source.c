#include "optimize/gif_source.h"

#include "base/rect.h"
#include "base/resources.h"
#include "gif/blend.h"
#include "gif/format.h"
#include "optimize/originals.h"

typedef struct census {
    lzg_gif_source *source;
    lzg_color_set colors;
    uint64_t frames_using[MAX_COLORS];
    uint64_t held_pixels;
    bool has_transparency;
} census;

static bool note_extension(void *context, const lzgif_extension *extension) {
    const census *count = context;
    (void)extension;
    count->source->has_extensions = true;
    return true;
}

/* A frame's colours join all together or not at all, since a part of them would not serve it. */
static void count_colors(census *count, const lzgif_frame *frame) {
    bool is_used[MAX_COLORS] = {0};
    lzg_paint paint;
    lzg_paint_prepare(&paint, frame);
    const uint8_t *indexes = frame->image->indexes;
    for (size_t i = 0, area = rect_area(frame->image->rect); i < area; i++) {
        is_used[indexes[i]] = true;
    }
    lzg_color_set joined = count->colors;
    for (size_t i = 0; i < MAX_COLORS; i++) {
        count->has_transparency |= is_used[i] && paint.pixels[i] == TRANSPARENT_PIXEL;
        is_used[i] &= paint.pixels[i] != TRANSPARENT_PIXEL;
        if (is_used[i] && color_set_add(&joined, paint.pixels[i], MAX_COLORS) == NO_SYMBOL) {
            return;
        }
    }
    count->colors = joined;
    for (size_t i = 0; i < MAX_COLORS; i++) {
        count->frames_using[color_set_find(&joined, paint.pixels[i]) % MAX_COLORS] += is_used[i];
    }
}

/* With the commonest colours first, and transparency before them if it fits, a frame that needs
 * few colours has narrow codes. */
static void order_colors(census *count, lzg_color_set *global) {
    const uint32_t colors = count->colors.count;
    const bool wants_transparent = count->has_transparency || count->source->info.frame_count > 1;
    if (colors == 0 || (wants_transparent && code_size_for(colors + 1) == code_size_for(colors))) {
        color_set_add(global, TRANSPARENT_PIXEL, MAX_COLORS);
    }
    for (size_t n = 0; n < colors; n++) {
        size_t best = 0;
        for (size_t i = 1; i < colors; i++) {
            best = count->frames_using[i] > count->frames_using[best] ? i : best;
        }
        count->frames_using[best] = 0;
        color_set_add(global, count->colors.pixels[best], MAX_COLORS);
    }
}

/* The encoder holds several canvases and goes over them many times, however empty they are. */
static bool can_afford(const census *count) {
    const lzgif_file_info *info = &count->source->info;
    const uint64_t canvas = (uint64_t)info->width * info->height;
    return (canvas - min_u64(canvas, count->held_pixels)) * LZGIF_WORK_PER_UNHELD_PIXEL <=
           count->source->resources->max_work_pixels;
}

lzgif_status lzg_scan_gif(lzg_gif_source *source) {
    census count = {.source = source};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    const lzgif_reader_options options = {.struct_size = sizeof options,
                                          .resources = source->resources,
                                          .mode = LZGIF_READ_INDEXES,
                                          .on_extension = note_extension,
                                          .context = &count,
                                          .counts_canvases = true};
    lzgif_status status = lzgif_reader_create(&options, &reader);
    if (status == LZGIF_OK) {
        status = lzgif_reader_feed(reader, source->bytes, source->size, true);
    }
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &frame)) == LZGIF_OK) {
        count_colors(&count, frame);
        count.held_pixels += frame->decoded_pixels;
        source->duration_ms += frame->duration_ms;
        source->has_disposal |= frame->image->disposal > LZGIF_DISPOSE_KEEP;
        source->defers_clears |= frame->defers_clear;
        source->has_local_palettes |= frame->image->local_palette.count > 0;
        source->interlaced_frames +=
            frame->image->interlaced && source->interlaced_frames == frame->number;
    }
    if (status == LZGIF_FINISHED) {
        source->info = *lzgif_reader_info(reader);
        order_colors(&count, &source->global);
        status = can_afford(&count) ? status : LZGIF_ERROR_WORK_LIMIT;
    }
    lzgif_reader_destroy(reader);
    return status == LZGIF_FINISHED ? LZGIF_OK : status;
}

typedef struct replay {
    const lzg_gif_source *source;
    lzgif_encoder *encoder;
    lzgif_status status; /* of a callback */
    lzg_originals file;
    lzg_originals earlier;
    bool has_earlier;       /* and it has kept up so far */
    lzg_buffer last_shown;  /* while it has */
    lzg_buffer application; /* the data of the last such extension */
} replay;

/* ImageMagick gives each frame the same one, and they would all end up side by side. */
static bool repeats_application(replay *playing, const lzgif_extension *extension) {
    lzg_buffer *last = &playing->application;
    if (extension->kind != LZGIF_EXTENSION_OTHER || extension->label != GIF_LABEL_APPLICATION) {
        return false;
    }
    if (last->size > 0 && last->size == extension->size &&
        memcmp(last->bytes, extension->data, last->size) == 0) {
        return true;
    }
    last->size = 0;
    if (!lzg_buffer_append(last, extension->data, extension->size)) {
        playing->status = LZGIF_ERROR_MEMORY;
    }
    return playing->status != LZGIF_OK;
}

static bool pass_on_extension(void *context, const lzgif_extension *extension) {
    replay *playing = context;
    if (!repeats_application(playing, extension)) {
        playing->status = lzgif_encoder_add_extension(playing->encoder, extension);
    }
    return playing->status == LZGIF_OK;
}

/* Moves on to the earlier GIF's frame that shows the same, if there is one. Returns whether that
 * one is also drawn over the same picture. */
static bool find_in_earlier(replay *playing, const uint8_t *rgba) {
    lzg_originals *earlier = &playing->earlier;
    const lzgif_file_info *info = &playing->source->info;
    const lzgif_file_info *other = lzgif_reader_info(earlier->reader);
    const size_t size = (size_t)info->width * info->height * sizeof(uint32_t);
    const uint8_t *before = playing->last_shown.size > 0 ? playing->last_shown.bytes : NULL;
    bool is_over_same = true;
    if (before != NULL && memcmp(before, rgba, size) == 0) {
        return false;
    }
    while (lzg_originals_next(earlier) == LZGIF_OK && other->width == info->width &&
           other->height == info->height) {
        if (memcmp(earlier->frame->rgba, rgba, size) == 0) {
            playing->last_shown.size = 0;
            playing->has_earlier = lzg_buffer_append(&playing->last_shown, rgba, size);
            return is_over_same;
        }
        is_over_same = before != NULL && memcmp(earlier->frame->rgba, before, size) == 0;
    }
    playing->has_earlier = false;
    return false;
}

static lzgif_status pass_on_frame(replay *playing) {
    const lzgif_frame *frame = playing->file.frame;
    const bool is_timeless =
        playing->source->info.frame_count == 1 && frame->image->delay < GIF_MIN_DELAY;
    const lzgif_rgba_frame shown = {sizeof shown, frame->rgba,
                                    .duration_us =
                                        is_timeless ? 0 : UINT64_C(1000) * frame->duration_ms};
    const bool is_in_earlier = playing->has_earlier && find_in_earlier(playing, frame->rgba);
    lzg_original *original =
        lzg_describe_original(is_in_earlier ? &playing->earlier : &playing->file);
    return original != NULL ? lzg_encoder_add_frame(playing->encoder, &shown, original)
                            : LZGIF_ERROR_MEMORY;
}

/* The earlier GIF only gives hints, so its failures are none of the source's. */
lzgif_status lzg_replay_gif(void *context, lzgif_encoder *encoder) {
    const lzg_gif_source *source = context;
    const lzgif_resources *resources = source->resources;
    const bool wants_codes = lzg_encoder_wants_codes(encoder);
    replay playing = {
        .source = source,
        .encoder = encoder,
        .file = {source->bytes, source->size, resources, source->strips ? NULL : pass_on_extension,
                 .context = &playing},
        .earlier = {source->earlier, source->earlier_size, .resources = resources},
        .last_shown.resources = resources,
        .application.resources = resources,
    };
    playing.has_earlier = source->earlier_size > 0 && wants_codes &&
                          !encoder->context.settings.follows_original &&
                          lzg_originals_open(&playing.earlier, true) == LZGIF_OK;
    lzgif_status status = lzg_originals_open(&playing.file, wants_codes);
    while (status == LZGIF_OK && (status = lzg_originals_next(&playing.file)) == LZGIF_OK) {
        status = pass_on_frame(&playing);
    }
    lzg_originals_close(&playing.file);
    lzg_originals_close(&playing.earlier);
    lzg_buffer_free(&playing.last_shown);
    lzg_buffer_free(&playing.application);
    return status == LZGIF_FINISHED || playing.status != LZGIF_OK ? playing.status : status;
}
