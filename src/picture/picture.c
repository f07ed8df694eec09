#include "picture/picture.h"

#include "base/resources.h"

enum { PIXELS_IN_HEADER = (sizeof(lzg_picture) + sizeof(uint32_t) - 1) / sizeof(uint32_t) };

/* The stamps follow the pixels. */
static lzg_picture *allocate_picture(lzg_picture_pool *pool, uint32_t stored_rows, bool is_blank) {
    const size_t pixels = (size_t)pool->width * stored_rows;
    const size_t tiles = (size_t)tiles_in(pool->width) * tiles_in(pool->height);
    lzg_picture *picture =
        lzg_allocate(pool->resources, PIXELS_IN_HEADER + pixels + tiles, sizeof(uint32_t));
    if (picture != NULL) {
        *picture = (lzg_picture){.pool = pool,
                                 .resources = pool->resources,
                                 .references = 1,
                                 .width = pool->width,
                                 .height = pool->height,
                                 .stride = is_blank ? 0 : pool->width,
                                 .has_holes = true,
                                 .stamps = picture->pixels + pixels};
        memset(picture->stamps, is_blank ? 0 : UINT8_MAX, tiles * sizeof *picture->stamps);
    }
    return picture;
}

lzg_picture *lzg_picture_blank(lzg_picture_pool *pool) {
    lzg_picture *picture = allocate_picture(pool, 1, true);
    if (picture != NULL) {
        memset(picture->pixels, 0, pool->width * sizeof(uint32_t));
    }
    return picture;
}

static lzg_picture **spares_of(lzg_picture_pool *pool, bool is_source) {
    return is_source ? &pool->spare_sources : &pool->spare_others;
}

lzg_picture *lzg_picture_new(lzg_picture_pool *pool, bool is_source) {
    lzg_picture **spares = spares_of(pool, is_source);
    if (pool->last_stamp + 1 == NO_STAMP) {
        return NULL;
    }
    lzg_picture *picture = *spares != NULL ? *spares : allocate_picture(pool, pool->height, false);
    if (picture != NULL) {
        *spares = picture->next_spare;
        picture->references = 1;
        picture->is_source = is_source;
        picture->stamp = ++pool->last_stamp;
    }
    return picture;
}

static void free_pictures(lzg_picture *picture) {
    while (picture != NULL) {
        lzg_picture *next = picture->next_spare;
        lzg_release(picture->resources, picture);
        picture = next;
    }
}

void lzg_picture_release(lzg_picture *picture) {
    ASSERT(picture == NULL || picture->references > 0);
    if (picture == NULL || --picture->references > 0) {
        return;
    }
    lzg_release(picture->resources, picture->original);
    picture->original = NULL;
    if (picture->stride == 0) {
        free_pictures(picture);
        return;
    }
    lzg_picture **spares = spares_of(picture->pool, picture->is_source);
    picture->next_spare = *spares;
    *spares = picture;
}

void lzg_picture_pool_free(lzg_picture_pool *pool) {
    free_pictures(pool->spare_sources);
    free_pictures(pool->spare_others);
}
