#include "twin/log.h"

enum { LONGEST_LINE = 1 << 16, ODD_LENGTH = 37 };

static bool note_chain(byte_array *log, GifFileType *gif, GifByteType *block,
                       int (*get_next)(GifFileType *, GifByteType **)) {
    while (block != NULL) {
        bytes_append(log, block, 1U + block[0]);
        if (!noted(log, gif, get_next(gif, &block))) {
            return false;
        }
    }
    return true;
}

static bool read_blocks(byte_array *log, GifFileType *gif) {
    int code_size = -1;
    GifByteType *block = NULL;
    const bool is_read = noted(log, gif, DGifGetCode(gif, &code_size, &block));
    NOTE(log, code_size);
    return is_read && note_chain(log, gif, block, DGifGetCodeNext);
}

static bool read_codes(byte_array *log, GifFileType *gif) {
    for (int code = 0; code >= 0;) {
        if (!noted(log, gif, DGifGetLZCodes(gif, &code))) {
            return false;
        }
        NOTE(log, code);
    }
    return true;
}

static bool read_line(byte_array *log, GifFileType *gif, int length) {
    static GifPixelType line[LONGEST_LINE];
    const bool is_read = noted(log, gif, DGifGetLine(gif, line, length));
    bytes_append(log, line, is_read ? giflib_unsigned(length > 0 ? length : gif->Image.Width) : 0);
    return is_read;
}

static bool read_pieces(byte_array *log, GifFileType *gif) {
    bool is_read = true;
    for (size_t left = area_of(&gif->Image); is_read && left > 0;) {
        const bool takes_line = left > ODD_LENGTH && left % 3 != 0;
        is_read =
            takes_line ? read_line(log, gif, ODD_LENGTH) : noted(log, gif, DGifGetPixel(gif, 0));
        left -= takes_line ? ODD_LENGTH : 1;
    }
    return is_read;
}

static bool read_image(byte_array *log, GifFileType *gif, read_style style) {
    NOTE(log, gif->ImageCount);
    note_place(log, &gif->Image);
    note_image(log, &gif->SavedImages[gif->ImageCount - 1]);
    if (style == READ_BY_BLOCK || (style == READ_AND_SKIP && gif->Image.Height < 2)) {
        return read_blocks(log, gif);
    }
    if (style == READ_AND_SKIP) {
        return read_line(log, gif, 0) && read_blocks(log, gif);
    }
    bool is_read = true;
    for (int y = 0; style == READ_BY_LINE && is_read && y < gif->Image.Height; y++) {
        is_read = read_line(log, gif, gif->Image.Width);
    }
    return style == READ_BY_LINE ? is_read
                                 : (style == READ_BY_CODE ? read_codes : read_pieces)(log, gif);
}

static uint64_t read_records(byte_array *log, GifFileType *gif, read_style style) {
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    uint64_t largest = 0;
    bool is_read = true;
    while (is_read && noted(log, gif, DGifGetRecordType(gif, &type)) &&
           type != TERMINATE_RECORD_TYPE) {
        int label = -1;
        GifByteType *block = NULL;
        if (type == EXTENSION_RECORD_TYPE) {
            is_read = noted(log, gif, DGifGetExtension(gif, &label, &block)) &&
                      note_chain(log, gif, block, DGifGetExtensionNext);
            largest = is_read && block == NULL ? UINT64_MAX : largest;
            NOTE(log, label);
        } else {
            is_read = noted(log, gif, DGifGetImageDesc(gif)) && read_image(log, gif, style);
            largest = area_of(&gif->Image) > largest ? area_of(&gif->Image) : largest;
        }
    }
    return largest;
}

/* After a failure, the last image is unfinished, and the stream may have been read further. */
static void read_by_slurp(byte_array *log, GifFileType *gif, channel *from) {
    byte_array calls = {0};
    from->calls = from->calls != NULL ? &calls : NULL;
    const bool is_read = noted(log, gif, DGifSlurp(gif));
    from->calls = NULL;
    NOTE(log, gif->ImageCount);
    bytes_append(log, calls.bytes, is_read ? calls.size : 0);
    for (int i = 0; i < gif->ImageCount - !is_read; i++) {
        note_image(log, &gif->SavedImages[i]);
    }
    note_blocks(log, gif->ExtensionBlocks, gif->ExtensionBlockCount);
    bytes_free(&calls);
}

static uint64_t read_file(channel from, read_style style, byte_array *log) {
    int error = 0;
    uint64_t largest = 0;
    GifFileType *file = DGifOpen(&from, read_channel, &error);
    NOTE(log, file != NULL, error);
    if (file == NULL) {
        return 0;
    }
    NOTE(log, file->SWidth, file->SHeight, file->SColorResolution, file->SBackGroundColor,
         file->AspectByte);
    note_map(log, file->SColorMap);
    if (style == READ_BY_SLURP) {
        read_by_slurp(log, file, &from);
    } else {
        largest = read_records(log, file, style);
    }
    const int result = DGifCloseFile(file, &error);
    NOTE(log, result, error);
    return largest;
}

uint64_t client_reads(const byte_array *gif, read_style style, byte_array *log) {
    return read_file((channel){.input.array = gif, .calls = log}, style, log);
}

void client_describes(const byte_array *gif, byte_array *log) {
    read_file((channel){.input.array = gif}, READ_BY_SLURP, log);
}

static int error_at_close(GifFileType *file) {
    const int error = file->Error;
    DGifCloseFile(file, NULL);
    return error;
}

int client_slurps(const byte_array *gif) {
    channel from = {.input.array = gif};
    GifFileType *file = DGifOpen(&from, read_channel, NULL);
    DGifSlurp(file);
    return error_at_close(file);
}

int client_gets_lines(const byte_array *gif) {
    static GifPixelType line[LONGEST_LINE];
    channel from = {.input.array = gif};
    GifFileType *file = DGifOpen(&from, read_channel, NULL);
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    while (file->Error == 0 && DGifGetRecordType(file, &type) && type != TERMINATE_RECORD_TYPE) {
        int label = 0;
        GifByteType *block = NULL;
        bool is_read = type == IMAGE_DESC_RECORD_TYPE ? DGifGetImageDesc(file)
                                                      : DGifGetExtension(file, &label, &block);
        for (int y = 0; is_read && type == IMAGE_DESC_RECORD_TYPE && y < file->Image.Height; y++) {
            is_read = DGifGetLine(file, line, file->Image.Width);
        }
        while (is_read && block != NULL) {
            is_read = DGifGetExtensionNext(file, &block);
        }
    }
    return error_at_close(file);
}
