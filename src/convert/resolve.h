/* Finds out what the edits really do to frames that came from a GIF, by playing them. */
#ifndef LZG_CONVERT_RESOLVE_H
#define LZG_CONVERT_RESOLVE_H

#include "edit/editor.h"
#include "encode/settings.h"

typedef struct lzg_resolution {
    bool keeps_pictures;     /* they are the source GIF's own, one for one */
    bool keeps_times;        /* and so are their times */
    lzg_buffer durations_us; /* if it keeps the pictures */
    uint64_t frames;         /* or 0 if it has not played them all */
    lzg_color_set global;    /* unless they are mixed: the palette that the most can share */
} lzg_resolution;

/* The editor has peeked at its first frame. If that is mixed, the rest are played only for the
 * sake of the editor's measures. The caller frees the durations. */
lzgif_status lzg_resolve_gif_edits(lzg_editor *editor, const lzg_settings *settings,
                                   lzg_resolution *resolution);

#endif
