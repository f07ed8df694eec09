/* Distances in CIELAB, in which the encoder's promise about the worst place is stated. */
#ifndef LZG_COLOR_LAB_H
#define LZG_COLOR_LAB_H

#include "base/pixel.h"

enum {
    /* Units in a distance of 1. */
    LAB_UNIT = 16,
    /* A light is X, Y and Z side by side, each over its white. Distances are between sums of so
       many lights, in which white is just under 2^LIGHT_SUM_BITS. */
    LIGHTS_IN_SUM = 16,
    LIGHT_SUM_BITS = 21,
    SLOPE_STEP_BITS = 12,
    SLOPE_BITS = 12
};

typedef struct lzg_lab {
    uint64_t lights[3][256];               /* of each value of red, green and blue */
    uint16_t slopes[1 << SLOPE_STEP_BITS]; /* of CIELAB's curve, from black to white */
} lzg_lab;

void lzg_lab_start(lzg_lab *lab);

static inline uint64_t light_of(const lzg_lab *lab, uint32_t pixel) {
    return lab->lights[0][pixel_channel(pixel, 0)] + lab->lights[1][pixel_channel(pixel, 1)] +
           lab->lights[2][pixel_channel(pixel, 2)];
}

static inline int64_t light_field(uint64_t sum, size_t field) {
    return low_u32(sum >> field * LIGHT_SUM_BITS) % (1U << LIGHT_SUM_BITS);
}

/* How far the curve rises between two sums, by its slope half way. */
static inline int64_t lab_rise(const lzg_lab *lab, uint64_t first, uint64_t second, size_t field) {
    const int64_t a = light_field(first, field);
    const int64_t b = light_field(second, field);
    return (a - b) * lab->slopes[(a + b) >> (LIGHT_SUM_BITS + 1 - SLOPE_STEP_BITS)];
}

/* In squared LAB_UNITs. Near black it may be a tenth too large, and far colours come out far. */
static inline int64_t lab_squared_distance(const lzg_lab *lab, uint64_t first, uint64_t second) {
    const int64_t x = lab_rise(lab, first, second, 0);
    const int64_t y = lab_rise(lab, first, second, 1);
    const int64_t z = lab_rise(lab, first, second, 2);
    const int64_t l = 116 * LAB_UNIT * y >> (LIGHT_SUM_BITS + SLOPE_BITS);
    const int64_t a = 500 * LAB_UNIT * (x - y) >> (LIGHT_SUM_BITS + SLOPE_BITS);
    const int64_t b = 200 * LAB_UNIT * (y - z) >> (LIGHT_SUM_BITS + SLOPE_BITS);
    return l * l + a * a + b * b;
}

static inline int64_t lab_between_pixels(const lzg_lab *lab, uint32_t a, uint32_t b) {
    return lab_squared_distance(lab, LIGHTS_IN_SUM * light_of(lab, a),
                                LIGHTS_IN_SUM * light_of(lab, b));
}

#endif
