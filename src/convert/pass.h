/* One pass of an encoder over a source. */
#ifndef LZG_CONVERT_PASS_H
#define LZG_CONVERT_PASS_H

#include "encode/encoder.h"

/* What to encode, and how. */
typedef struct lzg_fit {
    lzg_settings settings;
    lzgif_replay_fn *replay;
    void *context;
    uint64_t max_size;     /* for a search; or 0 */
    uint64_t give_up_size; /* a single pass that grows beyond it is of no use; or 0 */
} lzg_fit;

typedef struct lzg_outcome {
    uint64_t size;
    uint32_t width;
    uint32_t height;
    bool is_exact;           /* no frame went to the lossy coder */
    bool has_soft_edges;     /* only if so: alpha was rounded */
    bool is_limited;         /* it would have been better but for the size limit */
    lzgif_progress progress; /* at the end */
} lzg_outcome;

/* A GIF that may be the result. */
typedef struct lzg_candidate {
    lzg_buffer bytes;
    lzg_outcome outcome;
} lzg_candidate;

/* Counts all of a pass's bytes, and keeps them while they fit. */
typedef struct lzg_collector {
    lzg_buffer bytes;
    uint64_t size;
    uint64_t max_size;
    bool gives_up;                  /* once they do not */
    lzg_rate_control *rate_control; /* or null */
} lzg_collector;

/* Plays the source for a survey if its palette needs one, so that no pass has to hold it. */
lzgif_status lzg_settle_palette(lzg_fit *fit);

/* Plays the source into the encoder, and finishes that. */
lzgif_status lzg_play_to_the_end(const lzg_fit *fit, lzgif_encoder *encoder);

/* Of a finished encoder. */
lzg_outcome lzg_outcome_of(const lzgif_encoder *encoder);

/* For an encoder whose failure need not be the call's. */
void lzg_keep_failure_private(lzgif_encoder *encoder);

/* LZGIF_ERROR_DOES_NOT_FIT if the collector has given up. */
lzgif_status lzg_run_pass(const lzg_fit *fit, uint32_t number, lzg_collector *output,
                          lzg_outcome *outcome);

/* LZGIF_ERROR_DOES_NOT_FIT beyond the size at which to give up. */
lzgif_status lzg_encode_in_memory(const lzg_fit *fit, lzg_candidate *candidate);

/* To the caller's callback, between passes. */
lzgif_status lzg_report(const lzg_settings *settings, const lzgif_progress *progress);

/* Writes the candidate, after a last report of progress that describes it. */
lzgif_status lzg_deliver(const lzg_settings *settings, const lzg_candidate *candidate,
                         lzgif_write_fn *write, void *write_context);

#endif
