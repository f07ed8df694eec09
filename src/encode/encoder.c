/* The encoder's calls: they check their arguments, own its memory, and feed the pipeline. */
#include "encode/encoder.h"

#include "base/compiler.h"
#include "base/pixel.h"
#include "encode/output.h"
#include "encode/pipeline.h"
#include "gif/format.h"
#include "gif/writer.h"

enum {
    /* The most pixels in the frames that are looked ahead at, and again in those being drawn. */
    PIXEL_BUDGET = 1 << 24
};

static size_t frames_in_budget(const lzgif_encoder_options *options, size_t wanted) {
    return max_size(min_size(PIXEL_BUDGET / options->width / options->height, wanted), 1);
}

/* The callback runs on the caller's thread, so a worker can only wake that. */
static void beat_on_callers_thread(void *encoder) {
    lzg_report_progress(encoder);
}

static void beat_on_worker(void *pool) {
    lzg_pool_wake_owner(pool);
}

static void start_workspace(lzgif_encoder *encoder, lzg_workspace *workspace, bool is_callers) {
    const lzg_buffer empty = {.resources = &encoder->resources};
    *workspace = (lzg_workspace){
        .lossless = {lzg_parser_empty(&encoder->resources), empty, empty, empty,
                     &workspace->heartbeat},
        .lossy = {empty, empty, &workspace->heartbeat},
        .heartbeat = {beat_on_worker, &encoder->pool, .must_stop = &encoder->must_stop},
    };
    if (is_callers) {
        workspace->heartbeat.beat = beat_on_callers_thread;
        workspace->heartbeat.context = encoder;
    }
}

static void start_global_palette(lzg_context *context) {
    const lzg_settings *settings = &context->settings;
    static const lzg_color_set NONE = {0};
    context->settings.lossy.filter = lzg_filter_for(
        settings->options.palette.count > 0 ? &settings->palette : &NONE, &context->space,
        saturate_i32(settings->options.dither * 256 / LZGIF_MAX_DITHER));
    if (settings->options.one_palette) {
        lzg_set_global_palette(context, &settings->palette,
                               min_u32(settings->palette.count + 1, MAX_COLORS));
    } else if (settings->prefers_exact && settings->global != NULL &&
               settings->global->count <= settings->options.colors) {
        lzg_set_global_palette(context, settings->global, settings->global->count);
    }
}

static bool start_palette(lzgif_encoder *encoder) {
    if (!encoder->context.settings.needs_survey) {
        start_global_palette(&encoder->context);
        return true;
    }
    encoder->survey = lzg_survey_create(encoder->before, &encoder->context.space,
                                        encoder->context.settings.options.colors);
    return encoder->survey != NULL;
}

static bool start_encoder(lzgif_encoder *encoder, const lzg_settings *settings) {
    lzg_context *context = &encoder->context;
    const lzgif_resources *resources = &encoder->resources;
    const lzgif_encoder_options *options = &settings->options;
    context->resources = resources;
    context->settings = *settings;
    lzg_color_space_start(&context->space, BEST_KERNEL(resources, lzg_convert));
    encoder->timeline.keeps_duplicates = options->keep_duplicates;
    encoder->frames_ahead = frames_in_budget(options, settings->lookahead);
    encoder->max_jobs = frames_in_budget(options, 3 * (size_t)options->threads - 2);
    encoder->max_mended_jobs = frames_in_budget(options, MEND_LAG / GIF_MIN_DELAY);
    encoder->is_lossy = !settings->prefers_exact;
    encoder->held.resources = resources;
    encoder->packed.resources = resources;
    encoder->extensions[0].resources = resources;
    encoder->extensions[1].resources = resources;
    encoder->pictures = (lzg_picture_pool){resources, options->width, .height = options->height};
    encoder->intake = (lzg_intake){&encoder->pictures, .band.resources = resources,
                                   .is_faithful = settings->prefers_exact};
    encoder->before = lzg_picture_blank(&encoder->pictures);
    context->workspaces = lzg_allocate(resources, options->threads, sizeof(lzg_workspace));
    for (size_t i = 0; context->workspaces != NULL && i < options->threads; i++) {
        start_workspace(encoder, &context->workspaces[i], i == 0);
    }
    return encoder->before != NULL && context->workspaces != NULL && start_palette(encoder) &&
           lzg_pool_start(&encoder->pool, options->threads, resources);
}

