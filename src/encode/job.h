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
    uint64_t start;  /* in hundredths of a second */
    bool is_lossy;
    bool is_finished;
    lzg_frame_palette palette;
    lzg_color_table table; /* lossy only, as are the next three */
    uint32_t *turns;
    uint8_t *symbols;  /* of the frame's rectangle */
    lzg_usage *usages; /* for each strip, until the palette is refitted */
    lzg_strip *strips;
    lzg_strip_task *tasks;
    size_t strip_count;
} lzg_job;

void lzg_set_global_palette(lzg_context *context, const lzg_color_set *colors, uint32_t symbols);

/* Gives the frame its rectangle and disposal, and returns whether one palette holds its colours.
 * `next` is the picture that will be shown after it, or null. It `restores` unless that would cost
 * exactness. */
bool lzg_job_plan(lzg_job *job, const lzg_picture *next, bool restores);

/* Readies the tasks of a job that `fits`, or is lossy. Only a lossy one reads the lookahead's
 * `cells`. False if out of memory. */
bool lzg_job_prepare(lzg_job *job, bool fits, const lzg_cell_map *cells);

/* Once the strips are drawn: gives the palette its final colours, and the canvas too. */
void lzg_job_finish(lzg_job *job);

/* Whether it has to be finished before another job is prepared, since its colours will move. No
 * frame is drawn over a whole one. */
static inline bool is_awaited(const lzg_job *job) {
    return job->usages != NULL && (job->palette.is_global || !job->frame.is_whole);
}

void lzg_job_free(lzg_job *job);

/* An exact frame this small is drawn on the caller's thread, sooner than a worker would wake. */
static inline bool is_slight(const lzg_job *job) {
    enum { MOST_PIXELS = 4096 };
    return !job->is_lossy &&
           (uint64_t)job->frame.rect.width * job->frame.rect.height <= MOST_PIXELS;
}

#endif
