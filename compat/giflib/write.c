/* Writing by records. A callback gets the very pieces that giflib gives it: the fields one by one,
 * and codes a whole sub-block at a time. An image is all written by its last pixel. */
#include "file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEAST_CODE_SIZE = 2, MOST_CODE_SIZE = 8 };

static bool write_bytes(GifFileType *gif, const void *bytes, int size) {
    const file_state *state = state_of(gif);
    const bool is_whole = state->write != NULL
                              ? state->write(gif, bytes, size) == size
                              : fwrite(bytes, 1, as_size(size), state->stream) == as_size(size);
    return is_whole || fail(gif, E_GIF_ERR_WRITE_FAILED);
}

static bool write_byte(GifFileType *gif, int value) {
    const GifByteType byte = low_byte(value);
    return write_bytes(gif, &byte, 1);
}

static bool write_word(GifFileType *gif, int value) {
    const GifByteType bytes[] = {low_byte(value), low_byte(value >> 8)};
    return write_bytes(gif, bytes, sizeof bytes);
}

static bool write_color_map(GifFileType *gif, const ColorMapObject *map) {
    bool is_written = true;
    for (int i = 0; is_written && map != NULL && i < map->ColorCount; i++) {
        is_written = write_bytes(gif, &map->Colors[i], sizeof *map->Colors);
    }
    return is_written;
}

static GifFileType *open_for_writing(file_state state, void *user_data, int *error) {
    state.is_for_writing = true;
    GifFileType *gif = new_file(state, user_data);
    if (gif == NULL) {
        report(error, E_GIF_ERR_NOT_ENOUGH_MEM);
    }
    return gif;
}

GifFileType *EGifOpen(void *userPtr, OutputFunc writeFunc, int *Error) {
    return open_for_writing((file_state){.write = writeFunc}, userPtr, Error);
}

GifFileType *EGifOpenFileHandle(const int GifFileHandle, int *Error) {
    FILE *stream = fdopen(GifFileHandle, "wb");
    if (stream == NULL) {
        report(Error, E_GIF_ERR_OPEN_FAILED);
        return NULL;
    }
    return open_for_writing((file_state){.stream = stream}, NULL, Error);
}

GifFileType *EGifOpenFileName(const char *GifFileName, const bool GifTestExistence, int *Error) {
    const int flags = O_WRONLY | O_CREAT | (GifTestExistence ? O_EXCL : O_TRUNC);
    return EGifOpenFileHandle(open(GifFileName, flags, S_IRUSR | S_IWUSR), Error);
}

static bool has_gif89_block(const ExtensionBlock *blocks, int count) {
    for (int i = 0; i < count; i++) {
        const int label = blocks[i].Function;
        if (label == COMMENT_EXT_FUNC_CODE || label == GRAPHICS_EXT_FUNC_CODE ||
            label == PLAINTEXT_EXT_FUNC_CODE || label == APPLICATION_EXT_FUNC_CODE) {
            return true;
        }
    }
    return false;
}

const char *EGifGetGifVersion(GifFileType *GifFile) {
    file_state *state = state_of(GifFile);
    for (int i = 0; i < GifFile->ImageCount; i++) {
        const SavedImage *image = &GifFile->SavedImages[i];
        state->is_gif89 |= has_gif89_block(image->ExtensionBlocks, image->ExtensionBlockCount);
    }
    state->is_gif89 |= has_gif89_block(GifFile->ExtensionBlocks, GifFile->ExtensionBlockCount);
    return state->is_gif89 ? GIF89_STAMP : GIF87_STAMP;
}

void EGifSetGifVersion(GifFileType *GifFile, const bool gif89) {
    state_of(GifFile)->is_gif89 = gif89;
}

/* The map that the file had may be the caller's, so it is not freed. */
static bool keep_color_map(GifFileType *gif, const ColorMapObject *map, ColorMapObject **copy) {
    *copy = map != NULL ? GifMakeMapObject(map->ColorCount, map->Colors) : NULL;
    return map == NULL || *copy != NULL || fail(gif, E_GIF_ERR_NOT_ENOUGH_MEM);
}

