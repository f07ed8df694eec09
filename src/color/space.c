/* sRGB goes to linear light, to the responses l, m and s of the eye's cones, and to their cube
 * roots. With y = (l + m) / 2, the axes are 255 * (y, 4.9 (l - m), 1.2 (s - y)). */
#include "color/space.h"

#include "base/pixel.h"

enum {
    LINEAR_BITS = 20,
    ROOT_BITS = 15,
    MIX_BITS = 11,
    RESPONSE_BITS = LINEAR_BITS + 1,
    /* Added to each response, so that the root is not steep at black. */
    BIAS = 3977,
    BIAS_ROOT = 5110,
    TABLE_STEP = (1 << LINEAR_BITS) / CUBE_ROOT_STEPS
};

enum {
    /* A palette needs high weights for colour to span the gamut; the search lowers them again. */
    RED_AXIS = 158,
    BLUE_AXIS = 79
};

/* The sRGB curve, with white at 2^LINEAR_BITS. */
static const uint32_t LINEAR[256] = {
    0,       318,     637,    955,    1273,   1591,   1910,   2228,   2546,    2864,    3183,
    3509,    3855,    4220,   4605,   5009,   5433,   5878,   6343,   6828,    7335,    7863,
    8413,    8984,    9578,   10193,  10832,  11492,  12176,  12883,  13614,   14368,   15145,
    15947,   16773,   17624,  18499,  19399,  20324,  21274,  22250,  23251,   24278,   25331,
    26410,   27516,   28648,  29807,  30993,  32205,  33445,  34713,  36008,   37331,   38681,
    40060,   41467,   42903,  44367,  45860,  47381,  48932,  50512,  52121,   53760,   55428,
    57127,   58855,   60613,  62402,  64221,  66071,  67951,  69862,  71805,   73778,   75783,
    77819,   79886,   81985,  84117,  86280,  88475,  90702,  92962,  95254,   97579,   99937,
    102328,  104751,  107208, 109698, 112222, 114779, 117370, 119994, 122653,  125345,  128072,
    130833,  133628,  136458, 139323, 142222, 145156, 148125, 151130, 154169,  157244,  160355,
    163501,  166683,  169900, 173154, 176443, 179769, 183131, 186530, 189964,  193436,  196944,
    200489,  204072,  207691, 211347, 215041, 218772, 222540, 226346, 230190,  234071,  237991,
    241948,  245944,  249978, 254050, 258161, 262310, 266498, 270724, 274990,  279294,  283637,
    288020,  292442,  296903, 301404, 305944, 310523, 315143, 319802, 324502,  329241,  334021,
    338840,  343700,  348601, 353542, 358523, 363546, 368609, 373713, 378858,  384044,  389271,
    394539,  399849,  405201, 410594, 416028, 421504, 427022, 432582, 438184,  443828,  449515,
    455243,  461014,  466827, 472683, 478582, 484523, 490507, 496534, 502604,  508717,  514873,
    521072,  527315,  533601, 539930, 546303, 552720, 559181, 565685, 572234,  578826,  585462,
    592143,  598868,  605637, 612451, 619309, 626211, 633159, 640151, 647188,  654270,  661397,
    668569,  675786,  683048, 690356, 697709, 705108, 712552, 720042, 727577,  735159,  742786,
    750459,  758178,  765944, 773755, 781613, 789517, 797468, 805465, 813509,  821599,  829736,
    837920,  846151,  854429, 862753, 871125, 879545, 888011, 896525, 905086,  913695,  922351,
    931055,  939807,  948606, 957453, 966349, 975292, 984283, 993323, 1002411, 1011547, 1020731,
    1029964, 1039246, 1048576};

/* Each row adds up to 2^MIX_BITS, so that grey has no colour. */
static const uint32_t CONES[3][3] = {{614, 1274, 160}, {471, 1417, 160}, {499, 419, 1130}};

void lzg_color_space_start(lzg_color_space *space) {
    for (size_t channel = 0; channel < 3; channel++) {
        for (size_t value = 0; value < COUNT_OF(LINEAR); value++) {
            uint64_t packed = 0;
            for (size_t cone = 0; cone < 3; cone++) {
                const uint64_t response = CONES[cone][channel] * LINEAR[value] >> MIX_BITS;
                packed |= response << (cone * RESPONSE_BITS);
            }
            space->responses[channel][value] = packed;
        }
    }
    uint64_t root = BIAS_ROOT;
    for (size_t i = 0; i < COUNT_OF(space->cube_root); i++) {
        const uint64_t cube = (uint64_t)(i * TABLE_STEP + BIAS) << (3 * ROOT_BITS - LINEAR_BITS);
        while (root * root * root < cube) {
            root++;
        }
        space->cube_root[i] = low_u16(root - BIAS_ROOT);
    }
}

static inline int32_t cone_root(const lzg_color_space *space, uint64_t responses, size_t cone) {
    const size_t response = (responses >> (cone * RESPONSE_BITS)) % (1U << RESPONSE_BITS);
    const uint16_t *roots = space->cube_root + response / TABLE_STEP;
    return roots[0] + (((roots[1] - roots[0]) * low_u8(response)) >> 8);
}

/* A root of 1 is 2^15, which is close enough to twice 255 * COLOR_STEP. */
static inline void convert(const lzg_color_space *space, uint32_t pixel, lzg_color *color) {
    uint8_t rgb[3];
    pixel_to_rgb(pixel, rgb);
    const uint64_t responses =
        space->responses[0][rgb[0]] + space->responses[1][rgb[1]] + space->responses[2][rgb[2]];
    const int32_t l = cone_root(space, responses, 0);
    const int32_t m = cone_root(space, responses, 1);
    const int32_t s = cone_root(space, responses, 2);
    color->axis[AXIS_LIGHT] = low_i16((l + m) >> 2);
    color->axis[AXIS_RED] = low_i16((RED_AXIS * (l - m)) >> 6);
    color->axis[AXIS_BLUE] = low_i16((BLUE_AXIS * (2 * s - l - m)) >> 8);
    color->tag = 0;
}

lzg_color lzg_color_of(const lzg_color_space *space, uint32_t pixel) {
    lzg_color color;
    convert(space, pixel, &color);
    return color;
}

void lzg_colors_of(const lzg_color_space *space, const uint32_t *pixels, size_t count,
                   lzg_color *colors) {
    for (size_t i = 0; i < count; i++) {
        convert(space, pixels[i], &colors[i]);
    }
}
