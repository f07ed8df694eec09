/* A palette is announced by a screen or an image, and is black until it has been read whole. */
#include "gif/blocks/states.h"

lzgif_palette lzg_announce_palette(uint8_t *storage, uint32_t count) {
    memset(storage, 0, 3 * (size_t)count);
    return (lzgif_palette){storage, count};
}

bool lzg_read_palette(lzg_input *input, uint8_t *storage, uint32_t count) {
    const uint8_t *rgb = take_input(input, 3 * (size_t)count);
    if (rgb != NULL) {
        memcpy(storage, rgb, 3 * (size_t)count);
    }
    return rgb != NULL;
}
