/* Warnings about edits that do what was typed, but seldom what was meant. */
#ifndef TOOLS_EDIT_ADVICE_H
#define TOOLS_EDIT_ADVICE_H

#include "edit/options.h"
#include "input/frames.h"

/* Whether the edits enlarge a picture of that size by whole numbers, along one side or both. */
bool enlarges_wholly(const lzgif_edits *edits, uint32_t width, uint32_t height);

/* Whether the two below could have anything to say. */
bool may_blur(const edit_options *options);

/* Both warn if the first frame is pixel art that a smooth filter is about to blur. */
void warn_of_blur(const edit_options *options, const frame *first);
void warn_of_blur_in_gif(const edit_options *options, const lzgif_resources *resources,
                         const char *name, const byte_list *gif);

#endif
