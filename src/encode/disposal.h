/* Chooses how a frame makes way for the next, by what that costs over several frames. */
#ifndef LZG_ENCODE_DISPOSAL_H
#define LZG_ENCODE_DISPOSAL_H

#include "encode/frame.h"

typedef enum lzg_move {
    MOVE_COVER,   /* keep the frame, or clear all of it if something vanishes */
    MOVE_RESTORE, /* put back what was under it */
    MOVE_SPLIT,   /* keep it, and give part of its time to an empty frame that clears */
    MOVES
} lzg_move;

typedef struct lzg_disposal_task {
    lzg_picture *before;
    const lzg_source_frame *frames; /* this one, then those to come */
    size_t count;
    bool is_first;
    bool is_lossy;
    bool may_split;
} lzg_disposal_task;

/* False if out of memory. */
bool lzg_choose_move(const lzg_disposal_task *task, lzg_move *move);

#endif
