#include "picture/copy.h"

#include "picture/changes.h"

static void copy_part(lzg_picture *picture, const lzg_picture *other, lzgif_rect part) {
    const size_t first = tile_at(picture, part.x, part.y);
    for (uint32_t y = part.y; y < part.y + part.height; y++) {
        memcpy(picture->pixels + y * picture->stride + part.x, picture_at(other, part.x, y),
               part.width * sizeof(uint32_t));
    }
    memcpy(picture->stamps + first, other->stamps + first, tiles_in(part.width) * sizeof(uint32_t));
}

void lzg_picture_fill_from(lzg_picture *picture, const lzg_picture *other) {
    for (lzg_changes walk = changes_in(picture, other, picture_rect(picture));
         lzg_next_change(&walk);) {
        const uint32_t *stamps = picture->stamps + tile_at(picture, 0, walk.part.y);
        const uint32_t end = walk.part.x + walk.part.width;
        for (uint32_t x = walk.part.x; x < end; x += TILE_SIDE) {
            const uint32_t start = x;
            while (x < end && stamps[x / TILE_SIDE] != picture->stamp) {
                x += TILE_SIDE;
            }
            if (x > start) {
                copy_part(
                    picture, other,
                    (lzgif_rect){start, walk.part.y, min_u32(x, end) - start, walk.part.height});
            }
        }
    }
}

lzg_picture *lzg_picture_copy(const lzg_picture *picture) {
    lzg_picture *copy = lzg_picture_new(picture->pool, false);
    if (copy != NULL) {
        copy->has_holes = picture->has_holes;
        lzg_picture_fill_from(copy, picture);
    }
    return copy;
}

/* Gives the picture's own stamp to the tiles that the rectangle touches. */
static void stamp_tiles(lzg_picture *picture, lzgif_rect rect) {
    for (uint32_t y = rect.y / TILE_SIDE * TILE_SIDE; y < rect.y + rect.height; y += TILE_SIDE) {
        uint32_t *stamps = picture->stamps + tile_at(picture, 0, y);
        for (size_t i = rect.x / TILE_SIDE; i < tiles_in(rect.x + rect.width); i++) {
            stamps[i] = picture->stamp;
        }
    }
}

lzg_picture *lzg_picture_with_hole(const lzg_picture *picture, lzgif_rect hole) {
    lzg_picture *copy = lzg_picture_copy(picture);
    if (copy == NULL) {
        return NULL;
    }
    copy->has_holes = true;
    stamp_tiles(copy, hole);
    for (size_t y = hole.y; y < hole.y + hole.height; y++) {
        memset(copy->pixels + y * copy->stride + hole.x, 0, hole.width * sizeof(uint32_t));
    }
    return copy;
}
