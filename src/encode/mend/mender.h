/* Closes the loop: it keeps the screen as a decoder shows it, and has places at rest drawn again if
 * they are visibly wrong there. Times are in hundredths of a second. */
#ifndef LZG_ENCODE_MEND_MENDER_H
#define LZG_ENCODE_MEND_MENDER_H

#include "color/space.h"
#include "encode/frame.h"

/* A frame is on the mender's screen once this much time has passed since it began. Younger frames
 * can be drawn at once by several threads, and there is time for two tries in half a second. */
enum { MEND_LAG = 20 };

typedef struct lzg_mender lzg_mender;

typedef struct lzg_mend_task {
    lzg_picture *source;
    const lzg_picture *next; /* the source just after, which is this one if it stays */
    lzg_cell_map *map;       /* the lookahead's */
    uint64_t now;
    int32_t bound; /* of the error in a smooth place, in LAB_UNITs */
    /* As the frame will have them. Mending replaces either, with its reference. */
    lzg_picture *before;
    lzg_picture *target;
} lzg_mend_task;

/* `shown` is the canvas so far, which is exact. The space outlives the mender. Null if out of
 * memory. */
lzg_mender *lzg_mender_create(lzg_picture *shown, const lzg_color_space *space,
                              bool has_limited_colors);

/* Puts a lossy frame on the screen, from the symbols of its rectangle. */
void lzg_mender_show(lzg_mender *mender, lzgif_rect rect, const uint8_t *symbols,
                     const lzg_frame_palette *palette);

/* For each wrong cell, `before` gets what the screen shows and `target` gets the source, so that
 * the cell is a change like any other. False if out of memory. */
bool lzg_mend(lzg_mender *mender, lzg_mend_task *task);

/* Whether anything on the screen has yet to be checked. */
bool lzg_mender_has_work(const lzg_mender *mender);

/* For tests. */
const lzg_picture *lzg_mender_screen(const lzg_mender *mender);

/* `mender` may be null. */
void lzg_mender_destroy(lzg_mender *mender);

#endif
