/* An encoder's state, and the stages that move its frames along. All run on the caller's thread. */
#ifndef LZG_ENCODE_PIPELINE_H
#define LZG_ENCODE_PIPELINE_H

#include "base/resources.h"
#include "encode/job.h"
#include "encode/lambda.h"
#include "encode/lossy/survey.h"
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
    lzg_denoiser denoiser;
    size_t lookahead;
    size_t denoise_ahead;
    lzg_rate rate;
    lzg_rate_control *rate_control; /* or null */
    lzg_picture *before;            /* for the next job */
    lzg_picture *first;             /* if the last frame has to make room for its holes */
    uint64_t usual_delay;
    uint64_t frames_started; /* of the source, which jobs have been made for */
    bool is_lossy;
    bool has_disposed; /* the newest job does not keep its picture */
    lzg_pool pool;
    atomic_bool must_stop; /* for the workers: the caller has cancelled, or is destroying it */
    lzg_job *oldest;       /* of those that are not written yet */
    lzg_job *newest;
    size_t job_count;
    size_t max_jobs;
    lzgif_writer *writer; /* made when the first job is written */
    lzg_buffer packed;
    lzg_buffer extensions[2]; /* for before the frames, and after them */
};

/* Calls the caller's callback, and returns LZGIF_ERROR_CANCELLED once that has said to stop. */
lzgif_status lzg_report_progress(lzgif_encoder *encoder);

/* Takes over the reference, and does all that needs no more frames. */
lzgif_status lzg_add_picture(lzgif_encoder *encoder, lzg_picture *picture, uint64_t duration_us);

/* Closes the timeline, and writes up to the trailer. */
lzgif_status lzg_write_the_rest(lzgif_encoder *encoder);

#endif
