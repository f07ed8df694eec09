#include "file.h"

#include <stdlib.h>

/* Both in one allocation. */
typedef struct whole_file {
    GifFileType gif;
    file_state state;
} whole_file;

bool is_readable(GifFileType *gif) {
    return !state_of(gif)->is_for_writing || fail(gif, D_GIF_ERR_NOT_READABLE);
}

bool is_writable(GifFileType *gif) {
    return state_of(gif)->is_for_writing || fail(gif, E_GIF_ERR_NOT_WRITEABLE);
}

GifFileType *new_file(file_state state, void *user_data) {
    whole_file *made = calloc(1, sizeof *made);
    if (made == NULL) {
        if (state.stream != NULL) {
            fclose(state.stream);
        }
        return NULL;
    }
    made->state = state;
    made->gif.Private = &made->state;
    made->gif.UserData = user_data;
    return &made->gif;
}

bool delete_file(GifFileType *gif) {
    FILE *stream = state_of(gif)->stream;
    GifFreeMapObject(gif->Image.ColorMap);
    GifFreeMapObject(gif->SColorMap);
    free(gif);
    return stream == NULL || fclose(stream) == 0;
}

bool read_bytes(GifFileType *gif, GifByteType *bytes, int size) {
    const file_state *state = state_of(gif);
    const bool is_whole = state->read != NULL
                              ? state->read(gif, bytes, size) == size
                              : fread(bytes, 1, as_size(size), state->stream) == as_size(size);
    return is_whole || fail(gif, D_GIF_ERR_READ_FAILED);
}

bool read_sub_block(GifFileType *gif, GifByteType **block) {
    GifByteType *own = state_of(gif)->block;
    if (!read_bytes(gif, own, 1)) {
        return false;
    }
    *block = own[0] > 0 ? own : NULL;
    return own[0] == 0 || read_bytes(gif, own + 1, own[0]);
}

GifByteType *stored_row(const SavedImage *image, int n) {
    const GifImageDesc *place = &image->ImageDesc;
    const lzgif_image shape = {.rect.height = as_size(place->Height) & UINT32_MAX,
                               .interlaced = place->Interlace};
    return image->RasterBits +
           lzgif_stored_row(&shape, as_size(n) & UINT32_MAX) * as_size(place->Width);
}

/* Programs print these, and scripts look for them, so they are giflib's own. */
const char *GifErrorString(int ErrorCode) {
    static const struct {
        int code;
        const char *text;
    } ERRORS[] = {
        {E_GIF_ERR_OPEN_FAILED, "Failed to open given file"},
        {E_GIF_ERR_WRITE_FAILED, "Failed to write to given file"},
        {E_GIF_ERR_HAS_SCRN_DSCR, "Screen descriptor has already been set"},
        {E_GIF_ERR_HAS_IMAG_DSCR, "Image descriptor is still active"},
        {E_GIF_ERR_NO_COLOR_MAP, "Neither global nor local color map"},
        {E_GIF_ERR_DATA_TOO_BIG, "Number of pixels bigger than width * height"},
        {E_GIF_ERR_NOT_ENOUGH_MEM, "Failed to allocate required memory"},
        {E_GIF_ERR_DISK_IS_FULL, "Write failed (disk full?)"},
        {E_GIF_ERR_CLOSE_FAILED, "Failed to close given file"},
        {E_GIF_ERR_NOT_WRITEABLE, "Given file was not opened for write"},
        {D_GIF_ERR_OPEN_FAILED, "Failed to open given file"},
        {D_GIF_ERR_READ_FAILED, "Failed to read from given file"},
        {D_GIF_ERR_NOT_GIF_FILE, "Data is not in GIF format"},
        {D_GIF_ERR_NO_SCRN_DSCR, "No screen descriptor detected"},
        {D_GIF_ERR_NO_IMAG_DSCR, "No Image Descriptor detected"},
        {D_GIF_ERR_NO_COLOR_MAP, "Neither global nor local color map"},
        {D_GIF_ERR_WRONG_RECORD, "Wrong record type detected"},
        {D_GIF_ERR_DATA_TOO_BIG, "Number of pixels bigger than width * height"},
        {D_GIF_ERR_NOT_ENOUGH_MEM, "Failed to allocate required memory"},
        {D_GIF_ERR_CLOSE_FAILED, "Failed to close given file"},
        {D_GIF_ERR_NOT_READABLE, "Given file was not opened for read"},
        {D_GIF_ERR_IMAGE_DEFECT, "Image is defective, decoding aborted"},
        {D_GIF_ERR_EOF_TOO_SOON, "Image EOF detected before image complete"},
    };
    for (size_t i = 0; i < sizeof ERRORS / sizeof *ERRORS; i++) {
        if (ERRORS[i].code == ErrorCode) {
            return ERRORS[i].text;
        }
    }
    return NULL;
}
