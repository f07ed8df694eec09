/* An earlier pass tells how a source spreads its bytes over its frames. At each review, the bytes
 * so far show how large this pass runs against that course, and the quality moves to where the
 * rest of the course will just fill what is left.
 *
 * Invariant: reviews are placed by the course, so no result depends on the threads. */
#include "encode/steering.h"

#include "base/logarithm.h"
#include "encode/settings.h"

enum {
    /* Workers fall idle at a review, so they are this share of the course apart at first. They
       come closer toward the end, where a miss can no longer be made up for. */
    REVIEW_DIVISOR = 6,
    LAST_REVIEW_DIVISOR = 24,
    /* The size may move this far either way. More would show as a change within the film. */
    MOST_SHIFT = OCTAVE / 2
};

static uint64_t course_at(const lzg_steering *steering, uint64_t frames) {
    const uint64_t *bytes = buffer_items(&steering->course);
    const uint64_t known = min_u64(frames, steering->course.size / sizeof *bytes);
    return known > 0 ? bytes[known - 1] : 0;
}

static uint64_t whole_course(const lzg_steering *steering) {
    return course_at(steering, UINT64_MAX);
}

bool lzg_steering_record(lzg_steering *steering, uint64_t frames, uint64_t bytes) {
    bool has_memory = true;
    while (has_memory && steering->goal.size == 0 &&
           steering->course.size / sizeof bytes < frames) {
        has_memory = lzg_buffer_append(&steering->course, &bytes, sizeof bytes);
    }
    return has_memory;
}

void lzg_steering_start(lzg_steering *steering, lzg_steering_goal goal) {
    *steering = (lzg_steering){steering->course, goal, .quality = goal.quality};
}

bool lzg_review_is_due(const lzg_steering *steering, uint64_t frames) {
    const uint64_t whole = whole_course(steering);
    const uint64_t passed = course_at(steering, frames);
    const uint64_t interval =
        max_u64(min_u64(whole / REVIEW_DIVISOR, (whole - steering->reviewed) / 3),
                whole / LAST_REVIEW_DIVISOR);
    return steering->goal.size > 0 && steering->goal.lowest < steering->goal.highest &&
           passed < whole && passed > steering->reviewed + interval;
}

/* What the course up to `passed` comes to at the qualities of this pass. */
static uint64_t expected_at(const lzg_steering *steering, uint64_t passed) {
    const lzg_steering_goal *goal = &steering->goal;
    const int32_t shift =
        (lzg_usual_size_level(steering->quality) - lzg_usual_size_level(goal->quality)) * OCTAVE /
        goal->stretch;
    return steering->expected +
           (passed - steering->reviewed) * saturate_u32(exp2_fixed(1024, shift)) / 1024;
}

static int32_t shifted_quality(const lzg_steering_goal *goal, int32_t shift) {
    return shift == 0 ? goal->quality
                      : lzg_quality_at_level(lzg_usual_size_level(goal->quality) +
                                                 shift * goal->stretch / OCTAVE,
                                             goal->lowest, goal->highest);
}

int32_t lzg_review_quality(lzg_steering *steering, uint64_t frames, uint64_t bytes) {
    const uint64_t passed = course_at(steering, frames);
    steering->expected = expected_at(steering, passed);
    steering->reviewed = passed;
    const int32_t room = log2_fixed(steering->goal.size - min_u64(bytes, steering->goal.size));
    const int32_t need = log2_fixed(whole_course(steering) - passed) + log2_fixed(bytes) -
                         log2_fixed(steering->expected);
    steering->quality =
        shifted_quality(&steering->goal, clamp_i32(room - need, -MOST_SHIFT, MOST_SHIFT));
    return steering->quality;
}

int32_t lzg_mean_quality(const lzg_steering *steering) {
    const uint64_t whole = whole_course(steering);
    return shifted_quality(&steering->goal,
                           log2_fixed(expected_at(steering, whole)) - log2_fixed(whole));
}
