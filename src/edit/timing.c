/* Each frame's end is rounded to a microsecond, not its length, so that no error builds up. */
#include "edit/timing.h"

enum {
    /* Less than any timestamp's step, and more than its rounding. */
    INSTANT_US = 10,
    /* A frame that ends within a quarter of a tick after one does not claim it, since timestamps
       are rounded. */
    TICK_SLACK_DIVISOR = 4,
    MICROSECOND_NS = 1000,
    /* A caption that comes this much early or late is not noticed, and costs no frame. */
    SHORTEST_PIECE_US = 50000
};

/* 285 years. So many nanoseconds still fit 63 bits. */
static const uint64_t LONGEST_US = UINT64_C(1) << 53;

static uint64_t time_of_ticks(const lzg_edit_settings *settings, uint64_t ticks) {
    return rescale(ticks, settings->tick_ns, MICROSECOND_NS);
}

static void set_time(const lzg_trimmer *stage, lzg_edit_frame *frame) {
    const lzg_edit_settings *settings = stage->settings;
    const lzgif_edits *edits = &settings->edits;
    if (edits->delay_count > 0) {
        frame->duration_us = edits->delays_us[min_u64(stage->count, edits->delay_count - 1)];
        frame->is_still = false;
        frame->lacks_delay = false;
        frame->clock_us = 0;
    } else if (frame->is_still && settings->tick_ns > 0) {
        frame->duration_us =
            time_of_ticks(settings, stage->count + 1) - time_of_ticks(settings, stage->count);
        frame->lacks_delay = false;
        frame->clock_us = time_of_ticks(settings, frame->number - stage->count);
    }
}

/* Yields the next frame, or as much of it as comes before a cut. */
static lzgif_status read_piece(lzg_trimmer *stage, lzg_edit_frame *frame) {
    const lzgif_edits *edits = &stage->settings->edits;
    lzg_edit_frame *rest = &stage->rest;
    if (rest->duration_us == 0) {
        const lzgif_status status = read_frame(stage->source, frame);
        if (status != LZGIF_OK) {
            return status;
        }
        set_time(stage, frame);
        stage->count++;
        *rest = *frame;
    }
    const uint64_t now_us = rest->clock_us + stage->time_us;
    const uint64_t least_us = rescale(SHORTEST_PIECE_US, stage->settings->speed, FACTOR_UNIT);
    while (stage->cuts_passed < edits->cut_count &&
           edits->cuts_us[stage->cuts_passed] < now_us + least_us) {
        stage->cuts_passed++;
    }
    *frame = *rest;
    if (stage->cuts_passed < edits->cut_count && rest->duration_us > least_us &&
        edits->cuts_us[stage->cuts_passed] - now_us <= rest->duration_us - least_us) {
        frame->duration_us = edits->cuts_us[stage->cuts_passed] - now_us;
        frame->lacks_delay = rest->lacks_delay = false;
    }
    rest->duration_us -= frame->duration_us;
    frame->clock_us = now_us + frame->duration_us / 2;
    return LZGIF_OK;
}

/* Cuts the frame, which has just been read, to the part that is taken. */
static lzgif_status yield_part(lzg_trimmer *stage, uint64_t end_us, lzg_edit_frame *frame) {
    const lzg_edit_settings *settings = stage->settings;
    const uint64_t start_us = settings->edits.start_us;
    const uint64_t given_us =
        rescale(min_u64(stage->time_us, end_us) - start_us, FACTOR_UNIT, settings->speed);
    if (max_u64(stage->time_us, given_us) > LONGEST_US) {
        return lzg_refuse(settings->resources->failure, "source", "lasts too long", NULL);
    }
    frame->is_trimmed = stage->time_us - frame->duration_us < start_us || stage->time_us > end_us;
    frame->duration_us = given_us - stage->given_us;
    stage->given_us = given_us;
    stage->has_yielded = true;
    return LZGIF_OK;
}

static lzgif_status refuse_start(const lzg_trimmer *stage) {
    const uint64_t hundredths = (stage->time_us + SECOND_US / 200) / (SECOND_US / 100);
    return lzg_refuse(stage->settings->resources->failure, "start_us",
                      "is past the end; the source lasts #.## seconds",
                      NUMBERS(hundredths / 100, hundredths / 10 % 10, hundredths % 10));
}

