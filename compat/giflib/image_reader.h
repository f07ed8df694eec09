/* An image's pixels, through the library's LZW decoder. */
#ifndef COMPAT_GIFLIB_IMAGE_READER_H
#define COMPAT_GIFLIB_IMAGE_READER_H

#include "file.h"

/* As DGifGetLine. A caller that will read all of the image may let it read ahead. */
bool read_pixels(GifFileType *gif, GifPixelType *line, int64_t count, bool reads_ahead);

void forget_image(GifFileType *gif);

#endif
