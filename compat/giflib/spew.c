/* Writing a whole file. */
#include "file.h"

static bool spew_extensions(GifFileType *gif, const ExtensionBlock *blocks, int count) {
    bool is_written = true;
    for (int i = 0; is_written && blocks != NULL && i < count; i++) {
        const bool opens = blocks[i].Function != CONTINUE_EXT_FUNC_CODE;
        const bool closes = i + 1 == count || blocks[i + 1].Function != CONTINUE_EXT_FUNC_CODE;
        is_written = (!opens || EGifPutExtensionLeader(gif, blocks[i].Function)) &&
                     EGifPutExtensionBlock(gif, blocks[i].ByteCount, blocks[i].Bytes) &&
                     (!closes || EGifPutExtensionTrailer(gif));
    }
    return is_written;
}

static bool spew_image(GifFileType *gif, const SavedImage *image) {
    const GifImageDesc *place = &image->ImageDesc;
    bool is_written = spew_extensions(gif, image->ExtensionBlocks, image->ExtensionBlockCount) &&
                      EGifPutImageDesc(gif, place->Left, place->Top, place->Width, place->Height,
                                       place->Interlace, place->ColorMap);
    for (int n = 0; is_written && n < place->Height; n++) {
        is_written = EGifPutLine(gif, stored_row(image, n), place->Width);
    }
    return is_written;
}

/* An image without pixels has been deleted by the caller. Success closes the file. */
int EGifSpew(GifFileType *GifFile) {
    bool is_written =
        EGifPutScreenDesc(GifFile, GifFile->SWidth, GifFile->SHeight, GifFile->SColorResolution,
                          GifFile->SBackGroundColor, GifFile->SColorMap);
    for (int i = 0; is_written && i < GifFile->ImageCount; i++) {
        const SavedImage *image = &GifFile->SavedImages[i];
        is_written = image->RasterBits == NULL || spew_image(GifFile, image);
    }
    return is_written &&
           spew_extensions(GifFile, GifFile->ExtensionBlocks, GifFile->ExtensionBlockCount) &&
           EGifCloseFile(GifFile, NULL);
}
