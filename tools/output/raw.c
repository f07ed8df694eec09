#include "output/raw.h"

#include "input/video/yuv.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const uint8_t *color_at(const frame *canvas, size_t index, const uint8_t ground[3]) {
    const uint8_t *pixel = canvas->rgba + index * RGBA_SIZE;
    return pixel[ALPHA] != 0 ? pixel : ground;
}

void append_rgb(byte_list *bytes, const frame *canvas, const uint8_t ground[3]) {
    const size_t count = frame_size(canvas) / RGBA_SIZE;
    uint8_t *rgb = list_extend(bytes, 3 * count);
    for (size_t i = 0; i < count; i++) {
        memcpy(rgb + 3 * i, color_at(canvas, i, ground), 3);
    }
}

/* The rate is 1000 over a whole number of milliseconds if it can be, and else in thousandths. */
void append_y4m_header(byte_list *bytes, const frame *canvas, double tick) {
    const double milliseconds = round(1000 * tick);
    const bool is_whole = fabs(1000 * tick - milliseconds) < 1e-6;
    char *header = format_text("YUV4MPEG2 W%" PRIu32 " H%" PRIu32 " F%.0f:%.0f"
                               " Ip A1:1 C444 XCOLORRANGE=LIMITED\n",
                               canvas->width, canvas->height, is_whole ? 1000 : 1000 / tick,
                               is_whole ? milliseconds : 1000);
    list_append(bytes, header, strlen(header));
    free(header);
}

void append_y4m_frame(byte_list *bytes, const frame *canvas, uint32_t matrix_choice,
                      const uint8_t ground[3]) {
    const yuv_matrix matrix = matrix_for(matrix_choice, canvas->width, canvas->height);
    const float luma_scale = LIMITED_LUMA_RANGE / UINT8_MAX;
    const float blue_scale = LIMITED_CHROMA_RANGE / UINT8_MAX / 2 / (1 - matrix.blue);
    const float red_scale = LIMITED_CHROMA_RANGE / UINT8_MAX / 2 / (1 - matrix.red);
    const size_t count = frame_size(canvas) / RGBA_SIZE;
    list_append(bytes, "FRAME\n", 6);
    uint8_t *planes = list_extend(bytes, 3 * count);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *rgb = color_at(canvas, i, ground);
        const float red = rgb[0];
        const float green = rgb[1];
        const float blue = rgb[2];
        const float luma = green + matrix.red * (red - green) + matrix.blue * (blue - green);
        planes[i] = nearest_byte(LIMITED_BLACK + luma * luma_scale);
        planes[count + i] = nearest_byte(CHROMA_ZERO + (blue - luma) * blue_scale);
        planes[2 * count + i] = nearest_byte(CHROMA_ZERO + (red - luma) * red_scale);
    }
}
