#include "picture/copy.h"

void lzg_picture_fill_band(lzg_picture *picture, const lzg_picture *other, uint32_t row) {
    uint32_t *held = picture->bands[row]->stamps;
    const uint32_t *wanted = other->bands[row]->stamps;
    const uint32_t columns = tiles_in(picture->width);
    const uint32_t bottom = min_u32((row + 1) * TILE_SIDE, picture->height);
    for (uint32_t end = 0; end < columns; end++) {
        const uint32_t x = end * TILE_SIDE;
        for (; end < columns && held[end] != wanted[end] && held[end] != picture->stamp; end++) {
            held[end] = wanted[end];
        }
        const size_t width = min_u32(end * TILE_SIDE, picture->width) - x;
        for (uint32_t y = row * TILE_SIDE; width > 0 && y < bottom; y++) {
            memcpy(writable_at(picture, x, y), picture_at(other, x, y), width * sizeof(uint32_t));
        }
    }
}

bool lzg_picture_open(lzg_picture *copy, const lzg_picture *original, lzgif_rect part) {
    for (uint32_t row = part.y / TILE_SIDE; row < tiles_in(part.y + part.height); row++) {
        if (copy->bands[row] == original->bands[row]) {
            if (!lzg_picture_renew_band(copy, row)) {
                return false;
            }
            lzg_picture_fill_band(copy, original, row);
        }
        for (size_t i = part.x / TILE_SIDE; i < tiles_in(part.x + part.width); i++) {
            copy->bands[row]->stamps[i] = copy->stamp;
        }
    }
    return true;
}

lzg_picture *lzg_picture_with_hole(const lzg_picture *picture, lzgif_rect hole) {
    lzg_picture *copy = picture_copy(picture);
    if (copy == NULL || !lzg_picture_open(copy, picture, hole)) {
        lzg_picture_release(copy);
        return NULL;
    }
    copy->has_holes = true;
    for (uint32_t y = hole.y; y < hole.y + hole.height; y++) {
        memset(writable_at(copy, hole.x, y), 0, hole.width * sizeof(uint32_t));
    }
    return copy;
}
