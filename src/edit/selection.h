/* Keeps and drops frames by their numbers. */
#ifndef LZG_EDIT_SELECTION_H
#define LZG_EDIT_SELECTION_H

#include "edit/settings.h"

/* It is asked about rising numbers. */
typedef struct lzg_frame_set {
    lzg_buffer ranges; /* by their starts */
    size_t started;    /* ranges */
    uint64_t reach;    /* one past the highest number in those */
    uint64_t needed;   /* frames, for every number that it names to be there */
    bool has_last;     /* alone, and not as a range's end */
    bool has_open_end;
} lzg_frame_set;

typedef struct lzg_selector {
    lzg_frames source;
    lzgif_failure *failure;
    lzg_frame_set kept;
    lzg_frame_set dropped;
    lzg_last_marker marker;
    uint64_t count; /* of the source's frames so far */
    uint64_t left_out_us;
    bool has_yielded;
    bool lacks_memory;
} lzg_selector;

lzg_frames lzg_select(lzg_selector *stage, lzg_frames source, const lzg_edit_settings *settings);

void lzg_selector_free(lzg_selector *stage);

#endif
