/* Words are laid out only when they change, so every frame of a cue gets the same pixels. */
#include "edit/caption/captions.h"

#include "edit/caption/cues.h"

#include <stdlib.h>
#include <string.h>

/* Each begins in the plain style, whatever the one before has left open. */
static void add_lines(text_builder *block, const char *markup) {
    if (markup[0] != '\0') {
        fprintf(block->stream, "%s%s", ftell(block->stream) > 0 ? "{\\r}\\N" : "", markup);
    }
}

/* Beside a text, the subtitles keep their usual place. */
static char *block_at(const captions *words, uint32_t place, uint64_t time_us) {
    const uint32_t chosen = words->place > 0 ? words->place : TEXT_BOTTOM;
    const uint32_t of_cues = words->text != NULL ? TEXT_BOTTOM : chosen;
    const cue *cues = list_items(&words->cues);
    text_builder block;
    open_text(&block);
    for (size_t i = 0; place == of_cues && i < words->cues.size / sizeof *cues; i++) {
        add_lines(&block,
                  cues[i].start_us <= time_us && time_us < cues[i].end_us ? cues[i].markup : "");
    }
    add_lines(&block, place == chosen && words->text != NULL ? words->text_markup : "");
    return close_text(&block);
}

static bool draw(void *context, uint64_t time_us, uint8_t *rgba, uint32_t width, uint32_t height) {
    captions *words = context;
    bool is_new = width != words->area.width || height != words->area.height;
    for (uint32_t i = 0; i < TEXT_BOTTOM; i++) {
        char *block = block_at(words, TEXT_TOP + i, time_us);
        is_new = is_new || strcmp(block, words->shown[i]) != 0;
        free(words->shown[i]);
        words->shown[i] = block;
    }
    if (is_new) {
        words->area = (lzgif_rect){0, 0, width, height};
        typeset(words->setter, words->shown, width, height);
    }
    print_on(words->setter, rgba);
    return true;
}

static int compare_times(const void *first, const void *second) {
    const uint64_t *a = first;
    const uint64_t *b = second;
    return (*a > *b) - (*a < *b);
}

static void cut_at_cues(captions *words, lzgif_edits *edits) {
    const cue *cues = list_items(&words->cues);
    for (size_t i = 0; i < words->cues.size / sizeof *cues; i++) {
        list_append(&words->cuts_us, &cues[i].start_us, sizeof(uint64_t));
        list_append(&words->cuts_us, &cues[i].end_us, sizeof(uint64_t));
    }
    edits->cuts_us = list_items(&words->cuts_us);
    edits->cut_count = words->cuts_us.size / sizeof(uint64_t);
    qsort(words->cuts_us.bytes, edits->cut_count, sizeof(uint64_t), compare_times);
}

bool prepare_captions(captions *words, lzgif_edits *edits) {
    if (!has_captions(words)) {
        return true;
    }
    if (words->subtitles != NULL) {
        if (!read_cues(words->subtitles, &words->cues)) {
            return false;
        }
        cut_at_cues(words, edits);
    }
    words->text_markup = words->text != NULL ? markup_of(words->text) : NULL;
    words->setter = typesetter_create(&words->style);
    edits->draw = draw;
    edits->draw_context = words;
    return words->setter != NULL;
}

void free_captions(captions *words) {
    typesetter_destroy(words->setter);
    free(words->text_markup);
    free_cues(&words->cues);
    free(words->cuts_us.bytes);
    for (size_t i = 0; i < TEXT_BOTTOM; i++) {
        free(words->shown[i]);
    }
}
