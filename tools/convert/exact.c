/* An encoder sees a few frames ahead, where the optimizer sees the colours of all, and can keep the
 * source's own codes. So the edits give a draft, and the optimizer makes the file of that. */
#include "convert/exact.h"

#include "convert/limit.h"
#include "lzgif/optimize.h"

#include <stdlib.h>

/* The lowest that refits its palette, for a frame that cannot be exact. */
enum { DRAFT_EFFORT = 2 };

/* If that fails, as it may at a limit that is meant for strangers' files, the draft will do. */
static void optimize_draft(conversion *job, const lzgif_encoder_options *encoding, byte_list *gif) {
    const lzgif_optimize_options options = {.struct_size = sizeof options,
                                            .encoding = encoding,
                                            .earlier = job->first_gif.bytes,
                                            .earlier_size = job->first_gif.size};
    lzgif_progress drafted = job->progress.last;
    lzgif_summary summary = {.struct_size = sizeof summary};
    byte_list best = {0};
    if (lzgif_optimize(gif->bytes, gif->size, &options, list_write, &best, NULL) == LZGIF_OK &&
        lzgif_probe(best.bytes, best.size, encoding->resources, &summary) == LZGIF_OK) {
        drafted.frames_written = summary.frame_count;
        const byte_list draft = *gif;
        *gif = best;
        best = draft;
    }
    job->progress.last = drafted;
    free(best.bytes);
}

lzgif_status encode_exactly(conversion *job, lzgif_encoder_options options, output_file *output) {
    options.quality = LZGIF_MAX_QUALITY;
    lzgif_encoder_options drafting = options;
    drafting.effort = options.effort == 1 ? 1 : DRAFT_EFFORT;
    byte_list gif = {0};
    const lzgif_status status = lzgif_encode(options.whole_frames ? &options : &drafting,
                                             play_source, job, list_write, &gif);
    if (status == LZGIF_OK && job->progress.last.frames_lossy > 0) {
        report_warning(job->asked->common.inputs[0],
                       "a frame now has to bring over 256 colours, so it is close but not exact");
    }
    if (status == LZGIF_OK && !options.whole_frames) {
        optimize_draft(job, &options, &gif);
    }
    return hand_over(status, &gif, output);
}