lzgif_status lzg_encoder_create(const lzg_settings *settings, lzgif_write_fn *write,
                                void *write_context, lzgif_encoder **encoder) {
    lzgif_resources resources;
    lzg_account account;
    if (write == NULL ||
        !lzg_resolve_resources(&resources, &account, settings->options.resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    if ((uint64_t)settings->options.width * settings->options.height > resources.max_pixels) {
        return lzg_conclude(&resources, LZGIF_ERROR_PIXEL_LIMIT);
    }
    lzgif_encoder *made = lzg_allocate_zeroed(&resources, 1, sizeof *made);
    if (made == NULL) {
        return lzg_conclude(&resources, LZGIF_ERROR_MEMORY);
    }
    lzg_move_resources(&made->resources, &made->account, &resources, &account);
    made->write = write;
    made->write_context = write_context;
    if (!start_encoder(made, settings)) {
        const lzgif_status status = lzg_conclude(&made->resources, LZGIF_ERROR_MEMORY);
        lzgif_encoder_destroy(made);
        return status;
    }
    *encoder = made;
    return LZGIF_OK;
}

lzgif_status lzgif_encoder_create(const lzgif_encoder_options *options, lzgif_write_fn *write,
                                  void *write_context, lzgif_encoder **encoder) {
    lzg_settings settings;
    if (encoder == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *encoder = NULL;
    if (!lzg_resolve_settings(&settings, options)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    return lzg_encoder_create(&settings, write, write_context, encoder);
}

/* Makes the status the encoder's. */
static lzgif_status conclude(lzgif_encoder *encoder, lzgif_status status) {
    encoder->status =
        lzg_conclude_at(&encoder->resources, status, encoder->progress.frames_done, 0);
    return encoder->status;
}

/* What a call returns before it looks at its other arguments. */
static lzgif_status readiness(const lzgif_encoder *encoder) {
    return encoder == NULL || encoder->status == LZGIF_FINISHED ? LZGIF_ERROR_ARGUMENT
                                                                : encoder->status;
}

typedef struct held_frame {
    lzg_picture *picture; /* with a reference; null once it is passed on */
    uint64_t duration_us;
} held_frame;

static lzgif_status survey_frame(lzgif_encoder *encoder, held_frame frame) {
    lzg_survey_picture(encoder->survey, frame.picture);
    const bool is_held =
        !encoder->only_surveys && lzg_buffer_append(&encoder->held, &frame, sizeof frame);
    if (!is_held) {
        lzg_picture_release(frame.picture);
    }
    return is_held || encoder->only_surveys ? lzg_report_progress(encoder) : LZGIF_ERROR_MEMORY;
}

void lzg_conclude_survey(lzgif_encoder *encoder, lzg_settings *settings) {
    lzg_survey_conclude(encoder->survey, &settings->lossy, &settings->palette);
    lzg_survey_destroy(encoder->survey);
    encoder->survey = NULL;
    settings->needs_survey = false;
}

static lzgif_status pass_on_held_frames(lzgif_encoder *encoder) {
    held_frame *frames = buffer_items(&encoder->held);
    lzg_conclude_survey(encoder, &encoder->context.settings);
    start_global_palette(&encoder->context);
    lzgif_status status = LZGIF_OK;
    for (size_t i = 0; status == LZGIF_OK && i < encoder->held.size / sizeof *frames; i++) {
        status = lzg_add_picture(encoder, frames[i].picture, frames[i].duration_us);
        frames[i].picture = NULL;
    }
    return status;
}

lzgif_status lzg_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame,
                                   lzgif_rect changed, struct lzg_original *original,
                                   uint32_t default_delay) {
    lzg_picture *picture = lzg_take_in(&encoder->intake, frame, changed);
    if (picture == NULL) {
        lzg_release(&encoder->resources, original);
        return conclude(encoder, LZGIF_ERROR_MEMORY);
    }
    picture->original = original;
    picture->default_delay = default_delay;
    return conclude(encoder, encoder->survey != NULL
                                 ? survey_frame(encoder, (held_frame){picture, frame->duration_us})
                                 : lzg_add_picture(encoder, picture, frame->duration_us));
}

bool lzg_encoder_wants_codes(const lzgif_encoder *encoder) {
    const lzg_settings *settings = &encoder->context.settings;
    return settings->prefers_exact && !settings->options.clear_when_full && !encoder->only_surveys;
}

lzgif_status lzgif_encoder_add_frame(lzgif_encoder *encoder, const lzgif_rgba_frame *frame) {
    lzgif_rgba_frame copy;
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    const uint32_t width = encoder->context.settings.options.width;
    if (!lzg_copy_sized(&copy, sizeof copy, frame) || copy.rgba == NULL ||
        lzg_resolve_stride(copy.format, width, copy.stride) == 0 ||
        copy.duration_us > LZGIF_MAX_DURATION_US) {
        return LZGIF_ERROR_ARGUMENT;
    }
    return lzg_encoder_add_frame(encoder, &copy, ANYWHERE, NULL, GIF_SUBSTITUTE_DELAY);
}

lzgif_status lzgif_encoder_add_extension(lzgif_encoder *encoder, const lzgif_extension *extension) {
    lzgif_extension copy;
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    if (extension == NULL || !lzg_copy_sized(&copy, sizeof copy, extension) ||
        !lzg_extension_is_valid(&copy)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    copy.struct_size = sizeof copy;
    lzg_buffer *list = &encoder->extensions[encoder->intake.last != NULL];
    if (!lzg_buffer_append(list, &copy, sizeof copy) ||
        !lzg_buffer_append(list, copy.data, copy.size)) {
        return conclude(encoder, LZGIF_ERROR_MEMORY);
    }
    return LZGIF_OK;
}

lzgif_status lzgif_encoder_finish(lzgif_encoder *encoder) {
    if (readiness(encoder) != LZGIF_OK) {
        return readiness(encoder);
    }
    if (encoder->only_surveys) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_status status = encoder->survey != NULL ? pass_on_held_frames(encoder) : LZGIF_OK;
    status = conclude(encoder, status == LZGIF_OK ? lzg_write_the_rest(encoder) : status);
    encoder->status = status == LZGIF_OK ? LZGIF_FINISHED : status;
    return status;
}

static void free_workspaces(lzg_context *context) {
    for (size_t i = 0; context->workspaces != NULL && i < context->settings.options.threads; i++) {
        lzg_workspace *workspace = &context->workspaces[i];
        lzg_parser_free(&workspace->lossless.parser);
        lzg_buffer_free(&workspace->lossless.symbols);
        lzg_buffer_free(&workspace->lossless.sample);
        lzg_buffer_free(&workspace->lossless.odds);
        lzg_buffer_free(&workspace->lossy.search);
        lzg_buffer_free(&workspace->lossy.rows);
    }
    lzg_release(context->resources, context->workspaces);
}

static void free_held_frames(lzg_buffer *held) {
    const held_frame *frames = buffer_items(held);
    for (size_t i = 0; i < held->size / sizeof *frames; i++) {
        lzg_picture_release(frames[i].picture);
    }
    lzg_buffer_free(held);
}

void lzgif_encoder_destroy(lzgif_encoder *encoder) {
    if (encoder == NULL) {
        return;
    }
    atomic_store(&encoder->must_stop, true);
    lzg_pool_stop(&encoder->pool);
    while (encoder->oldest != NULL) {
        lzg_job *job = encoder->oldest;
        encoder->oldest = job->next;
        lzg_job_free(job);
    }
    free_workspaces(&encoder->context);
    lzg_canvas_free(&encoder->context.canvas, &encoder->resources);
    lzg_survey_destroy(encoder->survey);
    free_held_frames(&encoder->held);
    lzg_timeline_free(&encoder->timeline);
    lzg_picture_release(encoder->before);
    lzg_picture_release(encoder->last_target);
    lzg_picture_release(encoder->first);
    lzg_mender_destroy(encoder->mender);
    lzg_intake_free(&encoder->intake);
    lzg_picture_pool_free(&encoder->pictures);
    lzg_lookahead_free(&encoder->lookahead, &encoder->resources);
    lzgif_writer_destroy(encoder->writer);
    lzg_buffer_free(&encoder->packed);
    lzg_buffer_free(&encoder->extensions[0]);
    lzg_buffer_free(&encoder->extensions[1]);
    lzg_release(&encoder->resources, encoder);
}
