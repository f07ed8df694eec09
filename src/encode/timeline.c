/* Each frame's end is rounded, not its length, so that no error builds up: 30 frames a second are
 * 3, 4 and 3 hundredths. A frame that would get less than browsers honour passes its time on. */
#include "encode/timeline.h"

#include "gif/format.h"
#include "picture/changes.h"

static uint64_t unspent_delay(const lzg_timeline *timeline) {
    return saturate_u32((timeline->unspent_us + GIF_DELAY_US / 2) / GIF_DELAY_US);
}

static void spend_on_last(lzg_timeline *timeline) {
    lzg_source_frame *last = &timeline->frames[timeline->count - 1];
    const uint32_t delay = low_u32(unspent_delay(timeline));
    last->delay += delay;
    last->frames_added = timeline->frames_added;
    timeline->unspent_us -= (int64_t)delay * GIF_DELAY_US;
}

void lzg_timeline_add(lzg_timeline *timeline, lzg_picture *picture, uint64_t duration_us) {
    if (timeline->too_short != NULL && !lzg_pictures_are_equal(picture, timeline->too_short)) {
        timeline->dropped_frames++;
    }
    lzg_picture_release(timeline->too_short);
    timeline->too_short = NULL;
    timeline->is_untimed_still = timeline->frames_added == 0 && duration_us == 0;
    duration_us = duration_us > 0 ? duration_us : LZGIF_DEFAULT_DURATION_US;
    timeline->unspent_us += (int64_t)duration_us;
    timeline->delay_counts[min_u64(duration_us / GIF_DELAY_US, LONG_DELAY)]++;
    timeline->frames_added++;
    ASSERT(timeline->count + 1 < COUNT_OF(timeline->frames));
    if (timeline->count > 0 && !timeline->keeps_duplicates &&
        lzg_pictures_are_equal(picture, timeline->frames[timeline->count - 1].picture)) {
        lzg_picture_release(picture);
    } else if (unspent_delay(timeline) >= GIF_MIN_DELAY) {
        timeline->frames[timeline->count++] = (lzg_source_frame){.picture = picture};
    } else {
        timeline->too_short = picture;
        return;
    }
    spend_on_last(timeline);
}

/* The last frame is what stays on the screen, so it is shown however short it is: on time that
 * the one before can spare, or in its place. */
void lzg_timeline_close(lzg_timeline *timeline) {
    lzg_source_frame final = {.picture = timeline->too_short,
                              .frames_added = timeline->frames_added};
    timeline->too_short = NULL;
    if (timeline->is_untimed_still) {
        timeline->frames[0].delay = 0;
    }
    if (final.picture == NULL) {
        return;
    }
    if (timeline->count == 0) {
        final.delay = unspent_delay(timeline) > 0 ? GIF_MIN_DELAY : 0;
        timeline->frames[timeline->count++] = final;
        return;
    }
    spend_on_last(timeline);
    lzg_source_frame *last = &timeline->frames[timeline->count - 1];
    if (last->delay >= 2 * (uint64_t)GIF_MIN_DELAY) {
        last->delay -= GIF_MIN_DELAY;
        final.delay = GIF_MIN_DELAY;
        timeline->frames[timeline->count++] = final;
    } else {
        lzg_picture_release(last->picture);
        last->picture = final.picture;
        timeline->dropped_frames++;
    }
}

uint64_t lzg_usual_delay(const lzg_timeline *timeline) {
    uint64_t shorter = 0;
    for (uint64_t delay = 0; delay < LONG_DELAY; delay++) {
        shorter += timeline->delay_counts[delay];
        if (shorter > (timeline->frames_added + 1) / 4) {
            return max_u64(delay, GIF_MIN_DELAY);
        }
    }
    return max_u64(timeline->frames[0].delay, LONG_DELAY);
}

void lzg_timeline_take(lzg_timeline *timeline, uint64_t delay) {
    lzg_source_frame *first = timeline->frames;
    ASSERT(timeline->count > 0 && delay <= first->delay);
    first->delay -= delay;
    timeline->has_rest = first->delay > 0;
    if (!timeline->has_rest) {
        lzg_picture_release(first->picture);
        memmove(first, first + 1, --timeline->count * sizeof *first);
    }
}

void lzg_timeline_free(lzg_timeline *timeline) {
    lzg_picture_release(timeline->too_short);
    for (size_t i = 0; i < timeline->count; i++) {
        lzg_picture_release(timeline->frames[i].picture);
    }
}
