/* A frame is compared with the one before, a row of tiles at a time while that is in the cache, and
 * is copied only where the picture does not hold it already. */
#include "picture/intake.h"

#include "base/pixel.h"
#include "base/rect.h"

/* A row of tiles of the caller's frame. */
typedef struct band {
    const uint8_t *rgba;
    size_t stride;
    lzgif_rect rect;
} band;

static inline bool differs(const uint32_t *pixels, const uint8_t *rgba, size_t count) {
    uint32_t differences = 0;
    for (size_t x = 0; x < count; x++) {
        differences |= pixels[x] ^ pixel_from_rgba(rgba + x * sizeof *pixels);
    }
    return differences != 0;
}

static void stamp_row(const uint32_t *old, const uint8_t *rgba, size_t width, uint32_t *stamps,
                      uint32_t stamp) {
    for (size_t x = 0; x < width; x += TILE_SIDE, stamps++, rgba += TILE_SIDE * sizeof *old) {
        if (*stamps == stamp) {
            continue;
        }
        const bool is_whole = x + TILE_SIDE <= width;
        if (is_whole ? memcmp(old + x, rgba, TILE_SIDE * sizeof *old) != 0 &&
                           differs(old + x, rgba, TILE_SIDE)
                     : differs(old + x, rgba, width - x)) {
            *stamps = stamp;
        }
    }
}

static bool has_soft_alpha(const uint8_t *rgba, size_t count) {
    uint32_t soft = 0;
    for (size_t x = 0; x < count; x++) {
        uint32_t pixel = 0;
        memcpy(&pixel, rgba + x * sizeof pixel, sizeof pixel);
        soft |= (pixel_channel(pixel, 3) + 1) & 0xFEU;
    }
    return soft != 0;
}

/* Only `part` of the band is looked at. */
static void find_stamps(lzg_intake *intake, const band *given, lzgif_rect part, uint32_t stamp,
                        uint32_t *stamps) {
    const lzg_picture *last = intake->last;
    const uint32_t left = part.x / TILE_SIDE * TILE_SIDE;
    const size_t width = part.x + part.width - left;
    for (uint32_t y = part.y; y < part.y + part.height; y++) {
        const uint32_t *old = last != NULL ? picture_at(last, left, y) : NULL;
        const uint8_t *rgba =
            given->rgba + (y - given->rect.y) * given->stride + left * sizeof *old;
        if (old != NULL && memcmp(old, rgba, width * sizeof *old) == 0) {
            continue;
        }
        if (old != NULL) {
            stamp_row(old, rgba, width, stamps + left / TILE_SIDE, stamp);
        }
        intake->is_faithful = intake->is_faithful && !has_soft_alpha(rgba, width);
    }
}

/* Those that a band has if it has not changed. In a first picture, all has. */
static void start_stamps(const lzg_picture *last, const lzg_picture *picture, uint32_t y,
                         uint32_t *stamps) {
    const size_t count = tiles_in(picture->width);
    if (last != NULL) {
        memcpy(stamps, last->bands[y / TILE_SIDE]->stamps, count * sizeof *stamps);
    }
    for (size_t i = 0; last == NULL && i < count; i++) {
        stamps[i] = picture->stamp;
    }
}

/* Returns whether the pixels have holes. */
static bool copy_row(uint32_t *restrict pixels, const uint8_t *rgba, size_t count) {
    uint32_t in_all = UINT32_MAX;
    for (size_t x = 0; x < count; x++) {
        pixels[x] = pixel_from_rgba(rgba + x * sizeof *pixels);
        in_all &= pixels[x];
    }
    return in_all == 0;
}

/* As in the empty part of a window. */
static bool repeats_band_above(const lzg_picture *picture, const band *given,
                               const uint32_t *stamps) {
    const uint32_t y = given->rect.y;
    bool repeats = y > 0 && memcmp(picture->bands[y / TILE_SIDE - 1]->stamps, stamps,
                                   tiles_in(picture->width) * sizeof *stamps) == 0;
    for (uint32_t row = 0; repeats && row < given->rect.height; row++) {
        repeats = memcmp(picture_at(picture, 0, y - TILE_SIDE + row),
                         given->rgba + row * given->stride, picture->width * sizeof(uint32_t)) == 0;
    }
    return repeats;
}

