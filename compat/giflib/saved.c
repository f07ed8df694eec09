/* Saved images and their extension blocks. Clients free and reallocate their parts, so each is a
 * block of malloc's. */
#include "file.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { CONTROL_SIZE = 4, DISPOSAL_SHIFT = 2, DISPOSAL_MASK = 7, USER_INPUT = 2, TRANSPARENT = 1 };

/* Zeros, if `bytes` is null. */
static GifByteType *copy_of(const void *bytes, size_t size) {
    GifByteType *copy = calloc(size > 0 ? size : 1, 1);
    return copy != NULL && bytes != NULL ? memcpy(copy, bytes, size) : copy;
}

int GifAddExtensionBlock(int *ExtensionBlock_Count, ExtensionBlock **ExtensionBlocks, int Function,
                         unsigned int Len, unsigned char ExtData[]) {
    const size_t count = *ExtensionBlocks != NULL ? as_size(*ExtensionBlock_Count) : 0;
    if (Len > INT_MAX || count >= INT_MAX / sizeof(ExtensionBlock)) {
        return GIF_ERROR;
    }
    GifByteType *bytes = copy_of(ExtData, Len);
    ExtensionBlock *blocks =
        bytes != NULL ? realloc(*ExtensionBlocks, (count + 1) * sizeof *blocks) : NULL;
    if (blocks == NULL) {
        free(bytes);
        return GIF_ERROR;
    }
    blocks[count] = (ExtensionBlock){(int)Len, bytes, Function};
    *ExtensionBlocks = blocks;
    *ExtensionBlock_Count = (int)count + 1;
    return GIF_OK;
}

void GifFreeExtensions(int *ExtensionBlock_Count, ExtensionBlock **ExtensionBlocks) {
    if (*ExtensionBlocks != NULL) {
        for (int i = 0; i < *ExtensionBlock_Count; i++) {
            free((*ExtensionBlocks)[i].Bytes);
        }
        free(*ExtensionBlocks);
        *ExtensionBlocks = NULL;
        *ExtensionBlock_Count = 0;
    }
}

static void free_image(SavedImage *image) {
    GifFreeMapObject(image->ImageDesc.ColorMap);
    free(image->RasterBits);
    GifFreeExtensions(&image->ExtensionBlockCount, &image->ExtensionBlocks);
}

/* After a failure too, the copy is to be freed. */
static bool copy_image(const SavedImage *from, SavedImage *copy) {
    const ColorMapObject *map = from->ImageDesc.ColorMap;
    const size_t area = as_size(from->ImageDesc.Width) * as_size(from->ImageDesc.Height);
    copy->ImageDesc = from->ImageDesc;
    copy->ImageDesc.ColorMap = map != NULL ? GifMakeMapObject(map->ColorCount, map->Colors) : NULL;
    copy->RasterBits = from->RasterBits != NULL ? copy_of(from->RasterBits, area) : NULL;
    bool is_whole = (map == NULL || copy->ImageDesc.ColorMap != NULL) &&
                    (from->RasterBits == NULL || copy->RasterBits != NULL);
    for (int i = 0; is_whole && from->ExtensionBlocks != NULL && i < from->ExtensionBlockCount;
         i++) {
        const ExtensionBlock *block = &from->ExtensionBlocks[i];
        is_whole = GifAddExtensionBlock(&copy->ExtensionBlockCount, &copy->ExtensionBlocks,
                                        block->Function, as_size(block->ByteCount) & UINT_MAX,
                                        block->Bytes);
    }
    return is_whole;
}

/* The original may be one of the file's own, so it is copied before those move. */
SavedImage *GifMakeSavedImage(GifFileType *GifFile, const SavedImage *CopyFrom) {
    const size_t count = GifFile->SavedImages != NULL ? as_size(GifFile->ImageCount) : 0;
    SavedImage made = {0};
    SavedImage *images = NULL;
    if (count >= INT_MAX / sizeof made || (CopyFrom != NULL && !copy_image(CopyFrom, &made)) ||
        (images = realloc(GifFile->SavedImages, (count + 1) * sizeof made)) == NULL) {
        free_image(&made);
        return NULL;
    }
    images[count] = made;
    GifFile->SavedImages = images;
    GifFile->ImageCount = (int)count + 1;
    return &images[count];
}

