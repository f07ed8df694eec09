/* Reading by records. A callback is asked for the very pieces that giflib asks for, since clients
 * count on where their stream stands between calls. */
#include "file.h"
#include "image_reader.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CODE_SIZE = 8 };

static bool read_word(GifFileType *gif, GifWord *word) {
    GifByteType bytes[2];
    if (!read_bytes(gif, bytes, sizeof bytes)) {
        return false;
    }
    *word = bytes[0] | bytes[1] << 8;
    return true;
}

/* Replaces *map by the one that the flags announce, or by null. */
static bool read_color_map(GifFileType *gif, GifByteType flags, ColorMapObject **map) {
    GifFreeMapObject(*map);
    *map = NULL;
    if ((flags & FLAG_PALETTE) == 0) {
        return true;
    }
    ColorMapObject *made = GifMakeMapObject(2 << (flags & MASK_PALETTE_BITS), NULL);
    if (made == NULL) {
        return fail(gif, D_GIF_ERR_NOT_ENOUGH_MEM);
    }
    for (int i = 0; i < made->ColorCount; i++) {
        if (!read_bytes(gif, (GifByteType *)&made->Colors[i], sizeof *made->Colors)) {
            GifFreeMapObject(made);
            return false;
        }
    }
    *map = made;
    return true;
}

int DGifGetScreenDesc(GifFileType *GifFile) {
    GifByteType rest[3];
    if (!is_readable(GifFile) || !read_word(GifFile, &GifFile->SWidth) ||
        !read_word(GifFile, &GifFile->SHeight) || !read_bytes(GifFile, rest, sizeof rest)) {
        return GIF_ERROR;
    }
    GifFile->SColorResolution = 1 + (rest[0] >> RESOLUTION_SHIFT & MASK_PALETTE_BITS);
    GifFile->SBackGroundColor = rest[1];
    GifFile->AspectByte = rest[2];
    if (!read_color_map(GifFile, rest[0], &GifFile->SColorMap)) {
        return GIF_ERROR;
    }
    if (GifFile->SColorMap != NULL) {
        GifFile->SColorMap->SortFlag = (rest[0] & FLAG_SORTED) != 0;
    }
    return GIF_OK;
}

static int read_header(GifFileType *gif) {
    GifByteType signature[GIF_STAMP_LEN];
    if (!read_bytes(gif, signature, sizeof signature)) {
        return D_GIF_ERR_READ_FAILED;
    }
    if (memcmp(signature, GIF_STAMP, GIF_VERSION_POS) != 0) {
        return D_GIF_ERR_NOT_GIF_FILE;
    }
    state_of(gif)->is_gif89 = signature[GIF_VERSION_POS + 1] == '9';
    return DGifGetScreenDesc(gif) == GIF_OK ? D_GIF_SUCCEEDED : D_GIF_ERR_NO_SCRN_DSCR;
}

static GifFileType *open_for_reading(file_state state, void *user_data, int *error) {
    GifFileType *gif = new_file(state, user_data);
    const int outcome = gif != NULL ? read_header(gif) : D_GIF_ERR_NOT_ENOUGH_MEM;
    if (outcome == D_GIF_SUCCEEDED) {
        return gif;
    }
    report(error, outcome);
    if (gif != NULL) {
        delete_file(gif);
    }
    return NULL;
}

GifFileType *DGifOpen(void *userPtr, InputFunc readFunc, int *Error) {
    return open_for_reading((file_state){.read = readFunc}, userPtr, Error);
}

GifFileType *DGifOpenFileHandle(int GifFileHandle, int *Error) {
    FILE *stream = fdopen(GifFileHandle, "rb");
    if (stream == NULL) {
        close(GifFileHandle);
        report(Error, D_GIF_ERR_OPEN_FAILED);
        return NULL;
    }
    return open_for_reading((file_state){.stream = stream}, NULL, Error);
}

GifFileType *DGifOpenFileName(const char *GifFileName, int *Error) {
    return DGifOpenFileHandle(open(GifFileName, O_RDONLY), Error);
}

