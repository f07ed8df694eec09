#include "color/lab.h"

#include "color/srgb.h"

enum {
    MIX_BITS = 12,
    ROOT_BITS = 14,
    /* The light of white. Each channel's may be rounded up, and a sum must not overflow its field.
     */
    WHITE = (1 << LIGHT_SUM_BITS) / LIGHTS_IN_SUM - 3
};

/* From linear sRGB to X, Y and Z over those of D65. Each row adds up to 2^MIX_BITS. */
static const uint64_t MIX[3][3] = {{1777, 1541, 778}, {871, 2929, 296}, {73, 448, 3575}};

void lzg_lab_start(lzg_lab *lab) {
    for (size_t channel = 0; channel < 3; channel++) {
        for (size_t value = 0; value < COUNT_OF(lzg_linear_light); value++) {
            uint64_t light = 0;
            for (size_t field = 0; field < 3; field++) {
                const uint64_t share = MIX[field][channel] * lzg_linear_light[value] * WHITE;
                light |= ((share >> (MIX_BITS + LINEAR_BITS - 1)) + 1) / 2
                         << field * LIGHT_SUM_BITS;
            }
            lab->lights[channel][value] = light;
        }
    }
    /* The curve is the cube root, whose slope is a third over the root's square. Below a root of
       6/29 it is straight. */
    uint64_t root = (6U << ROOT_BITS) / 29;
    for (uint64_t i = 0; i < COUNT_OF(lab->slopes); i++) {
        while (root * root * root < (2 * i + 1) << (3 * ROOT_BITS - SLOPE_STEP_BITS - 1)) {
            root++;
        }
        lab->slopes[i] = low_u16((UINT64_C(1) << (2 * ROOT_BITS + SLOPE_BITS)) / (3 * root * root));
    }
}
