/* Frames wait in the timeline until enough of their future is known. The lookahead then gives a
 * lossy frame its target, and the mender adds what is wrong on the screen. A frame that has nothing
 * to draw gives its time to the one before. The others become jobs for the pool, and are written in
 * order.
 *
 * Invariants:
 * - Nothing that is decided for a job depends on how far the workers have got with earlier ones.
 * - The newest job is not written until another is certain, since its delay may grow.
 */
#include "encode/pipeline.h"

#include "base/rect.h"
#include "encode/disposal.h"
#include "encode/output.h"
#include "encode/plan.h"
#include "gif/format.h"

static int32_t lambda_of(const lzgif_encoder *encoder) {
    return lzg_boosted_lambda(&encoder->boost, encoder->context.settings.lambda);
}

/* Exact frames with no holes, whose global palette is known, look ahead only to see whether a
 * change is undone. To look further costs a canvas for each frame, and on screen recordings gains
 * nothing. */
static size_t frames_ahead(const lzgif_encoder *encoder) {
    enum { TO_SEE_A_BLINK = 2 };
    const lzg_settings *settings = &encoder->context.settings;
    const bool needs_few =
        settings->is_exact_only && settings->global != NULL && !encoder->intake.last->has_holes;
    return min_size(encoder->frames_ahead, needs_few ? TO_SEE_A_BLINK : SIZE_MAX);
}

/* The frames that can be looked at, the first too. */
static size_t known_frames(const lzgif_encoder *encoder) {
    return min_size(encoder->timeline.count, frames_ahead(encoder) + 1);
}

/* What is shown once the timeline's first frame has ended, as far as its holes go. May be null. */
static const lzg_picture *next_picture(const lzgif_encoder *encoder) {
    return encoder->timeline.count > 1 ? encoder->timeline.frames[1].picture : encoder->first;
}

/* As much of a delay as fits a limit, and leaves a rest that can be shown. */
static uint64_t delay_within(uint64_t delay, uint64_t limit) {
    return delay <= limit ? delay : min_u64(limit, delay - min_u64(delay, GIF_MIN_DELAY));
}

/* A long frame is taken in slices while there is anything to check, so that mending has a frame. */
static uint64_t slice_of(const lzgif_encoder *encoder, uint64_t delay) {
    const bool is_sliced = encoder->mender != NULL && !encoder->timeline.keeps_duplicates &&
                           delay >= MEND_LAG + MEND_LAG / 2 &&
                           (!encoder->newest->is_finished || lzg_mender_has_work(encoder->mender));
    return is_sliced ? MEND_LAG : delay;
}

static void take_time(lzgif_encoder *encoder, uint64_t delay) {
    encoder->frames_started = encoder->timeline.frames->frames_added;
    encoder->newest->frame.source.frames_added = encoder->frames_started;
    encoder->newest->frame.source.delay += delay;
    encoder->now += delay;
    lzg_timeline_take(&encoder->timeline, delay);
}

static bool choose_move(const lzgif_encoder *encoder, lzg_picture *target, lzg_move *move) {
    const lzg_timeline *timeline = &encoder->timeline;
    lzg_source_frame frames[MAX_LOOKAHEAD + 1];
    memcpy(frames, timeline->frames, known_frames(encoder) * sizeof *frames);
    frames->picture = target;
    const lzg_disposal_task task = {
        .before = encoder->before,
        .frames = frames,
        .count = known_frames(encoder),
        .is_first = encoder->frames_started == 0,
        .is_lossy = encoder->is_lossy,
        .may_split = !timeline->keeps_duplicates,
    };
    const lzg_settings *settings = &encoder->context.settings;
    *move = MOVE_COVER;
    return settings->follows_original || settings->options.whole_frames ||
           frames->delay > GIF_MAX_DELAY || lzg_choose_move(&task, move);
}

/* The frame has no time yet. If it `is_split`, the rest of itself comes next. */
static lzg_job *create_job(lzgif_encoder *encoder, lzg_picture *target, bool is_split) {
    const lzg_settings *settings = &encoder->context.settings;
    const bool is_first = encoder->frames_started == 0;
    lzg_job *job = lzg_allocate_zeroed(&encoder->resources, 1, sizeof *job);
    if (job == NULL) {
        return NULL;
    }
    job->context = &encoder->context;
    job->start = encoder->now;
    job->is_lossy = encoder->is_lossy;
    job->frame = (lzg_frame){
        .before = picture_share(encoder->before),
        .source.picture = picture_share(target),
        .future = encoder->timeline.frames + !is_split,
        .future_count = min_size(encoder->timeline.count - !is_split, encoder->frames_ahead),
        .default_delay = encoder->timeline.frames->picture->default_delay,
        .is_first = is_first,
        .follows_disposal =
            encoder->last_disposal > LZGIF_DISPOSE_KEEP || settings->options.whole_frames,
        .wants_interlace =
            settings->options.interlace || (settings->options.interlace_first && is_first),
        .is_whole = settings->options.whole_frames,
    };
    return job;
}

