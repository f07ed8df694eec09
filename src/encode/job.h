/* A frame on its way through the workers.
 *
 * The caller's thread plans a job and chooses its palette. Workers then draw its strips, reading
 * the job and writing only to their own strip and to the canvas. The caller's thread writes it. */
#ifndef LZG_ENCODE_JOB_H
#define LZG_ENCODE_JOB_H

#include "base/pool.h"
#include "encode/settings.h"

/* One worker's memory, made when it is first needed. */
typedef struct lzg_workspace {
    lzg_lossless_scratch lossless;
    lzg_lossy_scratch lossy;
    lzg_heartbeat heartbeat;
} lzg_workspace;

/* What all jobs of a file work with. */
typedef struct lzg_context {
    const lzgif_resources *resources;
    lzg_settings settings;
    lzg_color_space space;
    lzg_canvas canvas;
    lzg_global_palette global;
    lzg_workspace *workspaces; /* the first is the caller's thread's */
} lzg_context;

typedef struct lzg_strip_task {
    lzg_task task;
    const struct lzg_job *job;
    lzg_strip *strip;
    bool is_encoded; /* once the task is done, unless it ran out of memory or was stopped */
} lzg_strip_task;

typedef struct lzg_job {
    struct lzg_job *next;
    lzg_context *context;
    lzg_frame frame; /* with references to its pictures */
    bool is_lossy;
    lzg_frame_palette palette;
    lzg_color_table table; /* lossy only, as are the turns */
    uint32_t *turns;
    lzg_usage *usages; /* for each strip, until the palette is refitted */
    lzg_strip *strips;
    lzg_strip_task *tasks;
    size_t strip_count;
} lzg_job;

void lzg_set_global_palette(lzg_context *context, const lzg_color_set *colors, uint32_t symbols);

/* Whether one palette holds the colours that the frame draws. */
bool lzg_fits_exactly(const lzg_frame *frame, const lzg_context *context);

/* Plans the job and readies its tasks, and makes it lossy if its colours do not fit. `next` is the
 * picture that will be shown after it, or null. It `restores` unless that would cost exactness.
 * False if out of memory or stopped. */
bool lzg_job_prepare(lzg_job *job, const lzg_picture *next, bool restores);

/* The canvas for the next job, with a reference. Null if out of memory. */
lzg_picture *lzg_job_canvas_after(const lzg_job *job);

/* Once the strips are drawn: gives the palette its final colours. No other job may be prepared
 * between a first one's preparing and this, if it `refits_global`. */
void lzg_job_finish(lzg_job *job);

static inline bool refits_global(const lzg_job *job) {
    return job->usages != NULL && job->palette.is_global;
}

void lzg_job_free(lzg_job *job);

#endif
