#include "codes.h"

bool fetch_codes(GifFileType *gif, code_data *data) {
    GifByteType *block = NULL;
    const int earlier_error = gif->Error;
    if (data->error != 0) {
        return false;
    }
    if (!read_sub_block(gif, &block)) {
        data->error = D_GIF_ERR_READ_FAILED;
    } else if (block == NULL) {
        data->error = D_GIF_ERR_IMAGE_DEFECT;
    } else if (!lzgif_memory_write(&data->bytes, block + 1, block[0])) {
        data->error = D_GIF_ERR_NOT_ENOUGH_MEM;
    }
    gif->Error = earlier_error;
    return data->error == 0;
}

/* A code is as wide as the highest entry that it could name. */
static uint32_t width_of_next(const GifFileType *gif, const code_cursor *cursor) {
    const uint32_t highest = clear_code_of(gif) + 1 + cursor->since_clear;
    uint32_t width = 1;
    while (width < MAX_WIDTH && (cursor->since_clear > 0 ? highest : highest - 1) >> width != 0) {
        width++;
    }
    return width;
}

bool take_code(GifFileType *gif, code_data *data, code_cursor *cursor, uint32_t *code) {
    const uint32_t width = width_of_next(gif, cursor);
    while (cursor->bit + width > 8 * (uint64_t)data->bytes.size) {
        if (!fetch_codes(gif, data)) {
            return fail(gif, data->error);
        }
    }
    *code = 0;
    for (uint32_t i = 0; i < width; i++, cursor->bit++) {
        const uint32_t byte = data->bytes.bytes[cursor->bit / 8];
        *code |= (byte >> cursor->bit % 8 & 1) << i;
    }
    const bool is_full = clear_code_of(gif) + cursor->since_clear == MAX_CODES - 1;
    cursor->since_clear = *code == clear_code_of(gif) ? 0 : cursor->since_clear + !is_full;
    return true;
}
