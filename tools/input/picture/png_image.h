/* One PNG image of any colour type and depth, through libpng. */
#ifndef TOOLS_INPUT_PICTURE_PNG_IMAGE_H
#define TOOLS_INPUT_PICTURE_PNG_IMAGE_H

#include "input/picture/raster.h"

typedef struct png_file {
    byte_list bytes;
    bool was_cut; /* and has been given an end */
} png_file;

/* Messages begin with `name`. With null for `tags` it reads the pixels alone, as RASTER_RGBA and
 * without warnings. */
bool decode_png(const png_file *file, const char *name, const source_context *context,
                raster *stored, raster_tags *tags);

/* Adds the tags that libpng does not read, or only before the pixels: cICP and eXIf. */
void read_png_tags(const png_file *file, raster_tags *tags);

/* For when all pixels have been read. False after an error. */
bool check_png_end(const png_file *file, const char *name, source_context *context);

#endif