static lzgif_status submit_job(lzgif_encoder *encoder, lzg_job *job, bool fits) {
    const lzg_frame *frame = &job->frame;
    *(encoder->oldest == NULL ? &encoder->oldest : &encoder->newest->next) = job;
    encoder->newest = job;
    encoder->job_count++;
    if (!lzg_job_prepare(job, fits, &encoder->lookahead.map)) {
        return LZGIF_ERROR_MEMORY;
    }
    for (size_t i = 0; !is_slight(job) && i < job->strip_count; i++) {
        lzg_pool_submit(&encoder->pool, &job->tasks[i].task);
    }
    if (frame->is_first && frame->source.picture->has_holes &&
        encoder->context.settings.options.plays != 1) {
        encoder->first = picture_share(frame->source.picture);
    }
    encoder->last_disposal = frame->disposal;
    lzg_picture_release(encoder->last_target);
    encoder->last_target = picture_share(frame->source.picture);
    lzg_picture_release(encoder->before);
    encoder->before = lzg_canvas_after(frame);
    return encoder->before != NULL ? LZGIF_OK : LZGIF_ERROR_MEMORY;
}

/* If an exact frame does not fit, this starts nothing, and frames are lossy from then on. */
static lzgif_status start_job(lzgif_encoder *encoder, lzg_picture *target) {
    const uint64_t delay = encoder->timeline.frames->delay;
    lzg_move move;
    if (!choose_move(encoder, target, &move)) {
        return LZGIF_ERROR_MEMORY;
    }
    const uint64_t part = delay_within(move == MOVE_SPLIT ? delay / 2 : delay, GIF_MAX_DELAY);
    lzg_job *job = create_job(encoder, target, part < delay);
    if (job == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    const bool fits =
        lzg_job_plan(job, part < delay ? target : next_picture(encoder), move == MOVE_RESTORE);
    const bool is_refused = !fits && !job->is_lossy;
    lzgif_status status = is_refused ? LZGIF_OK : lzg_make_room_for_job(encoder);
    if (is_refused || status != LZGIF_OK) {
        encoder->is_lossy |= is_refused;
        lzg_job_free(job);
        return is_refused && encoder->context.settings.is_exact_only ? LZGIF_ERROR_INEXACT : status;
    }
    job->frame.lambda = lambda_of(encoder);
    status = submit_job(encoder, job, fits);
    take_time(encoder, slice_of(encoder, part));
    return status;
}

/* The time of the timeline's first frame that the newest job can take, if it shows the same. Its
 * disposal must also make way for the next picture. */
static uint64_t time_to_hold(const lzgif_encoder *encoder) {
    const lzg_picture *canvas =
        encoder->last_disposal == LZGIF_DISPOSE_KEEP ? encoder->last_target : encoder->before;
    if (encoder->timeline.keeps_duplicates ||
        !rect_is_empty(lzg_vanishing_rect(canvas, next_picture(encoder)))) {
        return 0;
    }
    return delay_within(slice_of(encoder, encoder->timeline.frames->delay),
                        GIF_MAX_DELAY - encoder->newest->frame.source.delay);
}

/* Returns the target with a reference, which for the rest of a frame is the one that it had. Null
 * if out of memory. */
static lzg_picture *look_ahead(lzgif_encoder *encoder) {
    const lzg_settings *settings = &encoder->context.settings;
    const lzg_timeline *timeline = &encoder->timeline;
    if (timeline->has_rest && encoder->boost.frames > 0) {
        return picture_share(encoder->last_target);
    }
    const lzg_lookahead_task task = {
        .held = encoder->last_target,
        .frames = timeline->frames,
        .count = known_frames(encoder),
        .has_more = known_frames(encoder) > encoder->frames_ahead,
        .denoises =
            !settings->lossy.is_best && (encoder->frames_started > 0 || timeline->count > 1),
        .usual_delay = lzg_usual_delay(timeline),
        .lambda = lambda_of(encoder),
    };
    lzg_picture *target = lzg_look_ahead(&encoder->lookahead, &task);
    if (target != NULL && (task.count > 1 || encoder->boost.frames == 0)) {
        lzg_update_boost(&encoder->boost, &encoder->lookahead.map, target);
    }
    return target;
}

/* A still has no later frame to mend it in, and other frames may be bound to their rectangles. */
static bool start_mender(lzgif_encoder *encoder) {
    const lzg_settings *settings = &encoder->context.settings;
    if (encoder->mender != NULL || settings->options.whole_frames || settings->follows_original ||
        (encoder->frames_started == 0 && encoder->timeline.count == 1)) {
        return true;
    }
    encoder->mender =
        lzg_mender_create(encoder->before, &encoder->context.space,
                          settings->options.one_palette || settings->options.colors < MAX_COLORS);
    return encoder->mender != NULL;
}

/* May replace the target and the canvas before it. While a frame that is to be cleared is held, it
 * is its picture that is on the screen; if that needs mending, the frame is kept after all. */
static bool mend(lzgif_encoder *encoder, lzg_picture **target) {
    const lzg_source_frame *frames = encoder->timeline.frames;
    const bool is_held = *target == encoder->last_target && encoder->newest->is_finished &&
                         encoder->last_disposal == LZGIF_DISPOSE_CLEAR;
    lzg_picture *canvas = is_held ? encoder->last_target : encoder->before;
    lzg_mend_task task = {
        .source = frames->picture,
        .next = frames[frames->delay < MEND_LAG && encoder->timeline.count > 1].picture,
        .map = &encoder->lookahead.map,
        .now = encoder->now,
        .bound = encoder->context.settings.lossy.bound,
        .before = picture_share(canvas),
        .target = picture_share(*target),
    };
    const bool has_memory = lzg_mend(encoder->mender, &task);
    if (task.target != *target) {
        lzg_record_texture(&encoder->lookahead, task.target, *target);
    }
    lzg_picture_release(*target);
    *target = task.target;
    if (task.before == canvas) {
        lzg_picture_release(canvas);
        return has_memory;
    }
    if (is_held) {
        encoder->newest->frame.disposal = encoder->last_disposal = LZGIF_DISPOSE_KEEP;
    }
    lzg_picture_release(encoder->before);
    encoder->before = task.before;
    return has_memory;
}

static lzgif_status encode_lossy_frame(lzgif_encoder *encoder) {
    lzg_picture *target = start_mender(encoder) ? look_ahead(encoder) : NULL;
    lzgif_status status = target != NULL ? lzg_finish_due_jobs(encoder) : LZGIF_ERROR_MEMORY;
    const lzg_picture *unmended = encoder->before;
    if (status == LZGIF_OK && encoder->mender != NULL && !mend(encoder, &target)) {
        status = LZGIF_ERROR_MEMORY;
    }
    if (status == LZGIF_OK) {
        const bool is_same = target == encoder->last_target && encoder->before == unmended;
        const uint64_t held_time = is_same ? time_to_hold(encoder) : 0;
        if (held_time > 0) {
            take_time(encoder, held_time);
        } else {
            status = start_job(encoder, target);
        }
    }
    lzg_picture_release(target);
    return status;
}

/* Until the timeline is closed, its last frame may change. */
static lzgif_status work(lzgif_encoder *encoder, bool is_closed) {
    const lzg_timeline *timeline = &encoder->timeline;
    lzgif_status status = LZGIF_OK;
    while (status == LZGIF_OK && timeline->count > (is_closed ? 0 : frames_ahead(encoder) + 1)) {
        status = encoder->is_lossy ? encode_lossy_frame(encoder)
                                   : start_job(encoder, timeline->frames->picture);
    }
    return status;
}

lzgif_status lzg_add_picture(lzgif_encoder *encoder, lzg_picture *picture, uint64_t duration_us) {
    lzg_timeline_add(&encoder->timeline, picture, duration_us);
    return work(encoder, false);
}

lzgif_status lzg_write_the_rest(lzgif_encoder *encoder) {
    if (encoder->timeline.frames_added == 0) {
        return LZGIF_ERROR_NO_PICTURE;
    }
    lzg_timeline_close(&encoder->timeline);
    const lzgif_status status = work(encoder, true);
    return status == LZGIF_OK ? lzg_finish_file(encoder) : status;
}
