/* One frame of the GIF on its way through the encoder, and what all frames share.
 *
 * The caller's thread plans a job and chooses its palette. Workers then draw its strips, reading
 * the job and writing only to their own strip and to the canvas. The caller's thread writes it. */
#ifndef LZG_ENCODE_JOB_H
#define LZG_ENCODE_JOB_H

#include "base/buffer.h"
#include "base/pool.h"
#include "color/nearest.h"
#include "encode/canvas.h"
#include "encode/settings.h"
#include "encode/timeline.h"
#include "gif/format.h"

#include <stdatomic.h>

typedef struct lzg_frame_palette {
    lzg_color_set colors;
    uint32_t transparent; /* the symbol, or NO_SYMBOL; it hides any colour of that index */
    uint32_t solid_count; /* the first colours are the source's own, not approximations */
    bool is_global;
} lzg_frame_palette;

/* One worker's memory, made when it is first needed. */
typedef struct lzg_workspace {
    lzg_buffer search;
    lzg_parser parser;
    lzg_buffer rows;
} lzg_workspace;

typedef struct lzg_shared {
    lzgif_resources resources;
    lzg_settings settings;
    lzg_color_space space;
    lzg_canvas canvas;
    lzg_color_set global;  /* fixed once the first job is planned */
    uint32_t global_slots; /* its size in the file */
    lzg_workspace *workspaces;
    atomic_bool is_abandoned;
} lzg_shared;

/* Rows of a frame that begin with an empty dictionary. */
typedef struct lzg_strip {
    lzg_task task;
    struct lzg_job *job;
    lzgif_rect rect;
    lzg_buffer codes; /* of uint16_t */
    bool has_failed;  /* for want of memory */
} lzg_strip;

typedef struct lzg_job {
    struct lzg_job *next;
    lzg_shared *shared;
    lzg_picture *before; /* the canvas as it would be if every frame had been exact */
    lzg_shot shot;
    lzg_shot future[MAX_LOOKAHEAD];
    size_t future_count;
    uint64_t usual_delay; /* against which a shot counts as long */
    lzgif_rect rect;
    lzgif_disposal disposal;
    bool is_first;
    bool is_lossy;
    bool follows_disposal; /* so `before` is not simply the previous picture */
    lzg_frame_palette palette;
    uint32_t min_code_size; /* of the strips' codes */
    lzg_color_table table;  /* lossy only, as are the turns */
    uint32_t *turns;
    lzg_strip *strips;
    size_t strip_count;
} lzg_job;

/* Readies a planned job for the workers, and makes it lossy if its colours do not fit. False if
 * out of memory. */
bool lzg_job_prepare(lzg_job *job);
void lzg_job_free(lzg_job *job);

static inline void set_global_palette(lzg_shared *shared, const lzg_color_set *colors,
                                      uint32_t symbols) {
    shared->global = *colors;
    shared->global_slots = 1U << palette_bits(symbols);
}

static inline bool is_still(const lzg_job *job) {
    return job->is_first && job->future_count == 0;
}

/* The symbol that draws exactly this pixel, or NO_SYMBOL. */
static inline uint32_t symbol_of(const lzg_frame_palette *palette, uint32_t pixel) {
    const uint32_t index = color_set_find(&palette->colors, pixel);
    return index == palette->transparent ? NO_SYMBOL : index;
}

static inline uint32_t symbol_count(const lzg_frame_palette *palette) {
    const bool has_transparent = palette->transparent != NO_SYMBOL;
    return max_u32(palette->colors.count, has_transparent ? palette->transparent + 1 : 1);
}

#endif
