#include "edit/editor.h"

#include "base/assert.h"

struct lzgif_editor {
    lzgif_resources resources;
    lzg_account account;
    lzg_editor chain;
    lzg_frames frames;
    lzgif_picture picture;
    lzgif_status status; /* unless it is LZGIF_OK, the last word */
    uint64_t count;
};

lzgif_status lzg_peek(lzg_peeker *peeker) {
    const lzgif_status status =
        peeker->has_next ? LZGIF_OK : read_frame(peeker->source, &peeker->next);
    peeker->has_next = status == LZGIF_OK;
    return status;
}

static lzgif_status read_peeked(void *state, lzg_edit_frame *frame) {
    lzg_peeker *peeker = state;
    const lzgif_status status = lzg_peek(peeker);
    *frame = peeker->next;
    peeker->has_next = false;
    return status;
}

static void build_front(lzg_editor *editor) {
    const lzg_edit_settings *settings = &editor->settings;
    lzg_frames frames = lzg_read_source(&editor->reader, &editor->source, settings->resources);
    frames = lzg_select(&editor->selector, frames, settings);
    frames = lzg_trim(&editor->trimmer, frames, settings);
    frames = lzg_resample(&editor->resampler, frames, settings);
    editor->shaped = (lzg_peeker){.source = lzg_reshape(&editor->shaper, frames, settings)};
}

static void free_front(lzg_editor *editor) {
    lzg_source_reader_free(&editor->reader);
    lzg_selector_free(&editor->selector);
    lzg_buffer_free(&editor->resampler.marker.pixels);
    lzg_shaper_free(&editor->shaper);
}

static void build_back(lzg_editor *editor) {
    const lzg_edit_settings *settings = &editor->settings;
    lzg_frames frames = editor->is_held ? lzg_play_store(&editor->store)
                                        : (lzg_frames){read_peeked, &editor->shaped};
    frames = lzg_add_layers(&editor->layers, frames, settings, &editor->store.largest);
    editor->edited = (lzg_peeker){.source = lzg_set_ending(&editor->ending, frames, settings)};
}

static void free_back(lzg_editor *editor) {
    lzg_layers_free(&editor->layers);
    lzg_buffer_free(&editor->ending.marker.pixels);
}

lzgif_status lzg_editor_open(lzg_editor *editor, const lzgif_source *source,
                             const lzgif_edits *edits, const lzgif_resources *resources) {
    lzgif_status status = lzg_resolve_source(&editor->source, source, resources->failure);
    if (status == LZGIF_OK) {
        status = lzg_resolve_edits(&editor->settings, edits, resources);
    }
    if (status == LZGIF_OK) {
        build_front(editor);
    }
    return status;
}

/* A GIF's frames have one size, so its box is known from the first. */
void lzg_editor_complete(lzg_editor *editor, bool holds) {
    const lzgif_edits *edits = &editor->settings.edits;
    editor->is_complete = true;
    editor->is_held = holds || edits->reverse || edits->bounce ||
                      (!is_gif_source(&editor->source) && has_loose_box(edits));
    lzg_store_open(&editor->store, (lzg_frames){read_peeked, &editor->shaped}, &editor->settings,
                   &editor->source);
    build_back(editor);
}

static lzgif_status read_edited(void *state, lzg_edit_frame *frame) {
    lzg_editor *editor = state;
    editor->has_started = true;
    const lzgif_status status = read_peeked(&editor->edited, frame);
    frame->is_still = false;
    return status;
}

lzg_frames lzg_editor_play(lzg_editor *editor) {
    if (editor->has_started && !editor->is_held) {
        ASSERT(is_gif_source(&editor->source));
        free_front(editor);
        build_front(editor);
    }
    if (editor->has_started) {
        free_back(editor);
        build_back(editor);
    }
    editor->has_started = false;
    return (lzg_frames){read_edited, editor};
}

void lzg_editor_close(lzg_editor *editor) {
    free_front(editor);
    lzg_store_free(&editor->store);
    free_back(editor);
}

lzgif_status lzgif_editor_create(const lzgif_source *source, const lzgif_edits *edits,
                                 const lzgif_resources *resources, lzgif_editor **editor) {
    lzgif_resources resolved;
    lzg_account account;
    if (editor == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    *editor = NULL;
    if (!lzg_resolve_resources(&resolved, &account, resources)) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzgif_editor *made = lzg_allocate_zeroed(&resolved, 1, sizeof *made);
    if (made == NULL) {
        return lzg_conclude(&resolved, LZGIF_ERROR_MEMORY);
    }
    lzg_move_resources(&made->resources, &made->account, &resolved, &account);
    const lzgif_status status = lzg_editor_open(&made->chain, source, edits, &made->resources);
    if (status != LZGIF_OK) {
        lzgif_editor_destroy(made);
        return status;
    }
    made->chain.settings.repeats_ticks = true;
    lzg_editor_complete(&made->chain, false);
    made->frames = lzg_editor_play(&made->chain);
    *editor = made;
    return LZGIF_OK;
}

lzgif_status lzgif_editor_next(lzgif_editor *editor, const lzgif_picture **picture) {
    if (editor == NULL || picture == NULL) {
        return LZGIF_ERROR_ARGUMENT;
    }
    lzg_edit_frame frame;
    *picture = NULL;
    const lzgif_status status =
        editor->status == LZGIF_OK ? read_frame(editor->frames, &frame) : editor->status;
    if (status == LZGIF_NEED_INPUT) {
        return status;
    }
    editor->status = lzg_conclude_at(&editor->resources, status, editor->count, 0);
    if (status == LZGIF_OK) {
        editor->count++;
        editor->picture = (lzgif_picture){.struct_size = sizeof editor->picture,
                                          .pixels = frame.rgba,
                                          .duration_us = lzg_given_duration(&frame),
                                          .width = frame.size.width,
                                          .height = frame.size.height,
                                          .origin = frame.origin};
        *picture = &editor->picture;
    }
    return editor->status;
}

const lzgif_file_info *lzgif_editor_info(const lzgif_editor *editor) {
    const lzgif_reader *reader = editor != NULL ? editor->chain.reader.reader : NULL;
    return reader != NULL ? lzgif_reader_info(reader) : NULL;
}

void lzgif_editor_destroy(lzgif_editor *editor) {
    if (editor != NULL) {
        lzg_editor_close(&editor->chain);
        lzg_release(&editor->resources, editor);
    }
}
