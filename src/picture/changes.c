#include "picture/changes.h"

bool lzg_next_change(lzg_changes *walk) {
    const lzgif_rect rect = walk->rect;
    const uint32_t right = rect.x + rect.width;
    const uint32_t end = tiles_in(right);
    const uint32_t past = walk->part.x + walk->part.width;
    uint32_t first = walk->part.width > 0 ? tiles_in(past) : rect.x / TILE_SIDE;
    for (uint32_t y = walk->part.y; y < rect.y + rect.height; first = rect.x / TILE_SIDE) {
        const uint32_t *a = walk->pictures[0]->bands[y / TILE_SIDE]->stamps;
        const uint32_t *b = walk->pictures[1]->bands[y / TILE_SIDE]->stamps;
        const uint32_t bottom = min_u32((y / TILE_SIDE + 1) * TILE_SIDE, rect.y + rect.height);
        if (a != b && memcmp(a + first, b + first, (end - first) * sizeof *a) != 0) {
            while (a[first] == b[first]) {
                first++;
            }
            uint32_t last = first;
            while (last < end && a[last] != b[last]) {
                last++;
            }
            const uint32_t x = max_u32(first * TILE_SIDE, rect.x);
            walk->part = (lzgif_rect){x, y, min_u32(last * TILE_SIDE, right) - x, bottom - y};
            return true;
        }
        y = bottom;
    }
    return false;
}

static uint32_t count_in_row(const uint32_t *a, const uint32_t *b, size_t width) {
    uint32_t count = 0;
    for (size_t x = 0; x < width; x++) {
        count += a[x] != b[x];
    }
    return count;
}

static size_t count_in_part(const lzg_picture *a, const lzg_picture *b, lzgif_rect part) {
    size_t count = 0;
    for (uint32_t y = part.y; y < part.y + part.height; y++) {
        count += count_in_row(picture_at(a, part.x, y), picture_at(b, part.x, y), part.width);
    }
    return count;
}

bool lzg_pictures_are_equal(const lzg_picture *a, const lzg_picture *b) {
    for (lzg_changes walk = changes_in(a, b, picture_rect(a)); lzg_next_change(&walk);) {
        if (count_in_part(a, b, walk.part) > 0) {
            return false;
        }
    }
    return true;
}

void lzg_adopt_stamps(lzg_picture *picture, const lzg_picture *other, lzgif_rect tiles) {
    for (uint32_t row = tiles.y; row < tiles.y + tiles.height; row++) {
        uint32_t *stamps = picture->bands[row]->stamps;
        for (uint32_t column = tiles.x; column < tiles.x + tiles.width; column++) {
            if (stamps[column] == picture->stamp &&
                count_in_part(picture, other, tile_rect(picture, column, row)) == 0) {
                stamps[column] = other->bands[row]->stamps[column];
            }
        }
    }
}

size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect) {
    size_t count = 0;
    for (lzg_changes walk = changes_in(a, b, rect); lzg_next_change(&walk);) {
        count += count_in_part(a, b, walk.part);
    }
    return count;
}
