#include "edit/store.h"

typedef struct entry {
    lzg_edit_frame frame;
    uint8_t *pixels; /* in memory, or null */
    uint64_t offset; /* in the caller's store */
} entry;

static lzgif_status hold(lzg_store *store, const lzg_edit_frame *frame) {
    const lzgif_source *callbacks = store->callbacks;
    const size_t size = frame_bytes(frame);
    entry held = {*frame, .offset = store->stored_bytes};
    if (!lzg_buffer_reserve(&store->entries, sizeof held)) {
        return LZGIF_ERROR_MEMORY;
    }
    if (callbacks->store == NULL) {
        held.pixels = lzg_allocate(store->settings->resources, size, 1);
        if (held.pixels == NULL) {
            return LZGIF_ERROR_MEMORY;
        }
        held.frame.rgba = memcpy(held.pixels, frame->rgba, size);
    } else if (!callbacks->store(callbacks->store_context, frame->rgba, size)) {
        return LZGIF_ERROR_CANCELLED;
    }
    lzg_buffer_append(&store->entries, &held, sizeof held);
    store->stored_bytes += size;
    store->largest = (lzg_size){max_u32(store->largest.width, frame->size.width),
                                max_u32(store->largest.height, frame->size.height)};
    return LZGIF_OK;
}

static lzgif_status load(lzg_store *store, const entry *held, lzg_edit_frame *frame) {
    const lzgif_source *callbacks = store->callbacks;
    *frame = held->frame;
    frame->changed = size_rect(frame->size);
    if (held->pixels != NULL) {
        return LZGIF_OK;
    }
    uint8_t *rgba = lzg_replace_pixels(frame, &store->pixels, frame->size);
    if (rgba == NULL) {
        return LZGIF_ERROR_MEMORY;
    }
    return callbacks->load(callbacks->store_context, held->offset, rgba, frame_bytes(frame))
               ? LZGIF_OK
               : LZGIF_ERROR_CANCELLED;
}

/* A bounce turns on its first and last frames without showing them twice. */
size_t lzg_store_length(const lzg_store *store) {
    const size_t count = store->entries.size / sizeof(entry);
    return store->settings->edits.bounce && count > 2 ? 2 * count - 2 : count;
}

static lzgif_status read_stored(void *state, lzg_edit_frame *frame) {
    lzg_store *store = state;
    while (!store->is_full) {
        lzgif_status status = read_frame(store->source, frame);
        store->is_full = status == LZGIF_FINISHED;
        status = status == LZGIF_OK ? hold(store, frame) : status;
        if (status != LZGIF_OK && !store->is_full) {
            return status;
        }
    }
    const entry *entries = buffer_items(&store->entries);
    const size_t count = store->entries.size / sizeof *entries;
    if (store->played == lzg_store_length(store)) {
        return LZGIF_FINISHED;
    }
    const size_t step = store->played < count ? store->played : 2 * count - 2 - store->played;
    store->played++;
    return load(store, &entries[store->settings->edits.reverse ? count - 1 - step : step], frame);
}

void lzg_store_open(lzg_store *store, lzg_frames source, const lzg_edit_settings *settings,
                    const lzgif_source *callbacks) {
    const lzg_buffer empty = {.resources = settings->resources};
    *store = (lzg_store){source, settings, callbacks, .entries = empty, .pixels = empty};
}

lzg_frames lzg_play_store(lzg_store *store) {
    store->played = 0;
    return (lzg_frames){read_stored, store};
}

void lzg_store_free(lzg_store *store) {
    const entry *entries = buffer_items(&store->entries);
    for (size_t i = 0; i < store->entries.size / sizeof *entries; i++) {
        lzg_release(store->settings->resources, entries[i].pixels);
    }
    lzg_buffer_free(&store->entries);
    lzg_buffer_free(&store->pixels);
}
