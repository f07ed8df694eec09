/* lines giflib|small|neither FILE: decodes it to indexes a row at a time, for qemu to count. */
#include "lzgif/small.h"
#include "twin/client.h"

#include <string.h>

static bool take_row(void *context, const lzgif_row *row) {
    (void)context;
    return row->width > 0;
}

static bool decode_small(const byte_array *gif) {
    static uint8_t area[LZGIF_SMALL_AREA_FOR(LZGIF_MAX_SIDE, 0)];
    const lzgif_small_options options = {sizeof options, .on_row = take_row};
    lzgif_small *decoder = NULL;
    const lzgif_frame *frame = NULL;
    lzgif_status status = lzgif_small_start(&options, area, sizeof area, &decoder);
    lzgif_small_feed(decoder, gif->bytes, gif->size, true);
    while (status == LZGIF_OK) {
        status = lzgif_small_next(decoder, &frame);
    }
    return status == LZGIF_FINISHED;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        return 2;
    }
    byte_array gif = bytes_load(argv[2]);
    const bool is_decoded = strcmp(argv[1], "giflib") == 0
                                ? client_gets_lines(&gif) == 0
                                : strcmp(argv[1], "small") != 0 || decode_small(&gif);
    bytes_free(&gif);
    return !is_decoded;
}