int DGifCloseFile(GifFileType *GifFile, int *ErrorCode) {
    if (GifFile == NULL || GifFile->Private == NULL) {
        return GIF_ERROR;
    }
    const bool is_for_writing = state_of(GifFile)->is_for_writing;
    GifFreeSavedImages(GifFile);
    GifFreeExtensions(&GifFile->ExtensionBlockCount, &GifFile->ExtensionBlocks);
    forget_image(GifFile);
    lzgif_stream_destroy(state_of(GifFile)->encoder);
    const bool is_closed = delete_file(GifFile);
    report(ErrorCode, is_for_writing ? D_GIF_ERR_NOT_READABLE
                      : is_closed    ? D_GIF_SUCCEEDED
                                     : D_GIF_ERR_CLOSE_FAILED);
    return is_closed && !is_for_writing;
}

const char *DGifGetGifVersion(GifFileType *GifFile) {
    return state_of(GifFile)->is_gif89 ? GIF89_STAMP : GIF87_STAMP;
}

int DGifGetRecordType(GifFileType *GifFile, GifRecordType *GifType) {
    GifByteType type = 0;
    if (!is_readable(GifFile) || !read_bytes(GifFile, &type, 1)) {
        return GIF_ERROR;
    }
    *GifType = type == BLOCK_IMAGE       ? IMAGE_DESC_RECORD_TYPE
               : type == BLOCK_EXTENSION ? EXTENSION_RECORD_TYPE
               : type == BLOCK_TRAILER   ? TERMINATE_RECORD_TYPE
                                         : UNDEFINED_RECORD_TYPE;
    return *GifType != UNDEFINED_RECORD_TYPE || fail(GifFile, D_GIF_ERR_WRONG_RECORD);
}

int DGifGetImageHeader(GifFileType *GifFile) {
    GifImageDesc *image = &GifFile->Image;
    file_state *state = state_of(GifFile);
    GifByteType flags = 0;
    GifByteType code_size = 0;
    if (!is_readable(GifFile) || !read_word(GifFile, &image->Left) ||
        !read_word(GifFile, &image->Top) || !read_word(GifFile, &image->Width) ||
        !read_word(GifFile, &image->Height) || !read_bytes(GifFile, &flags, 1)) {
        return GIF_ERROR;
    }
    image->Interlace = (flags & FLAG_INTERLACED) != 0;
    if (!read_color_map(GifFile, flags, &image->ColorMap) || !read_bytes(GifFile, &code_size, 1)) {
        return GIF_ERROR;
    }
    if (code_size > MOST_CODE_SIZE) {
        return fail(GifFile, D_GIF_ERR_READ_FAILED);
    }
    forget_image(GifFile);
    state->code_size = code_size;
    state->pixels_left = (int64_t)image->Width * image->Height;
    return GIF_OK;
}

int DGifGetImageDesc(GifFileType *GifFile) {
    if (DGifGetImageHeader(GifFile) != GIF_OK) {
        return GIF_ERROR;
    }
    if (as_size(GifFile->ImageCount) >= LZGIF_DEFAULT_MAX_FRAMES) {
        return fail(GifFile, D_GIF_ERR_DATA_TOO_BIG);
    }
    const SavedImage described = {.ImageDesc = GifFile->Image};
    return GifMakeSavedImage(GifFile, &described) != NULL ||
           fail(GifFile, D_GIF_ERR_NOT_ENOUGH_MEM);
}

int DGifGetExtensionNext(GifFileType *GifFile, GifByteType **GifExtension) {
    return read_sub_block(GifFile, GifExtension);
}

int DGifGetExtension(GifFileType *GifFile, int *GifExtCode, GifByteType **GifExtension) {
    GifByteType label = 0;
    if (!is_readable(GifFile) || !read_bytes(GifFile, &label, 1)) {
        return GIF_ERROR;
    }
    *GifExtCode = label;
    return read_sub_block(GifFile, GifExtension);
}
