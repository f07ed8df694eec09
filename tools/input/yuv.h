/* The matrices between RGB and video's luma and chroma. */
#ifndef TOOLS_INPUT_YUV_H
#define TOOLS_INPUT_YUV_H

#include "support/request.h"

enum {
    LIMITED_BLACK = 16,
    LIMITED_LUMA_RANGE = 219,
    LIMITED_CHROMA_RANGE = 224,
    CHROMA_ZERO = 128
};

/* The shares of red and blue in luma. */
typedef struct yuv_matrix {
    float red;
    float blue;
} yuv_matrix;

/* A Y4M file does not name its matrix. Without --matrix, it is guessed as players guess it. */
static inline yuv_matrix matrix_for(uint32_t choice, uint32_t width, uint32_t height) {
    static const yuv_matrix MATRICES[] = {{0.299F, 0.114F}, {0.2126F, 0.0722F}, {0.2627F, 0.0593F}};
    const uint32_t guess = width >= 1280 || height >= 720 ? MATRIX_709 : MATRIX_601;
    return MATRICES[(choice != 0 ? choice : guess) - 1];
}

/* From luma in 0 to 255 and chroma around 0 on the same scale. */
static inline void yuv_to_rgb(yuv_matrix matrix, float luma, float blue, float red, float rgb[3]) {
    rgb[0] = luma + 2 * (1 - matrix.red) * red;
    rgb[2] = luma + 2 * (1 - matrix.blue) * blue;
    rgb[1] =
        (luma - matrix.red * rgb[0] - matrix.blue * rgb[2]) * (1 / (1 - matrix.red - matrix.blue));
}

#endif
