/* Compares what a decoder shows with the source, and finds the places that are visibly wrong. */
#ifndef LZG_ENCODE_MEND_AUDIT_H
#define LZG_ENCODE_MEND_AUDIT_H

#include "color/nearest.h"
#include "encode/lookahead/cells.h"

/* A window is a square of a cell's size at any position. Those that start in a tile lie in its
 * patch: the tile, and the cells to its right and below it. A set of a patch's cells has a bit for
 * each, row by row. */
enum { PATCH_CELLS = TILE_SIDE / CELL_SIDE + 1 };

typedef struct lzg_audit {
    const lzg_color_space *space;
    const lzg_picture *source;
    const lzg_picture *screen;
    int32_t bound; /* the promise for a smooth window, in LAB_UNITs */

    /* If the colours are limited, a window may be wrong by twice as much more as the nearest is. If
       not, the table is empty. */
    lzg_nearest_fn *nearest;
    lzg_color_table table;
    uint32_t pixels[MAX_COLORS]; /* of the table */
} lzg_audit;

typedef struct lzg_patch {
    lzgif_rect tile;
    uint32_t ready;   /* the cells that can be judged */
    uint32_t redrawn; /* those that have changed since the first frame */
    uint32_t mended;  /* those that this frame mends, which are taken to come out right */
    bool is_new;      /* some ready cell has not been judged as it is now shown */
} lzg_patch;

typedef struct lzg_verdict {
    uint32_t faults; /* the cells that a wrong window touches */
    int32_t slack;   /* by how many LAB_UNITs every window is right */
} lzg_verdict;

/* It looks at the windows that lie wholly in ready or mended cells and have no transparent pixel.
 */
lzg_verdict lzg_audit_patch(const lzg_audit *audit, lzg_patch patch);

bool lzg_is_one_color(const lzg_picture *picture, lzgif_rect rect);

#endif
