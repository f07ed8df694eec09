/* The caller's edits, checked, with their fractions in fixed point. */
#ifndef LZG_EDIT_SETTINGS_H
#define LZG_EDIT_SETTINGS_H

#include "edit/stream.h"

/* 1, in the fixed point of factors. */
static const uint32_t FACTOR_UNIT = 1000000;

typedef struct lzg_edit_settings {
    lzgif_edits edits;
    const lzgif_resources *resources;
    uint64_t speed;       /* in FACTOR_UNITs, as are the next two */
    uint64_t scale;       /* or 0 */
    uint64_t crop_aspect; /* or 0 */
    uint64_t tick_ns;     /* of the frame rate, or 0 */
    bool repeats_ticks;   /* a frame that lasts several ticks comes once for each */
    bool undithers;
} lzg_edit_settings;

/* `edits` may be null. */
lzgif_status lzg_resolve_edits(lzg_edit_settings *settings, const lzgif_edits *edits,
                               const lzgif_resources *resources);

/* False if they could not change any GIF, which has no soft edge for a matte. */
bool lzg_has_edits(const lzgif_edits *edits);

/* Whether frames of different shapes may come out in different sizes. */
static inline bool has_loose_box(const lzgif_edits *edits) {
    return edits->width > 0 && edits->height > 0 &&
           (edits->fit == LZGIF_FIT_INSIDE || (edits->no_enlarge && edits->fit != LZGIF_FIT_PAD));
}

#endif
