/* Which symbols each pixel of an exact frame may take, and which of two it should prefer. */
#ifndef LZG_ENCODE_CHOICES_H
#define LZG_ENCODE_CHOICES_H

#include "encode/job.h"

/* Makes the parser's task for the job's rectangle, in the workspace. False if out of memory. */
bool lzg_list_choices(const lzg_job *job, lzg_workspace *workspace, lzg_parse_task *task);

/* The same for any rectangle, with no choice dropped or weighed. */
bool lzg_list_all_choices(const lzg_job *job, lzgif_rect rect, lzg_workspace *workspace,
                          lzg_parse_task *task);

#endif
