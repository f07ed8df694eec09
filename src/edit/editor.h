/* The chain of stages, for the library's own use:
 *
 *   source, selection, trimming, frame rate, shape | store | layers, final delay
 */
#ifndef LZG_EDIT_EDITOR_H
#define LZG_EDIT_EDITOR_H

#include "edit/layers.h"
#include "edit/selection.h"
#include "edit/shape.h"
#include "edit/source.h"
#include "edit/store.h"
#include "edit/timing.h"

/* A stream whose next frame can be looked at. */
typedef struct lzg_peeker {
    lzg_frames source;
    lzg_edit_frame next;
    bool has_next;
} lzg_peeker;

/* It starts zeroed, and must not move once it is open. */
typedef struct lzg_editor {
    lzgif_source source;
    lzg_edit_settings settings;
    lzg_source_reader reader;
    lzg_selector selector;
    lzg_trimmer trimmer;
    lzg_resampler resampler;
    lzg_shaper shaper;
    lzg_peeker shaped;
    lzg_store store;
    lzg_layers layers;
    lzg_final_delay ending;
    lzg_peeker edited;
    bool is_complete;
    bool is_held;     /* the store is in the chain */
    bool has_started; /* a frame has been taken since the chain was last built */
} lzg_editor;

/* Checks the arguments, and builds the chain as far as `shaped`. */
lzgif_status lzg_editor_open(lzg_editor *editor, const lzgif_source *source,
                             const lzgif_edits *edits, const lzgif_resources *resources);

/* Builds the rest. The store is in it if `holds`, or if an edit needs it. */
void lzg_editor_complete(lzg_editor *editor, bool holds);

/* Sets the peeker's `next`, unless it has one. */
lzgif_status lzg_peek(lzg_peeker *peeker);

/* The edited frames from their start. To be asked for again, they must be held or be a GIF's. */
lzg_frames lzg_editor_play(lzg_editor *editor);

void lzg_editor_close(lzg_editor *editor);

#endif
