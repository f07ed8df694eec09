/* Holds all frames, to play them in another order, or more than once. */
#ifndef LZG_EDIT_STORE_H
#define LZG_EDIT_STORE_H

#include "edit/settings.h"

typedef struct lzg_store {
    lzg_frames source;
    const lzg_edit_settings *settings;
    const lzgif_source *callbacks;
    lzg_buffer entries;
    lzg_buffer pixels; /* of the frame that was loaded last */
    uint64_t stored_bytes;
    lzg_size largest; /* of each side */
    size_t played;
    bool is_full;
} lzg_store;

void lzg_store_open(lzg_store *store, lzg_frames source, const lzg_edit_settings *settings,
                    const lzgif_source *callbacks);

/* From the start. It reads all of the source before it yields a frame. */
lzg_frames lzg_play_store(lzg_store *store);

/* How many frames it yields, once it is full. */
size_t lzg_store_length(const lzg_store *store);

void lzg_store_free(lzg_store *store);

#endif
