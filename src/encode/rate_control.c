/* A first pass tells how a source spreads its bytes over its frames. At each checkpoint, the bytes
 * so far show how large this pass runs against the first, and the quality moves to where the
 * remaining frames will just fill what is left.
 *
 * Invariant: the first pass's bytes place the checkpoints, so no result depends on the threads. */
#include "encode/rate_control.h"

#include "base/logarithm.h"
#include "encode/settings.h"

enum {
    /* Workers fall idle at a checkpoint, so they are this share of the file apart at first. They
       come closer toward the end, where a miss can no longer be made up for. */
    CHECKPOINT_DIVISOR = 6,
    LAST_CHECKPOINT_DIVISOR = 24,
    /* The size may move this far either way. More would show as a change within the film. */
    MOST_SHIFT = OCTAVE / 2
};

static uint64_t first_pass_bytes_at(const lzg_rate_control *control, uint64_t frames) {
    const uint64_t *bytes = buffer_items(&control->first_pass_bytes);
    const uint64_t known = min_u64(frames, control->first_pass_bytes.size / sizeof *bytes);
    return known > 0 ? bytes[known - 1] : 0;
}

static uint64_t first_pass_size(const lzg_rate_control *control) {
    return first_pass_bytes_at(control, UINT64_MAX);
}

bool lzg_rate_control_record(lzg_rate_control *control, uint64_t frames, uint64_t bytes) {
    bool has_memory = true;
    while (has_memory && control->goal.size == 0 &&
           control->first_pass_bytes.size / sizeof bytes < frames) {
        has_memory = lzg_buffer_append(&control->first_pass_bytes, &bytes, sizeof bytes);
    }
    return has_memory;
}

void lzg_rate_control_start(lzg_rate_control *control, lzg_rate_goal goal) {
    *control = (lzg_rate_control){control->first_pass_bytes, goal, .quality = goal.quality};
}

bool lzg_checkpoint_is_due(const lzg_rate_control *control, uint64_t frames) {
    const uint64_t whole = first_pass_size(control);
    const uint64_t passed = first_pass_bytes_at(control, frames);
    const uint64_t interval =
        max_u64(min_u64(whole / CHECKPOINT_DIVISOR, (whole - control->at_checkpoint) / 3),
                whole / LAST_CHECKPOINT_DIVISOR);
    return control->goal.size > 0 && control->goal.lowest < control->goal.highest &&
           passed < whole && passed > control->at_checkpoint + interval;
}

/* What `passed` bytes of the first pass come to at the qualities of this pass. */
static uint64_t expected_at(const lzg_rate_control *control, uint64_t passed) {
    const lzg_rate_goal *goal = &control->goal;
    const int32_t shift =
        (lzg_usual_size_level(control->quality) - lzg_usual_size_level(goal->quality)) * OCTAVE /
        goal->stretch;
    return control->expected +
           (passed - control->at_checkpoint) * saturate_u32(exp2_fixed(1024, shift)) / 1024;
}

static int32_t shifted_quality(const lzg_rate_goal *goal, int32_t shift) {
    return shift == 0 ? goal->quality
                      : lzg_quality_at_level(lzg_usual_size_level(goal->quality) +
                                                 shift * goal->stretch / OCTAVE,
                                             goal->lowest, goal->highest);
}

int32_t lzg_quality_at_checkpoint(lzg_rate_control *control, uint64_t frames, uint64_t bytes) {
    const uint64_t passed = first_pass_bytes_at(control, frames);
    control->expected = expected_at(control, passed);
    control->at_checkpoint = passed;
    const int32_t room = log2_fixed(control->goal.size - min_u64(bytes, control->goal.size));
    const int32_t need = log2_fixed(first_pass_size(control) - passed) + log2_fixed(bytes) -
                         log2_fixed(control->expected);
    control->quality =
        shifted_quality(&control->goal, clamp_i32(room - need, -MOST_SHIFT, MOST_SHIFT));
    return control->quality;
}

int32_t lzg_mean_quality(const lzg_rate_control *control) {
    const uint64_t whole = first_pass_size(control);
    return shifted_quality(&control->goal,
                           log2_fixed(expected_at(control, whole)) - log2_fixed(whole));
}