static lzgif_status read_trimmed(void *state, lzg_edit_frame *frame) {
    lzg_trimmer *stage = state;
    const lzgif_edits *edits = &stage->settings->edits;
    const uint64_t end_us =
        edits->duration_us > 0 ? edits->start_us + edits->duration_us : UINT64_MAX;
    lzgif_rect pending = {0};
    while (!stage->has_yielded || stage->time_us + INSTANT_US < end_us) {
        const lzgif_status status = read_piece(stage, frame);
        if (status != LZGIF_OK) {
            const bool is_past = status == LZGIF_FINISHED && !stage->has_yielded;
            return is_past && edits->start_us > 0 ? refuse_start(stage) : status;
        }
        gather_changes(frame, &pending);
        stage->time_us += frame->duration_us;
        if (edits->start_us == 0 || stage->time_us > edits->start_us + INSTANT_US) {
            return yield_part(stage, end_us, frame);
        }
    }
    return LZGIF_FINISHED;
}

lzg_frames lzg_trim(lzg_trimmer *stage, lzg_frames source, const lzg_edit_settings *settings) {
    *stage = (lzg_trimmer){source, .settings = settings};
    return (lzg_frames){read_trimmed, stage};
}

/* Each tick of the new rate shows the frame that is on the screen then. */
static lzgif_status read_ticks(void *state, lzg_edit_frame *frame) {
    lzg_resampler *stage = state;
    const lzg_edit_settings *settings = stage->settings;
    const uint64_t tick_ns = settings->tick_ns;
    for (lzgif_rect pending = {0}; stage->ticks_given >= stage->ticks_due;) {
        const lzgif_status status = read_frame(stage->source, frame);
        if (status != LZGIF_OK || frame->is_still) {
            return status;
        }
        gather_changes(frame, &pending);
        stage->current = *frame;
        stage->time_us += frame->duration_us;
        const uint64_t slack_ns =
            min_u64(tick_ns, frame->duration_us * MICROSECOND_NS) / TICK_SLACK_DIVISOR;
        const uint64_t end_ns = stage->time_us * MICROSECOND_NS - slack_ns;
        stage->ticks_due = max_u64((end_ns + tick_ns - 1) / tick_ns, 1);
    }
    const uint64_t start_us = time_of_ticks(settings, stage->ticks_given);
    stage->ticks_given = settings->repeats_ticks ? stage->ticks_given + 1 : stage->ticks_due;
    *frame = stage->current;
    frame->duration_us = time_of_ticks(settings, stage->ticks_given) - start_us;
    frame->is_trimmed = false;
    return LZGIF_OK;
}

/* The last frame makes up for the time that whole ticks have gained or lost. */
static lzgif_status read_resampled(void *state, lzg_edit_frame *frame) {
    const lzg_resampler *stage = state;
    const lzgif_status status = read_frame(stage->marked, frame);
    if (status == LZGIF_OK && frame->is_last) {
        const uint64_t due_us = frame->duration_us + stage->time_us;
        frame->duration_us =
            due_us - min_u64(due_us, time_of_ticks(stage->settings, stage->ticks_given));
        frame->is_trimmed = true;
        frame->lacks_delay = false;
    }
    return status;
}

lzg_frames lzg_resample(lzg_resampler *stage, lzg_frames source,
                        const lzg_edit_settings *settings) {
    *stage = (lzg_resampler){source, .settings = settings};
    stage->marked =
        lzg_mark_last(&stage->marker, (lzg_frames){read_ticks, stage}, settings->resources);
    return settings->tick_ns > 0 ? (lzg_frames){read_resampled, stage} : source;
}

static lzgif_status read_ending(void *state, lzg_edit_frame *frame) {
    const lzg_final_delay *stage = state;
    const lzgif_status status = read_frame(stage->marked, frame);
    if (status == LZGIF_OK && frame->is_last) {
        frame->duration_us = stage->duration_us;
        frame->lacks_delay = false;
    }
    return status;
}

lzg_frames lzg_set_ending(lzg_final_delay *stage, lzg_frames source,
                          const lzg_edit_settings *settings) {
    stage->marked = lzg_mark_last(&stage->marker, source, settings->resources);
    stage->duration_us = settings->edits.final_delay_us;
    return stage->duration_us > 0 ? (lzg_frames){read_ending, stage} : source;
}
