#include "picture/picture.h"

#include "base/resources.h"

static size_t pixels_in_band(const lzg_picture_pool *pool) {
    return (size_t)pool->width * min_u32(pool->height, TILE_SIDE);
}

/* The stamps follow the pixels. */
static lzg_band *allocate_band(const lzg_picture_pool *pool, lzg_band **home) {
    const size_t pixels = pixels_in_band(pool);
    const size_t tiles = tiles_in(pool->width);
    lzg_band *band =
        lzg_allocate(pool->resources, 1, sizeof *band + (pixels + tiles) * sizeof(uint32_t));
    if (band != NULL) {
        *band = (lzg_band){.home = home, .stamps = band->pixels + pixels};
        memset(band->stamps, UINT8_MAX, tiles * sizeof *band->stamps);
    }
    return band;
}

/* Either band may be null. */
static void replace_band(lzg_band **held, lzg_band *band) {
    lzg_band *old = *held;
    *held = band;
    if (band != NULL) {
        band->references++;
    }
    if (old != NULL && --old->references == 0) {
        old->next_spare = *old->home;
        *old->home = old;
    }
}

bool lzg_picture_renew_band(lzg_picture *picture, uint32_t row) {
    lzg_band **home = &picture->pool->spares[2 * (size_t)row + picture->is_source];
    lzg_band *band = *home != NULL ? *home : allocate_band(picture->pool, home);
    if (band != NULL) {
        *home = band->next_spare;
        replace_band(&picture->bands[row], band);
    }
    return band != NULL;
}

void lzg_picture_share_band(lzg_picture *picture, uint32_t row, lzg_band *band) {
    replace_band(&picture->bands[row], band);
}

lzg_picture *lzg_picture_new(lzg_picture_pool *pool, const lzg_picture *base, bool is_source) {
    const uint32_t rows = tiles_in(pool->height);
    lzg_picture *picture =
        pool->last_stamp + 1 < NO_STAMP
            ? lzg_allocate(pool->resources, 1, sizeof *picture + rows * sizeof(lzg_band *))
            : NULL;
    if (picture == NULL) {
        return NULL;
    }
    *picture = (lzg_picture){.pool = pool,
                             .resources = pool->resources,
                             .references = 1,
                             .width = pool->width,
                             .height = pool->height,
                             .has_holes = base != NULL && base->has_holes,
                             .is_source = is_source,
                             .stamp = ++pool->last_stamp};
    for (uint32_t row = 0; row < rows; row++) {
        picture->bands[row] = NULL;
        replace_band(&picture->bands[row], base != NULL ? base->bands[row] : NULL);
    }
    return picture;
}

/* One band serves all its rows. */
lzg_picture *lzg_picture_blank(lzg_picture_pool *pool) {
    const uint32_t rows = tiles_in(pool->height);
    pool->spares = lzg_allocate_zeroed(pool->resources, 2 * (size_t)rows, sizeof(lzg_band *));
    lzg_picture *picture = pool->spares != NULL ? lzg_picture_new(pool, NULL, false) : NULL;
    if (picture == NULL || !lzg_picture_renew_band(picture, 0)) {
        lzg_picture_release(picture);
        return NULL;
    }
    lzg_band *band = picture->bands[0];
    memset(band->pixels, 0, (pixels_in_band(pool) + tiles_in(pool->width)) * sizeof(uint32_t));
    for (uint32_t row = 1; row < rows; row++) {
        replace_band(&picture->bands[row], band);
    }
    picture->has_holes = true;
    picture->stamp = 0;
    return picture;
}

void lzg_picture_release(lzg_picture *picture) {
    ASSERT(picture == NULL || picture->references > 0);
    if (picture == NULL || --picture->references > 0) {
        return;
    }
    for (uint32_t row = 0, rows = tiles_in(picture->height); row < rows; row++) {
        replace_band(&picture->bands[row], NULL);
    }
    lzg_release(picture->resources, picture->original);
    lzg_release(picture->resources, picture);
}

void lzg_picture_pool_free(lzg_picture_pool *pool) {
    for (size_t i = 0; pool->spares != NULL && i < 2 * (size_t)tiles_in(pool->height); i++) {
        while (pool->spares[i] != NULL) {
            lzg_band *band = pool->spares[i];
            pool->spares[i] = band->next_spare;
            lzg_release(pool->resources, band);
        }
    }
    lzg_release(pool->resources, pool->spares);
}
