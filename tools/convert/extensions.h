/* Comments and other extensions, that are to be added to a GIF. */
#ifndef TOOLS_CONVERT_EXTENSIONS_H
#define TOOLS_CONVERT_EXTENSIONS_H

#include "lzgif/reader.h"
#include "support/memory.h"

/* It starts zeroed, and its owner frees the bytes. */
typedef struct extension_list {
    byte_list stored; /* each lzgif_extension, then its data */
} extension_list;

/* Its context is the list. */
lzgif_extension_fn keep_extension;

lzgif_extension comment_of(const char *text);

/* Moves the offset, which starts at 0, past the extension. False at the end. */
bool next_extension(const extension_list *list, size_t *offset, lzgif_extension *extension);

#endif
