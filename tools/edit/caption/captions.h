/* --text and --subtitles, as something that the library's edits draw. */
#ifndef TOOLS_EDIT_CAPTION_CAPTIONS_H
#define TOOLS_EDIT_CAPTION_CAPTIONS_H

#include "edit/caption/typesetter.h"
#include "support/memory.h"

typedef struct captions {
    const char *text;
    const char *subtitles; /* a path */
    uint32_t place;
    text_style style;

    /* What prepare_captions adds. */
    typesetter *setter;
    char *text_markup;
    byte_list cues;
    byte_list cuts_us;
    char *shown[TEXT_BOTTOM]; /* the blocks that the typesetter has */
    lzgif_rect area;          /* for which it has them */
} captions;

static inline bool has_captions(const captions *words) {
    return words->text != NULL || words->subtitles != NULL;
}

/* The edits then point into the captions, and are for one thread at a time. False after a report.
 * The captions have to be freed in either case. */
bool prepare_captions(captions *words, lzgif_edits *edits);

void free_captions(captions *words);

#endif
