#include "optimize/gif_source.h"

#include "base/rect.h"
#include "base/resources.h"
#include "encode/lossless/original.h"
#include "gif/blend.h"
#include "gif/format.h"

/* Those that leave a frame's codes fit to be used again. */
enum { HARMLESS_ODDITIES = LZGIF_ODD_SMALL_SCREEN | LZGIF_ODD_TRANSPARENT_PAST_PALETTE };

static lzgif_status open_reader(const lzg_gif_source *source, lzgif_reader_options options,
                                lzgif_reader **reader) {
    options.struct_size = sizeof options;
    options.resources = source->resources;
    const lzgif_status status = lzgif_reader_create(&options, reader);
    return status == LZGIF_OK ? lzgif_reader_feed(*reader, source->bytes, source->size, true)
                              : status;
}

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

lzgif_status lzg_survey_gif(lzg_gif_source *source) {
    census count = {.source = source};
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    const lzgif_reader_options options = {.mode = LZGIF_READ_INDEXES,
                                          .on_extension = note_extension,
                                          .context = &count,
                                          .counts_canvases = true};
    lzgif_status status = open_reader(source, options, &reader);
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &frame)) == LZGIF_OK) {
        count_colors(&count, frame);
        count.held_pixels += frame->decoded_pixels;
        source->duration_ms += frame->duration_ms;
        source->has_disposal |= frame->image->disposal > LZGIF_DISPOSE_KEEP;
        source->defers_clears |= frame->defers_clear;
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
    lzg_buffer codes;
    lzg_buffer application; /* the data of the last such extension */
    bool is_over_previous;  /* no disposal came between the last frame and this one */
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

static bool keep_code(void *context, const lzgif_code_event *event) {
    replay *playing = context;
    const uint16_t code = low_u16(event->code);
    const bool is_at_an_end = event->kind == LZGIF_CODE_END || event->kind == LZGIF_CODE_INVALID ||
                              (event->kind == LZGIF_CODE_CLEAR && event->position == 0);
    if (!is_at_an_end && !lzg_buffer_append(&playing->codes, &code, sizeof code)) {
        playing->status = LZGIF_ERROR_MEMORY;
    }
    return playing->status == LZGIF_OK;
}

static lzg_original *describe(const replay *playing, const lzgif_frame *frame) {
    const lzgif_file_info *info = &playing->source->info;
    const bool has_codes =
        playing->is_over_previous && (frame->oddities | HARMLESS_ODDITIES) == HARMLESS_ODDITIES;
    const size_t size = has_codes ? playing->codes.size : 0;
    lzg_original *original = lzg_allocate(playing->source->resources, 1, sizeof *original + size);
    if (original == NULL) {
        return NULL;
    }
    lzg_paint paint;
    lzg_paint_prepare(&paint, frame);
    *original = (lzg_original){
        .rect =
            rect_intersection(frame->image->rect, (lzgif_rect){0, 0, info->width, info->height}),
        .disposal = frame->image->disposal,
        .interlaced = frame->image->interlaced,
        .min_code_size = frame->min_code_size,
        .code_count = size / sizeof(uint16_t),
    };
    memcpy(original->pixels, paint.pixels, sizeof paint.pixels);
    if (size > 0) {
        memcpy(original->codes, playing->codes.bytes, size);
    }
    return original;
}

static lzgif_status pass_on_frame(replay *playing, const lzgif_frame *frame) {
    const bool is_timeless =
        playing->source->info.frame_count == 1 && frame->image->delay < GIF_MIN_DELAY;
    const lzgif_rgba_frame shown = {sizeof shown, frame->rgba,
                                    .duration_us =
                                        is_timeless ? 0 : UINT64_C(1000) * frame->duration_ms};
    lzg_original *original = describe(playing, frame);
    playing->codes.size = 0;
    playing->is_over_previous = frame->image->disposal <= LZGIF_DISPOSE_KEEP;
    return original != NULL ? lzg_encoder_add_frame(playing->encoder, &shown, original)
                            : LZGIF_ERROR_MEMORY;
}

lzgif_status lzg_replay_gif(void *source, lzgif_encoder *encoder) {
    replay playing = {.source = source, .encoder = encoder, .is_over_previous = true};
    const lzgif_reader_options options = {
        .on_extension = playing.source->strips ? NULL : pass_on_extension,
        .on_code = lzg_encoder_wants_codes(encoder) ? keep_code : NULL,
        .context = &playing,
    };
    lzgif_reader *reader = NULL;
    const lzgif_frame *frame = NULL;
    playing.codes.resources = playing.source->resources;
    playing.application.resources = playing.source->resources;
    lzgif_status status = open_reader(source, options, &reader);
    while (status == LZGIF_OK && (status = lzgif_reader_next(reader, &frame)) == LZGIF_OK) {
        status = pass_on_frame(&playing, frame);
    }
    lzgif_reader_destroy(reader);
    lzg_buffer_free(&playing.codes);
    lzg_buffer_free(&playing.application);
    return status == LZGIF_FINISHED || playing.status != LZGIF_OK ? playing.status : status;
}
