/* Reading a whole file. It is here that a file could claim memory, so the library's default limits
 * hold here. */
#include "image_reader.h"

#include <stdlib.h>

#define MOST_HELD (LZGIF_DEFAULT_MAX_PIXELS * LZGIF_MEMORY_PER_PIXEL)

static bool read_raster(GifFileType *gif, const SavedImage *image) {
    const GifImageDesc *place = &image->ImageDesc;
    if (!place->Interlace) {
        return read_pixels(gif, image->RasterBits, (int64_t)place->Width * place->Height, true);
    }
    for (int n = 0; n < place->Height; n++) {
        if (!read_pixels(gif, stored_row(image, n), place->Width, true)) {
            return false;
        }
    }
    return true;
}

/* giflib refuses an empty image, and names no error. */
static bool slurp_image(GifFileType *gif, uint64_t *held) {
    if (DGifGetImageDesc(gif) != GIF_OK) {
        return false;
    }
    SavedImage *image = &gif->SavedImages[gif->ImageCount - 1];
    const size_t area = as_size(gif->Image.Width) * as_size(gif->Image.Height);
    if (area == 0) {
        return false;
    }
    if (area > LZGIF_DEFAULT_MAX_PIXELS || (*held += area) > MOST_HELD) {
        return fail(gif, D_GIF_ERR_DATA_TOO_BIG);
    }
    /* Some clients show what there is of a damaged image. */
    image->RasterBits = calloc(area, 1);
    if (image->RasterBits == NULL || !read_raster(gif, image)) {
        return image->RasterBits == NULL && fail(gif, D_GIF_ERR_NOT_ENOUGH_MEM);
    }
    image->ExtensionBlocks = gif->ExtensionBlocks;
    image->ExtensionBlockCount = gif->ExtensionBlockCount;
    gif->ExtensionBlocks = NULL;
    gif->ExtensionBlockCount = 0;
    return true;
}

static bool slurp_extension(GifFileType *gif) {
    int label = 0;
    GifByteType *block = NULL;
    uint64_t size = 0;
    bool is_read = DGifGetExtension(gif, &label, &block) == GIF_OK;
    for (; is_read && block != NULL; label = CONTINUE_EXT_FUNC_CODE) {
        if ((size += block[0]) > LZGIF_DEFAULT_MAX_METADATA_BYTES) {
            return fail(gif, D_GIF_ERR_DATA_TOO_BIG);
        }
        if (GifAddExtensionBlock(&gif->ExtensionBlockCount, &gif->ExtensionBlocks, label, block[0],
                                 block + 1) != GIF_OK) {
            return fail(gif, D_GIF_ERR_NOT_ENOUGH_MEM);
        }
        is_read = DGifGetExtensionNext(gif, &block) == GIF_OK;
    }
    return is_read;
}

int DGifSlurp(GifFileType *GifFile) {
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    uint64_t held = 0;
    GifFile->ExtensionBlocks = NULL;
    GifFile->ExtensionBlockCount = 0;
    while (DGifGetRecordType(GifFile, &type) == GIF_OK) {
        if (type == TERMINATE_RECORD_TYPE) {
            return GifFile->ImageCount > 0 || fail(GifFile, D_GIF_ERR_NO_IMAG_DSCR);
        }
        if (!(type == IMAGE_DESC_RECORD_TYPE ? slurp_image(GifFile, &held)
                                             : slurp_extension(GifFile))) {
            break;
        }
    }
    return GIF_ERROR;
}
