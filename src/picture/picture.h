/* A frame of the source, shared by all that look at it. Only the caller's thread counts
 * references, and a picture does not change once a worker has it.
 *
 * Each tile has a stamp, which names the picture that brought its pixels. Where two pictures have
 * the same stamp they are equal, and they share each row of tiles in which all are. So memory,
 * comparing, copying and measuring follow the area that changes. */
#ifndef LZG_PICTURE_PICTURE_H
#define LZG_PICTURE_PICTURE_H

#include "base/assert.h"
#include "base/pixel.h"
#include "lzgif/encoder.h"

enum { TILE_SIDE = 8, TILE_AREA = TILE_SIDE * TILE_SIDE };

/* Of a tile whose pixels are not set. */
#define NO_STAMP UINT32_MAX

/* A row of tiles. It is written only while one picture has it. */
typedef struct lzg_band {
    size_t references;
    struct lzg_band **home; /* the list of spares that it returns to */
    struct lzg_band *next_spare;
    uint32_t *stamps;
    uint32_t pixels[];
} lzg_band;

/* The pictures of one source. It starts zeroed but for the first three. */
typedef struct lzg_picture_pool {
    const lzgif_resources *resources;
    uint32_t width;
    uint32_t height;
    uint32_t last_stamp;
    /* Two lists for each row, the second for sources. A released band still holds most of what a
     * later one of its kind will. */
    lzg_band **spares;
} lzg_picture_pool;

typedef struct lzg_picture {
    lzg_picture_pool *pool;
    const lzgif_resources *resources;
    size_t references;
    uint32_t width; /* which is the stride too, within a band */
    uint32_t height;
    bool has_holes; /* it may have transparent pixels; a source's first surely has */
    bool is_source;
    uint32_t stamp;                /* for the tiles that it brings; 0 for a blank picture */
    struct lzg_original *original; /* owned; null unless it came from a GIF */
    uint32_t default_delay;        /* what is stored for it, if it lasts the default time */
    lzg_band *bands[];
} lzg_picture;

/* Each returns one reference, or null if out of memory. The blank picture is a pool's first. */
lzg_picture *lzg_picture_blank(lzg_picture_pool *pool);
/* It shares the bands of `base`, or has none yet if that is null. */
lzg_picture *lzg_picture_new(lzg_picture_pool *pool, const lzg_picture *base, bool is_source);

/* Gives the picture a band of its own, which holds whatever its stamps say. False if out of memory.
 */
bool lzg_picture_renew_band(lzg_picture *picture, uint32_t row);
void lzg_picture_share_band(lzg_picture *picture, uint32_t row, lzg_band *band);

/* `picture` may be null. */
void lzg_picture_release(lzg_picture *picture);

/* Once all its pictures are released. */
void lzg_picture_pool_free(lzg_picture_pool *pool);

static inline lzg_picture *picture_share(lzg_picture *picture) {
    picture->references++;
    return picture;
}

static inline const uint32_t *picture_at(const lzg_picture *picture, uint32_t x, uint32_t y) {
    ASSERT(x < picture->width && y < picture->height);
    return picture->bands[y / TILE_SIDE]->pixels + (size_t)(y % TILE_SIDE) * picture->width + x;
}

static inline uint32_t *writable_at(lzg_picture *picture, uint32_t x, uint32_t y) {
    lzg_band *band = picture->bands[y / TILE_SIDE];
    ASSERT(x < picture->width && y < picture->height && band->references == 1);
    return band->pixels + (size_t)(y % TILE_SIDE) * picture->width + x;
}

static inline bool is_blank(const lzg_picture *picture) {
    return picture->stamp == 0;
}

/* Whether row `y` is known to equal the row a band above it, since they are the same memory. */
static inline bool repeats_band(const lzg_picture *picture, uint32_t y) {
    return y >= TILE_SIDE && picture->bands[y / TILE_SIDE] == picture->bands[y / TILE_SIDE - 1];
}

/* Of the tile that holds a pixel. */
static inline uint32_t stamp_at(const lzg_picture *picture, uint32_t x, uint32_t y) {
    return picture->bands[y / TILE_SIDE]->stamps[x / TILE_SIDE];
}

static inline lzgif_rect picture_rect(const lzg_picture *picture) {
    return (lzgif_rect){0, 0, picture->width, picture->height};
}

static inline uint32_t tiles_in(uint32_t pixels) {
    return (pixels + TILE_SIDE - 1) / TILE_SIDE;
}

static inline size_t tile_count(const lzg_picture *picture) {
    return (size_t)tiles_in(picture->width) * tiles_in(picture->height);
}

static inline lzgif_rect tile_rect(const lzg_picture *picture, uint32_t column, uint32_t row) {
    const uint32_t x = column * TILE_SIDE;
    const uint32_t y = row * TILE_SIDE;
    return (lzgif_rect){x, y, min_u32(picture->width - x, TILE_SIDE),
                        min_u32(picture->height - y, TILE_SIDE)};
}

#endif
