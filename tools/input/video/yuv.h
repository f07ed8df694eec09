/* The matrices between RGB and video's luma and chroma. */
#ifndef TOOLS_INPUT_VIDEO_YUV_H
#define TOOLS_INPUT_VIDEO_YUV_H

#include "input/options.h"

static const float LIMITED_BLACK = 16;
static const float LIMITED_LUMA_RANGE = 219;
static const float LIMITED_CHROMA_RANGE = 224;
static const float CHROMA_ZERO = 128;

/* The shares of red and blue in luma. */
typedef struct yuv_matrix {
    float red;
    float blue;
} yuv_matrix;

/* For video that does not name its matrix, as Y4M never does. Players guess in the same way. */
static inline uint32_t usual_matrix(uint32_t width, uint32_t height) {
    return width >= 1280 || height >= 720 ? MATRIX_709 : MATRIX_601;
}

/* `choice` is that of --matrix. */
static inline yuv_matrix matrix_for(uint32_t choice, uint32_t width, uint32_t height) {
    static const yuv_matrix MATRICES[] = {{0.299F, 0.114F}, {0.2126F, 0.0722F}, {0.2627F, 0.0593F}};
    return MATRICES[(choice != 0 ? choice : usual_matrix(width, height)) - 1];
}

/* From luma in 0 to 255 and chroma around 0 on the same scale. */
static inline void yuv_to_rgb(yuv_matrix matrix, float luma, float blue, float red, float rgb[3]) {
    rgb[0] = luma + 2 * (1 - matrix.red) * red;
    rgb[2] = luma + 2 * (1 - matrix.blue) * blue;
    rgb[1] =
        (luma - matrix.red * rgb[0] - matrix.blue * rgb[2]) * (1 / (1 - matrix.red - matrix.blue));
}

#endif
