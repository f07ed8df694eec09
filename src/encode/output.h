/* The far end of the pipeline: jobs are waited for, shown to the mender, and written in order. */
#ifndef LZG_ENCODE_OUTPUT_H
#define LZG_ENCODE_OUTPUT_H

#include "encode/state.h"

/* Calls the caller's callback, and returns LZGIF_ERROR_CANCELLED once that has said to stop. */
lzgif_status lzg_report_progress(lzgif_encoder *encoder);

/* Finishes the jobs whose results the next lossy frame needs. The newest is not written. */
lzgif_status lzg_finish_due_jobs(lzgif_encoder *encoder);

/* Writes jobs until there is room for one that is sure to follow. It may change the quality. */
lzgif_status lzg_make_room_for_job(lzgif_encoder *encoder);

/* Writes all jobs, and up to the trailer. */
lzgif_status lzg_finish_file(lzgif_encoder *encoder);

#endif