void GifFreeSavedImages(GifFileType *GifFile) {
    if (GifFile != NULL && GifFile->SavedImages != NULL) {
        for (int i = 0; i < GifFile->ImageCount; i++) {
            free_image(&GifFile->SavedImages[i]);
        }
        free(GifFile->SavedImages);
        GifFile->SavedImages = NULL;
    }
}

int DGifExtensionToGCB(const size_t GifExtensionLength, const GifByteType *GifExtension,
                       GraphicsControlBlock *GCB) {
    if (GifExtensionLength != CONTROL_SIZE) {
        return GIF_ERROR;
    }
    const GifByteType flags = GifExtension[0];
    *GCB = (GraphicsControlBlock){
        .DisposalMode = flags >> DISPOSAL_SHIFT & DISPOSAL_MASK,
        .UserInputFlag = (flags & USER_INPUT) != 0,
        .DelayTime = GifExtension[1] | GifExtension[2] << 8,
        .TransparentColor = (flags & TRANSPARENT) != 0 ? GifExtension[3] : NO_TRANSPARENT_COLOR};
    return GIF_OK;
}

size_t EGifGCBToExtension(const GraphicsControlBlock *GCB, GifByteType *GifExtension) {
    GifExtension[0] = low_byte((GCB->DisposalMode & DISPOSAL_MASK) << DISPOSAL_SHIFT |
                               (GCB->UserInputFlag ? USER_INPUT : 0) |
                               (GCB->TransparentColor != NO_TRANSPARENT_COLOR ? TRANSPARENT : 0));
    GifExtension[1] = low_byte(GCB->DelayTime);
    GifExtension[2] = low_byte(GCB->DelayTime >> 8);
    GifExtension[3] = low_byte(GCB->TransparentColor);
    return CONTROL_SIZE;
}

static ExtensionBlock *control_block_of(const SavedImage *image) {
    for (int i = 0; i < image->ExtensionBlockCount; i++) {
        if (image->ExtensionBlocks[i].Function == GRAPHICS_EXT_FUNC_CODE) {
            return &image->ExtensionBlocks[i];
        }
    }
    return NULL;
}

int DGifSavedExtensionToGCB(GifFileType *GifFile, int ImageIndex, GraphicsControlBlock *GCB) {
    if (ImageIndex < 0 || ImageIndex >= GifFile->ImageCount) {
        return GIF_ERROR;
    }
    const ExtensionBlock *block = control_block_of(&GifFile->SavedImages[ImageIndex]);
    *GCB = (GraphicsControlBlock){.TransparentColor = NO_TRANSPARENT_COLOR};
    return block != NULL && DGifExtensionToGCB(as_size(block->ByteCount), block->Bytes, GCB);
}

/* A malformed block may have less room than the fields take. */
int EGifGCBToSavedExtension(const GraphicsControlBlock *GCB, GifFileType *GifFile, int ImageIndex) {
    if (ImageIndex < 0 || ImageIndex >= GifFile->ImageCount) {
        return GIF_ERROR;
    }
    SavedImage *image = &GifFile->SavedImages[ImageIndex];
    const ExtensionBlock *block = control_block_of(image);
    GifByteType fields[CONTROL_SIZE];
    EGifGCBToExtension(GCB, fields);
    if (block == NULL) {
        return GifAddExtensionBlock(&image->ExtensionBlockCount, &image->ExtensionBlocks,
                                    GRAPHICS_EXT_FUNC_CODE, CONTROL_SIZE, fields);
    }
    memcpy(block->Bytes, fields, smaller(as_size(block->ByteCount), CONTROL_SIZE));
    return GIF_OK;
}