int EGifPutScreenDesc(GifFileType *GifFile, const int GifWidth, const int GifHeight,
                      const int GifColorRes, const int GifBackGround,
                      const ColorMapObject *GifColorMap) {
    const ColorMapObject *map = GifColorMap;
    if (state_of(GifFile)->has_screen) {
        return fail(GifFile, E_GIF_ERR_HAS_SCRN_DSCR);
    }
    if (!is_writable(GifFile) || !keep_color_map(GifFile, map, &GifFile->SColorMap) ||
        !write_bytes(GifFile, EGifGetGifVersion(GifFile), GIF_STAMP_LEN)) {
        return GIF_ERROR;
    }
    GifFile->SWidth = GifWidth;
    GifFile->SHeight = GifHeight;
    GifFile->SColorResolution = GifColorRes;
    GifFile->SBackGroundColor = GifBackGround;
    const int map_flags =
        map != NULL ? FLAG_PALETTE | (map->BitsPerPixel - 1) | (map->SortFlag ? FLAG_SORTED : 0)
                    : MASK_PALETTE_BITS;
    const GifByteType rest[] = {low_byte(map_flags | low_byte(GifColorRes - 1) << RESOLUTION_SHIFT),
                                low_byte(GifBackGround), GifFile->AspectByte};
    state_of(GifFile)->has_screen = true;
    return write_word(GifFile, GifWidth) && write_word(GifFile, GifHeight) &&
           write_bytes(GifFile, rest, sizeof rest) && write_color_map(GifFile, map);
}

static bool flush_sub_block(GifFileType *gif) {
    GifByteType *block = state_of(gif)->block;
    const bool is_written = block[0] == 0 || write_bytes(gif, block, 1 + block[0]);
    block[0] = 0;
    return is_written;
}

static bool take_codes(void *context, const uint8_t *bytes, size_t size) {
    GifByteType *block = state_of(context)->block;
    for (size_t done = 0; done < size;) {
        const size_t taken = smaller(size - done, MAX_SUB_BLOCK - block[0]);
        memcpy(block + 1 + block[0], bytes + done, taken);
        block[0] = (block[0] + taken) & UINT8_MAX;
        done += taken;
        if (block[0] == MAX_SUB_BLOCK && !flush_sub_block(context)) {
            return false;
        }
    }
    return true;
}

static bool succeeds(GifFileType *gif, lzgif_status status) {
    return status == LZGIF_OK || fail(gif, status == LZGIF_ERROR_WRITE ? E_GIF_ERR_DISK_IS_FULL
                                                                       : E_GIF_ERR_NOT_ENOUGH_MEM);
}

/* An image that was left unfinished keeps the pixels that it has. */
static bool end_image(GifFileType *gif) {
    file_state *state = state_of(gif);
    const bool is_ended =
        state->encoder == NULL || (succeeds(gif, lzgif_stream_finish(state->encoder)) &&
                                   flush_sub_block(gif) && write_byte(gif, 0));
    lzgif_stream_destroy(state->encoder);
    state->encoder = NULL;
    state->block[0] = 0;
    return is_ended;
}

static bool start_codes(GifFileType *gif, const ColorMapObject *map) {
    file_state *state = state_of(gif);
    if (map == NULL) {
        return fail(gif, E_GIF_ERR_NO_COLOR_MAP);
    }
    const int bits = map->BitsPerPixel < MOST_CODE_SIZE ? map->BitsPerPixel : MOST_CODE_SIZE;
    state->code_size = bits > LEAST_CODE_SIZE ? bits : LEAST_CODE_SIZE;
    state->pixels_left = (int64_t)gif->Image.Width * gif->Image.Height;
    return write_byte(gif, state->code_size);
}

int EGifPutImageDesc(GifFileType *GifFile, const int GifLeft, const int GifTop, const int GifWidth,
                     const int GifHeight, const bool GifInterlace,
                     const ColorMapObject *GifColorMap) {
    const ColorMapObject *map = GifColorMap;
    ColorMapObject *kept = GifFile->Image.ColorMap;
    if (!is_writable(GifFile) || !end_image(GifFile)) {
        return GIF_ERROR;
    }
    GifFile->Image = (GifImageDesc){GifLeft, GifTop, GifWidth, GifHeight, GifInterlace, kept};
    if (map != kept) {
        GifFreeMapObject(kept);
        if (!keep_color_map(GifFile, map, &GifFile->Image.ColorMap)) {
            return GIF_ERROR;
        }
    }
    const int flags = (map != NULL ? FLAG_PALETTE | (map->BitsPerPixel - 1) : 0) |
                      (GifInterlace ? FLAG_INTERLACED : 0);
    return write_byte(GifFile, BLOCK_IMAGE) && write_word(GifFile, GifLeft) &&
           write_word(GifFile, GifTop) && write_word(GifFile, GifWidth) &&
           write_word(GifFile, GifHeight) && write_byte(GifFile, flags) &&
           write_color_map(GifFile, map) &&
           start_codes(GifFile, map != NULL ? map : GifFile->SColorMap);
}

