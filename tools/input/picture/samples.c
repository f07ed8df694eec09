#include "input/picture/samples.h"

#include <math.h>
#include <string.h>

static uint8_t share_of(uint32_t value, uint32_t whole) {
    return value >= whole ? UINT8_MAX : ((value * UINT8_MAX + whole / 2) / whole) & 0xFFU;
}

/* A sign, 5 bits of exponent and 10 of fraction. Subnormals are as good as 0 here. */
static double from_half(uint16_t bits) {
    const double magnitude = ldexp(0x400 + (bits & 0x3FF), ((bits >> 10) & 0x1F) - 25);
    return bits >= 0x8000 ? -magnitude : magnitude;
}

/* What is darker than black or brighter than white is clipped, and NaN is black. */
static uint8_t real_sample(const uint8_t *bytes, size_t size) {
    union {
        uint16_t half;
        float single;
        double full;
    } real = {.full = 0};
    memcpy(&real, bytes, size);
    const double value = size == 2 ? from_half(real.half) : size == 4 ? real.single : real.full;
    return (uint8_t)(fmin(fmax(value, 0), 1) * UINT8_MAX + 0.5);
}

static inline uint8_t sample_at(const sample_layout *layout, const uint8_t *pixel, size_t channel) {
    if (layout->highest <= UINT8_MAX) {
        return layout->highest == UINT8_MAX ? pixel[channel]
                                            : share_of(pixel[channel], layout->highest);
    }
    if (layout->real_size > 0) {
        return real_sample(pixel + layout->real_size * channel, layout->real_size);
    }
    uint16_t native = 0;
    memcpy(&native, pixel + 2 * channel, sizeof native);
    return share_of(layout->is_big_endian ? load_be16(pixel + 2 * channel) : native,
                    layout->highest);
}

void unpack_samples(const sample_layout *layout, const uint8_t *samples, size_t count,
                    uint8_t *pixels) {
    const sample_layout form = *layout;
    const bool has_fourth = form.colors == CMYK || form.has_alpha;
    const uint8_t flip = form.colors == CMYK ? UINT8_MAX : 0;
    for (size_t i = 0; i < count; i++, samples += pixel_size(&form), pixels += RGBA_SIZE) {
        for (size_t k = 0; k < RGB; k++) {
            pixels[k] = sample_at(&form, samples, form.colors == GREY ? 0 : k) ^ flip;
        }
        pixels[ALPHA] = has_fourth ? sample_at(&form, samples, form.colors == GREY ? 1 : RGB) ^ flip
                                   : UINT8_MAX;
    }
}

void unpremultiply(raster *stored) {
    uint8_t *rgba = stored->pixels.bytes;
    for (size_t i = 0; i < stored->pixels.size; i += RGBA_SIZE) {
        for (size_t k = 0; k < RGB && rgba[i + ALPHA] % UINT8_MAX != 0; k++) {
            rgba[i + k] = share_of(rgba[i + k], rgba[i + ALPHA]);
        }
    }
}
