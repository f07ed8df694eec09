/* One conversion or one run of the editor, with its options by name. Both packages are built on it,
 * so that they take the same options and give the same bytes. Times are in milliseconds. */
#ifndef BINDINGS_COMMON_JOB_H
#define BINDINGS_COMMON_JOB_H

#include "lzgif/lzgif.h"

/* The options that are not one number, each of which has a copy of its data. */
enum { KEPT, DROPPED, DELAYS, PALETTE, OVERLAY, BACKGROUND, MATTE, COMMENT, OWNED_COUNT };

/* It must not move. */
typedef struct job {
    lzgif_failure failure;
    lzgif_resources resources;
    lzgif_encoder_options encoding;
    lzgif_edits edits;
    lzgif_convert_options options;
    lzgif_picture overlay;
    lzgif_extension comment;
    void *owned[OWNED_COUNT];

    lzgif_source source; /* its owner sets the GIF, or leaves it null to add frames */
    lzgif_picture next;  /* with no pixels once the library has taken it */
    bool has_ended;
    double time; /* of the frames that have been added */
    lzgif_converter *converter;
    lzgif_editor *editor;
    lzgif_convert_result result;
} job;

void job_init(job *work, lzgif_progress_fn *on_progress, void *context);
void job_free(job *work);

/* A value that is out of range is refused here, or else when the job starts. */
lzgif_status job_set_number(job *work, const char *name, double value);

/* Text has a zero after its `size`. `delay` is doubles, and `overlay` is RGBA of the size that
 * `overlay_width` and `overlay_height` have set. */
lzgif_status job_set_data(job *work, const char *name, const void *data, size_t size);

lzgif_status job_start_converting(job *work, lzgif_write_fn *write, void *write_context);

/* The pixels are needed only during the call. A duration of 0 is the default. */
lzgif_status job_add(job *work, lzgif_picture picture, double duration);

/* Writes the rest of the GIF, and fills in `result`. */
lzgif_status job_finish(job *work);

lzgif_status job_start_editing(job *work);

/* What is wrong with the source GIF so far, or null. */
const char *job_damage(const job *work);

/* The packages' name for the option that has been refused, or null. */
const char *job_refused_option(const job *work);

/* The code and the text of the result's nth warning; null past the last. */
const char *job_warning(const job *work, uint32_t number, bool wants_code);

#endif