/* As in giflib, the bits that the palette has no use for are cleared in the caller's own line. */
int EGifPutLine(GifFileType *GifFile, GifPixelType *GifLine, int GifLineLen) {
    file_state *state = state_of(GifFile);
    const int count = GifLineLen != 0 ? GifLineLen : GifFile->Image.Width;
    if (!is_writable(GifFile)) {
        return GIF_ERROR;
    }
    if (count < 0 || count > state->pixels_left) {
        return fail(GifFile, E_GIF_ERR_DATA_TOO_BIG);
    }
    state->pixels_left -= count;
    const GifPixelType mask = low_byte((1 << state->code_size) - 1);
    for (int i = 0; mask != UINT8_MAX && i < count; i++) {
        GifLine[i] &= mask;
    }
    const lzgif_lzw_options options = {.struct_size = sizeof options,
                                       .min_code_size = low_byte(state->code_size),
                                       .clear_when_full = true};
    return (state->encoder != NULL ||
            succeeds(GifFile,
                     lzgif_lzw_encoder_create(&options, take_codes, GifFile, &state->encoder))) &&
           succeeds(GifFile, lzgif_stream_feed(state->encoder, GifLine, as_size(count))) &&
           (state->pixels_left > 0 || end_image(GifFile));
}

int EGifPutPixel(GifFileType *GifFile, const GifPixelType GifPixel) {
    GifPixelType pixel = GifPixel;
    return EGifPutLine(GifFile, &pixel, 1);
}

int EGifPutCodeNext(GifFileType *GifFile, const GifByteType *GifCodeBlock) {
    if (GifCodeBlock != NULL) {
        return write_bytes(GifFile, GifCodeBlock, 1 + GifCodeBlock[0]);
    }
    state_of(GifFile)->pixels_left = 0;
    return write_byte(GifFile, 0);
}

/* The code size has been written with the descriptor. */
int EGifPutCode(GifFileType *GifFile, int GifCodeSize, const GifByteType *GifCodeBlock) {
    (void)GifCodeSize;
    return is_writable(GifFile) && EGifPutCodeNext(GifFile, GifCodeBlock);
}

int EGifPutExtensionLeader(GifFileType *GifFile, const int GifExtCode) {
    const GifByteType leader[] = {BLOCK_EXTENSION, low_byte(GifExtCode)};
    return is_writable(GifFile) && write_bytes(GifFile, leader, sizeof leader);
}

int EGifPutExtensionBlock(GifFileType *GifFile, const int GifExtLen, const void *GifExtension) {
    return is_writable(GifFile) && write_byte(GifFile, GifExtLen) &&
           write_bytes(GifFile, GifExtension, GifExtLen);
}

int EGifPutExtensionTrailer(GifFileType *GifFile) {
    return is_writable(GifFile) && write_byte(GifFile, 0);
}

/* A label of 0 goes on with the extension before. */
int EGifPutExtension(GifFileType *GifFile, const int GifExtCode, const int GifExtLen,
                     const void *GifExtension) {
    const GifByteType leader[] = {BLOCK_EXTENSION, low_byte(GifExtCode), low_byte(GifExtLen)};
    return is_writable(GifFile) &&
           (GifExtCode != CONTINUE_EXT_FUNC_CODE ? write_bytes(GifFile, leader, sizeof leader)
                                                 : write_byte(GifFile, GifExtLen)) &&
           write_bytes(GifFile, GifExtension, GifExtLen) && write_byte(GifFile, 0);
}

int EGifPutComment(GifFileType *GifFile, const char *GifComment) {
    const size_t size = strlen(GifComment);
    if (size <= MAX_SUB_BLOCK) {
        const uint8_t length = size & UINT8_MAX;
        return EGifPutExtension(GifFile, COMMENT_EXT_FUNC_CODE, length, GifComment);
    }
    bool is_written = EGifPutExtensionLeader(GifFile, COMMENT_EXT_FUNC_CODE);
    for (size_t done = 0; is_written && done < size; done += MAX_SUB_BLOCK) {
        const GifByteType taken = smaller(size - done, MAX_SUB_BLOCK) & UINT8_MAX;
        is_written = EGifPutExtensionBlock(GifFile, taken, GifComment + done);
    }
    return is_written && EGifPutExtensionTrailer(GifFile);
}

/* The saved images stay the caller's. */
int EGifCloseFile(GifFileType *GifFile, int *ErrorCode) {
    if (GifFile == NULL || GifFile->Private == NULL) {
        return GIF_ERROR;
    }
    const bool is_written =
        is_writable(GifFile) && end_image(GifFile) && write_byte(GifFile, BLOCK_TRAILER);
    const int error = is_written ? E_GIF_ERR_CLOSE_FAILED : GifFile->Error;
    const bool is_done = delete_file(GifFile) && is_written;
    report(ErrorCode, is_done ? E_GIF_SUCCEEDED : error);
    return is_done;
}