/* False if out of memory. */
static bool copy_band(lzg_picture *picture, const band *given, const uint32_t *stamps) {
    const uint32_t y = given->rect.y;
    const uint32_t columns = tiles_in(picture->width);
    const lzg_band *shared = picture->bands[y / TILE_SIDE];
    if (shared != NULL && memcmp(shared->stamps, stamps, columns * sizeof *stamps) == 0) {
        return true;
    }
    if (repeats_band_above(picture, given, stamps)) {
        lzg_picture_share_band(picture, y / TILE_SIDE, picture->bands[y / TILE_SIDE - 1]);
        return true;
    }
    if (!lzg_picture_renew_band(picture, y / TILE_SIDE)) {
        return false;
    }
    uint32_t *held = picture->bands[y / TILE_SIDE]->stamps;
    for (uint32_t end = 0; end < columns; end++) {
        const uint32_t x = end * TILE_SIDE;
        for (; end < columns && held[end] != stamps[end]; end++) {
            held[end] = stamps[end];
        }
        const size_t width = min_u32(end * TILE_SIDE, picture->width) - x;
        for (uint32_t row = 0; width > 0 && row < given->rect.height; row++) {
            picture->has_holes |=
                copy_row(writable_at(picture, x, y + row),
                         given->rgba + row * given->stride + x * sizeof(uint32_t), width);
        }
    }
    return true;
}

/* `converted` has room for it. */
static band band_at(const lzgif_rgba_frame *frame, lzgif_rect rect, uint8_t *converted) {
    const size_t stride = lzg_resolve_stride(frame->format, rect.width, frame->stride);
    const band given = {frame->rgba + rect.y * stride, stride, rect};
    if (frame->format == LZGIF_PIXELS_RGBA) {
        return given;
    }
    const size_t row_size = rect.width * sizeof(uint32_t);
    for (size_t row = 0; row < rect.height; row++) {
        lzg_row_to_rgba(frame->format, given.rgba + row * stride, rect.width,
                        converted + row * row_size);
    }
    return (band){converted, row_size, rect};
}

lzg_picture *lzg_take_in(lzg_intake *intake, const lzgif_rgba_frame *frame, lzgif_rect changed) {
    const uint32_t width = intake->pool->width;
    const size_t stamps_size = tiles_in(width) * sizeof(uint32_t);
    lzg_picture *picture =
        lzg_buffer_reserve(&intake->band, stamps_size + width * sizeof(uint32_t) * TILE_SIDE)
            ? lzg_picture_new(intake->pool, intake->last, true)
            : NULL;
    if (picture == NULL) {
        return NULL;
    }
    uint32_t *stamps = buffer_items(&intake->band);
    const lzgif_rect whole = picture_rect(picture);
    changed = intake->last != NULL ? rect_intersection(whole, changed) : whole;
    for (uint32_t y = changed.y / TILE_SIDE * TILE_SIDE; y < changed.y + changed.height;
         y += TILE_SIDE) {
        const lzgif_rect rect = {0, y, width, min_u32(picture->height - y, TILE_SIDE)};
        const band given = band_at(frame, rect, intake->band.bytes + stamps_size);
        start_stamps(intake->last, picture, y, stamps);
        find_stamps(intake, &given, rect_intersection(rect, changed), picture->stamp, stamps);
        if (!copy_band(picture, &given, stamps)) {
            lzg_picture_release(picture);
            return NULL;
        }
    }
    lzg_picture_release(intake->last);
    intake->last = picture_share(picture);
    return picture;
}

void lzg_intake_free(lzg_intake *intake) {
    lzg_picture_release(intake->last);
    lzg_buffer_free(&intake->band);
}
