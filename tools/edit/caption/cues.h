/* Words with their times, in the markup that libass reads. */
#ifndef TOOLS_EDIT_CAPTION_CUES_H
#define TOOLS_EDIT_CAPTION_CUES_H

#include "support/memory.h"

typedef struct cue {
    uint64_t start_us;
    uint64_t end_us;
    char *markup;
} cue;

/* Markup that shows the text as it is. The caller frees it. */
char *markup_of(const char *text);

/* Adds the cues of a SubRip or a WebVTT file to a list. False after a report. */
bool read_cues(const char *path, byte_list *cues);

void free_cues(byte_list *cues);

#endif
