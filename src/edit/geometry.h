/* The part of a picture that the edits take, and the size that they give it. */
#ifndef LZG_EDIT_GEOMETRY_H
#define LZG_EDIT_GEOMETRY_H

#include "edit/settings.h"

lzgif_status lzg_plan_geometry(const lzg_edit_settings *settings, lzg_size size,
                               lzgif_geometry *geometry);

/* The size with its sides swapped, if the edits turn it so. */
lzg_size lzg_turned_size(const lzgif_edits *edits, lzg_size size);

/* That width, with the height that keeps the shape. */
lzg_size lzg_size_at_width(lzg_size size, uint32_t width);

#endif
