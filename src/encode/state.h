/* An encoder's state. Only its context is shared with the workers. */
#ifndef LZG_ENCODE_STATE_H
#define LZG_ENCODE_STATE_H

#include "base/resources.h"
#include "encode/job.h"
#include "encode/lookahead/lambda.h"
#include "encode/lookahead/lookahead.h"
#include "encode/lossy/survey.h"
#include "encode/mend/mender.h"
#include "encode/rate_control.h"
#include "encode/timeline.h"
#include "lzgif/writer.h"
#include "picture/intake.h"

struct lzgif_encoder {
    lzgif_resources resources;
    lzg_account account;
    lzg_context context;
    lzgif_write_fn *write;
    void *write_context;
    lzgif_status status; /* LZGIF_FINISHED after the trailer */
    lzgif_progress progress;
    lzg_picture_pool pictures;
    lzg_intake intake;
    lzg_survey *survey; /* until the one palette is known; else null */
    lzg_buffer held;    /* the frames that wait for that */
    bool only_surveys;  /* so it holds none */
    lzg_timeline timeline;
    size_t frames_ahead;
    lzg_lookahead lookahead;
    lzg_lambda_boost boost;
    lzg_mender *mender; /* from the first lossy frame, if frames can be mended; else null */
    lzg_rate_control *rate_control; /* or null */
    lzg_picture *before;            /* for the next job */
    lzg_picture *first;             /* if the last frame has to make room for its holes */
    lzg_picture *last_target;       /* of the newest job */
    uint64_t now;                   /* where the timeline starts, in hundredths of a second */
    uint64_t frames_started;        /* of the source, which jobs have been made for */
    bool is_lossy;
    lzgif_disposal last_disposal;
    lzg_pool pool;
    atomic_bool must_stop; /* for the workers: the caller has cancelled, or is destroying it */
    lzg_job *oldest;       /* of those that are not written yet */
    lzg_job *newest;
    size_t job_count;
    size_t max_jobs;
    size_t max_mended_jobs; /* with a mender, for which the threads must make no difference */
    lzgif_writer *writer;   /* made when the first job is written */
    lzg_buffer packed;
    lzg_buffer extensions[2]; /* for before the frames, and after them */
};

#endif
