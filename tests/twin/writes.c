#include "twin/log.h"

#include <stdlib.h>

static GifFileType *open_like(const GifFileType *source, channel *to) {
    GifFileType *file = EGifOpen(to, write_channel, NULL);
    file->SWidth = source->SWidth;
    file->SHeight = source->SHeight;
    file->SColorResolution = source->SColorResolution;
    file->SBackGroundColor = source->SBackGroundColor;
    file->AspectByte = source->AspectByte;
    return file;
}

static bool put_screen(GifFileType *file, const GifFileType *source) {
    return EGifPutScreenDesc(file, source->SWidth, source->SHeight, source->SColorResolution,
                             source->SBackGroundColor, source->SColorMap);
}

static bool put_place(GifFileType *file, const GifImageDesc *place) {
    return EGifPutImageDesc(file, place->Left, place->Top, place->Width, place->Height,
                            place->Interlace, place->ColorMap);
}

/* The file borrows all that it writes. Returns its error. */
static int spew(const GifFileType *source, channel *to) {
    GifFileType *file = open_like(source, to);
    file->SColorMap = source->SColorMap;
    file->ImageCount = source->ImageCount;
    file->SavedImages = source->SavedImages;
    file->ExtensionBlockCount = source->ExtensionBlockCount;
    file->ExtensionBlocks = source->ExtensionBlocks;
    if (EGifSpew(file) == GIF_OK) {
        return E_GIF_SUCCEEDED;
    }
    const int error = file->Error;
    EGifCloseFile(file, NULL);
    return error;
}

/* From the descriptor on, each call has to be a whole sub-block, and the last the closing zero. */
static bool put_pixels(GifFileType *file, const SavedImage *image, write_style style) {
    channel *to = file->UserData;
    byte_array *log = to->calls;
    byte_array calls = {0};
    size_t offset = to->output->size;
    const size_t step = style == WRITE_BY_LINE ? giflib_unsigned(image->ImageDesc.Width) : 1;
    bool is_written = true;
    to->calls = &calls;
    for (size_t i = 0; is_written && i < area_of(&image->ImageDesc); i += step) {
        is_written = style == WRITE_BY_LINE ? EGifPutLine(file, image->RasterBits + i, 0)
                                            : EGifPutPixel(file, image->RasterBits[i]);
    }
    int size = 0;
    for (size_t i = 0; i < calls.size; i += sizeof size, offset += giflib_unsigned(size)) {
        memcpy(&size, calls.bytes + i, sizeof size);
        is_written &= size == 1 + to->output->bytes[offset];
    }
    to->calls = log;
    bytes_free(&calls);
    return is_written && size == 1;
}

void client_writes(const byte_array *gif, write_style style, byte_array *copy, byte_array *log) {
    channel from = {.input.array = gif};
    channel to = {.output = copy, .calls = style == WRITE_BY_SPEW ? NULL : log};
    GifFileType *source = DGifOpen(&from, read_channel, NULL);
    const bool is_read = source != NULL && DGifSlurp(source) == GIF_OK;
    if (is_read && style == WRITE_BY_SPEW) {
        const int error = spew(source, &to);
        NOTE(log, error);
    } else if (is_read) {
        GifFileType *file = open_like(source, &to);
        bool is_written = noted(log, file, put_screen(file, source));
        for (int i = 0; is_written && i < source->ImageCount; i++) {
            const SavedImage *image = &source->SavedImages[i];
            is_written = noted(log, file, put_place(file, &image->ImageDesc)) &&
                         noted(log, file, put_pixels(file, image, style));
        }
        noted(log, file, is_written && EGifPutPixel(file, 0));
        EGifCloseFile(file, NULL);
    }
    DGifCloseFile(source, NULL);
}

static bool copy_record(GifFileType *source, GifRecordType type, GifFileType *file) {
    int number = 0;
    GifByteType *block = NULL;
    if (type == IMAGE_DESC_RECORD_TYPE) {
        bool goes_on = DGifGetImageDesc(source) && put_place(file, &source->Image) &&
                       DGifGetCode(source, &number, &block) && EGifPutCode(file, number, block);
        while (goes_on && block != NULL) {
            goes_on = DGifGetCodeNext(source, &block) && EGifPutCodeNext(file, block);
        }
        return goes_on;
    }
    bool goes_on =
        DGifGetExtension(source, &number, &block) && EGifPutExtensionLeader(file, number);
    while (goes_on && block != NULL) {
        goes_on = EGifPutExtensionBlock(file, block[0], block + 1) &&
                  DGifGetExtensionNext(source, &block);
    }
    return goes_on && EGifPutExtensionTrailer(file);
}

void client_copies(const byte_array *gif, byte_array *log) {
    static const size_t COMMENT_SIZES[] = {0, 5, 255, 256, 510, 600};
    channel from = {.input.array = gif};
    channel to = {.output = log, .calls = log};
    GifFileType *source = DGifOpen(&from, read_channel, NULL);
    if (source == NULL) {
        return;
    }
    GifFileType *file = open_like(source, &to);
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    EGifSetGifVersion(file, gif->size % 2 == 0);
    put_screen(file, source);
    while (DGifGetRecordType(source, &type) && type != TERMINATE_RECORD_TYPE &&
           noted(log, file, copy_record(source, type, file))) {
    }
    char comment[601] = {0};
    for (size_t i = 0; i < sizeof COMMENT_SIZES / sizeof *COMMENT_SIZES; i++) {
        noted(log, file, EGifPutComment(file, memset(comment, 'c', COMMENT_SIZES[i])));
    }
    noted(log, file, EGifPutExtension(file, CONTINUE_EXT_FUNC_CODE, 2, "ab"));
    EGifCloseFile(file, NULL);
    DGifCloseFile(source, NULL);
}

void client_spews(const void *slurped, byte_array *copy) {
    copy->size = 0;
    if (spew(slurped, &(channel){.output = copy}) != E_GIF_SUCCEEDED) {
        abort();
    }
}
