/* The decoder gives all that a sub-block holds. What the caller has not asked for yet is kept, and
 * the next sub-block is read only once that is used up, which is when giflib would read it. */
#include "image_reader.h"

#include "garbled.h"

#include <stdlib.h>
#include <string.h>

/* In bytes of codes. With that much at a time, the decoder stays in its fast loop. */
enum { READ_AHEAD = 8192 };

typedef struct image_reader {
    code_data data;
    code_cursor cursor; /* for DGifGetLZCodes */
    lzgif_stream *decoder;
    lzgif_status status;
    size_t fed;
    garbler *garbler;
    uint64_t decoded;  /* pixels */
    uint64_t repeated; /* of those, that the garbler is still to pass */
    uint64_t area;
    GifPixelType *line;
    size_t wanted;
    lzgif_memory surplus;
    size_t surplus_taken;
} image_reader;

void forget_image(GifFileType *gif) {
    image_reader *reader = state_of(gif)->reader;
    if (reader != NULL) {
        lzgif_stream_destroy(reader->decoder);
        lzgif_memory_free(&reader->data.bytes);
        lzgif_memory_free(&reader->surplus);
        free(reader->garbler);
        free(reader);
        state_of(gif)->reader = NULL;
    }
}

/* Returns how many of them the line has taken. */
static size_t fill_line(image_reader *reader, const uint8_t *pixels, size_t count) {
    const size_t taken = smaller(count, reader->wanted);
    if (taken > 0) {
        memcpy(reader->line, pixels, taken);
        reader->line += taken;
        reader->wanted -= taken;
    }
    return taken;
}

/* It stops the decoder at the image's end, since codes may go on for ever. */
static bool take_pixels(void *context, const uint8_t *pixels, size_t count) {
    image_reader *reader = context;
    const uint64_t room = reader->area - reader->decoded;
    count = room < count ? room & SIZE_MAX : count;
    reader->decoded += count;
    const size_t taken = fill_line(reader, pixels, count);
    return lzgif_memory_write(&reader->surplus, pixels + taken, count - taken) &&
           reader->decoded < reader->area;
}

static image_reader *reader_of(GifFileType *gif) {
    file_state *state = state_of(gif);
    if (state->reader == NULL && (state->reader = calloc(1, sizeof *state->reader)) != NULL) {
        image_reader *reader = state->reader;
        const lzgif_lzw_options options = {.struct_size = sizeof options,
                                           .min_code_size = low_byte(state->code_size)};
        reader->area = (uint64_t)as_size(gif->Image.Width) * as_size(gif->Image.Height);
        reader->status = state->code_size > 0 ? lzgif_lzw_decoder_create(&options, take_pixels,
                                                                         reader, &reader->decoder)
                                              : LZGIF_ERROR_BAD_CODE;
    }
    return state->reader;
}

static bool decode_more(GifFileType *gif, image_reader *reader, bool reads_ahead) {
    const lzgif_memory *bytes = &reader->data.bytes;
    while (bytes->size - reader->fed < (reads_ahead ? READ_AHEAD : 1) &&
           fetch_codes(gif, &reader->data)) {
    }
    if (bytes->size == reader->fed) {
        return fail(gif, reader->data.error);
    }
    reader->status =
        lzgif_stream_feed(reader->decoder, bytes->bytes + reader->fed, bytes->size - reader->fed);
    reader->fed = bytes->size;
    return true;
}

static bool garble_more(GifFileType *gif, image_reader *reader) {
    if (reader->garbler == NULL) {
        reader->garbler = calloc(1, sizeof *reader->garbler);
        reader->repeated = reader->decoded;
    }
    size_t length = 0;
    if (reader->garbler == NULL || !garble_next(gif, &reader->data, reader->garbler, &length)) {
        return reader->garbler == NULL && fail(gif, D_GIF_ERR_NOT_ENOUGH_MEM);
    }
    if (reader->repeated > 0) {
        reader->repeated -= length;
    } else if (!take_pixels(reader, reader->garbler->string + MAX_CODES - length, length)) {
        reader->status = LZGIF_ERROR_WRITE;
    }
    return true;
}

