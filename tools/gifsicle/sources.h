/* The GIFs that inputs come to, each with its outline and its picks. */
#ifndef TOOLS_GIFSICLE_SOURCES_H
#define TOOLS_GIFSICLE_SOURCES_H

#include "gifsicle/outline.h"
#include "gifsicle/picks.h"
#include "input/source.h"

typedef struct gif_source {
    const named_input *input;
    const char *name; /* for messages */
    char *path;       /* the input's, or that of a copy which is held to the program's end */
    outline gif;
    byte_list picks;
} gif_source;

/* Adds the input's GIF to a list of sources; with --multifile, each of its GIFs. All three return
 * false after a report. */
bool open_sources(const named_input *input, bool is_batch, const lzgif_resources *resources,
                  byte_list *sources);

bool read_whole_gif(const char *path, byte_list *bytes);

/* From now on these bytes, which have the same frames and no extensions, are the source's. */
bool take_copy(gif_source *source, const byte_list *bytes, const lzgif_resources *resources);

void free_sources(byte_list *sources);

#endif