static bool decode_line(GifFileType *gif, image_reader *reader, bool reads_ahead) {
    lzgif_memory *surplus = &reader->surplus;
    if (surplus->size > 0) {
        reader->surplus_taken += fill_line(reader, surplus->bytes + reader->surplus_taken,
                                           surplus->size - reader->surplus_taken);
    }
    if (reader->surplus_taken == surplus->size) {
        reader->surplus_taken = surplus->size = 0;
    }
    bool goes_on = true;
    while (goes_on && reader->wanted > 0) {
        if (reader->status == LZGIF_OK) {
            goes_on = decode_more(gif, reader, reads_ahead);
        } else if (reader->status == LZGIF_ERROR_BAD_CODE) {
            goes_on = garble_more(gif, reader);
        } else {
            goes_on = fail(gif, reader->status == LZGIF_FINISHED ? D_GIF_ERR_EOF_TOO_SOON
                                                                 : D_GIF_ERR_NOT_ENOUGH_MEM);
        }
    }
    return goes_on;
}

/* Reads on to the closing zero, unless reading ahead has got there. */
static bool skip_codes(GifFileType *gif, const image_reader *reader) {
    GifByteType *block = state_of(gif)->block;
    if (reader->data.error != 0) {
        return reader->data.error == D_GIF_ERR_IMAGE_DEFECT || fail(gif, reader->data.error);
    }
    while (block != NULL) {
        if (DGifGetCodeNext(gif, &block) != GIF_OK) {
            return false;
        }
    }
    return true;
}

bool read_pixels(GifFileType *gif, GifPixelType *line, int64_t count, bool reads_ahead) {
    file_state *state = state_of(gif);
    if (!is_readable(gif)) {
        return false;
    }
    if (count < 0 || (state->pixels_left -= count) < 0) {
        return fail(gif, D_GIF_ERR_DATA_TOO_BIG);
    }
    image_reader *reader = reader_of(gif);
    if (reader == NULL) {
        return fail(gif, D_GIF_ERR_NOT_ENOUGH_MEM);
    }
    reader->line = line;
    reader->wanted = as_size(count);
    return decode_line(gif, reader, reads_ahead) &&
           (state->pixels_left > 0 || skip_codes(gif, reader));
}

int DGifGetLine(GifFileType *GifFile, GifPixelType *GifLine, int GifLineLen) {
    return read_pixels(GifFile, GifLine, GifLineLen != 0 ? GifLineLen : GifFile->Image.Width,
                       false);
}

/* The pixel is passed by value, so this can only skip one. */
int DGifGetPixel(GifFileType *GifFile, GifPixelType GifPixel) {
    return read_pixels(GifFile, &GifPixel, 1, false);
}

int DGifGetCodeNext(GifFileType *GifFile, GifByteType **GifCodeBlock) {
    if (!read_sub_block(GifFile, GifCodeBlock)) {
        return GIF_ERROR;
    }
    state_of(GifFile)->pixels_left *= *GifCodeBlock != NULL;
    return GIF_OK;
}

int DGifGetCode(GifFileType *GifFile, int *GifCodeSize, GifByteType **GifCodeBlock) {
    if (!is_readable(GifFile)) {
        return GIF_ERROR;
    }
    *GifCodeSize = state_of(GifFile)->code_size;
    return DGifGetCodeNext(GifFile, GifCodeBlock);
}

int DGifGetLZCodes(GifFileType *GifFile, int *GifCode) {
    uint32_t code = 0;
    if (!is_readable(GifFile)) {
        return GIF_ERROR;
    }
    image_reader *reader = reader_of(GifFile);
    if (reader == NULL || !take_code(GifFile, &reader->data, &reader->cursor, &code)) {
        return reader == NULL && fail(GifFile, D_GIF_ERR_NOT_ENOUGH_MEM);
    }
    const bool is_end = code == clear_code_of(GifFile) + 1;
    *GifCode = is_end ? -1 : (int)code;
    return !is_end || skip_codes(GifFile, reader);
}
