/* Samples go to linear light in which 1 is paper white, through a matrix to sRGB's primaries, and
 * back through sRGB's curve. Colours outside sRGB are clipped.
 *
 * HDR has light above paper white. Up to a knee it is left as it is, so that skin and shadows look
 * as they would in SDR; the rest is bent into the room that is left. The curve is fixed, because
 * one that followed each frame would make still areas change, and it scales a pixel by its largest
 * channel, which keeps the hue.
 *
 * The curves of SDR video count as sRGB's, which is how browsers and ffmpeg show them. */
#include "input/picture/cicp.h"

#include "input/frames.h"
#include "support/memory.h"

#include <math.h>

/* Light is looked up by its square root, which spreads the steps about as the eye does. */
enum { DEEP_LEVELS = 4096, DEEP_SHIFT = 4, ROOT_STEPS = 4095 };

/* In cd/m2: BT.2408's reference white, and the peak that HLG is defined for and most PQ graded. */
static const float PAPER_WHITE = 203;
static const float PEAK = 1000;
static const float HLG_SYSTEM_GAMMA = 1.2F;

/* Of paper white, which this puts at 231 of 255: about where BT.2390's curve has it. */
static const float KNEE = 0.6F;

typedef float color_matrix[3][3];

struct cicp_tables {
    color_codes codes;
    size_t sample_size;
    float light[DEEP_LEVELS];
    float hlg_gain[ROOT_STEPS + 1];
    uint8_t srgb[ROOT_STEPS + 1];
};

/* Null for sRGB's own primaries. */
static const color_matrix *matrix_to_srgb(color_codes codes) {
    static const color_matrix FROM_2020 = {{1.6605F, -0.5876F, -0.0729F},
                                           {-0.1246F, 1.1329F, -0.0083F},
                                           {-0.0182F, -0.1006F, 1.1188F}};
    static const color_matrix FROM_DISPLAY_P3 = {
        {1.2249F, -0.2249F, 0}, {-0.0421F, 1.0421F, 0}, {-0.0196F, -0.0786F, 1.0982F}};
    static const color_matrix FROM_DCI_P3 = {{1.1575F, -0.1550F, -0.0025F},
                                             {-0.0415F, 1.0456F, -0.0041F},
                                             {-0.0180F, -0.0786F, 1.0966F}};
    switch (codes.primaries) {
    case PRIMARIES_DISPLAY_P3:
        return &FROM_DISPLAY_P3;
    case PRIMARIES_DCI_P3:
        return &FROM_DCI_P3;
    case PRIMARIES_709:
        return NULL;
    default:
        return codes.primaries == PRIMARIES_2020 || is_hdr(codes) ? &FROM_2020 : NULL;
    }
}

/* The constants are those of BT.2100 and of sRGB. HLG gives the scene's light, from 0 to 1. */
static float light_of(uint32_t transfer, float signal) {
    if (transfer == TRANSFER_PQ) {
        const float power = powf(signal, 1 / 78.84375F);
        const float ratio = fmaxf(power - 0.8359375F, 0) / (18.8515625F - 18.6875F * power);
        return powf(ratio, 1 / 0.1593017578F) * 10000 / PAPER_WHITE;
    }
    if (transfer == TRANSFER_HLG) {
        return signal <= 0.5F ? signal * signal / 3
                              : (expf((signal - 0.55991073F) / 0.17883277F) + 0.28466892F) / 12;
    }
    if (transfer == TRANSFER_LINEAR) {
        return signal;
    }
    return signal <= 0.04045F ? signal / 12.92F : powf((signal + 0.055F) / 1.055F, 2.4F);
}

static void fill_tables(cicp_tables *tables, color_codes codes, size_t sample_size) {
    const size_t highest = sample_size == 1 ? UINT8_MAX : DEEP_LEVELS - 1;
    tables->codes = codes;
    tables->sample_size = sample_size;
    for (size_t i = 0; i <= highest; i++) {
        tables->light[i] = light_of(codes.transfer, (float)i / (float)highest);
    }
    for (size_t i = 0; i <= ROOT_STEPS; i++) {
        const float light = (float)(i * i) / (ROOT_STEPS * ROOT_STEPS);
        const float signal =
            light <= 0.0031308F ? 12.92F * light : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
        tables->srgb[i] = nearest_byte(UINT8_MAX * signal);
        tables->hlg_gain[i] = PEAK / PAPER_WHITE * powf(light, HLG_SYSTEM_GAMMA - 1);
    }
}

static float larger(float a, float b) {
    return a > b ? a : b;
}

static uint32_t root_step(float light) {
    const float steps = ROOT_STEPS;
    return light < 1 ? (uint32_t)(sqrtf(larger(light, 0)) * steps + 0.5F) : ROOT_STEPS;
}

/* Reinhard's curve from the knee on: it starts with a slope of 1, and reaches 1 at the peak. */
static float bend_highlight(float light) {
    const float peak = (PEAK / PAPER_WHITE - KNEE) / (1 - KNEE);
    const float excess = (light - KNEE) / (1 - KNEE);
    const float bent = excess < peak ? excess * (1 + excess / (peak * peak)) / (1 + excess) : 1;
    return KNEE + (1 - KNEE) * bent;
}

static float tone_gain(const cicp_tables *tables, const float rgb[3]) {
    const float luminance = 0.2126F * rgb[0] + 0.7152F * rgb[1] + 0.0722F * rgb[2];
    const float gain =
        tables->codes.transfer == TRANSFER_HLG ? tables->hlg_gain[root_step(luminance)] : 1;
    const float largest = gain * larger(rgb[0], larger(rgb[1], rgb[2]));
    return largest > KNEE ? gain * bend_highlight(largest) / largest : gain;
}

static void convert_pixels(const cicp_tables *tables, uint8_t *pixels, size_t count) {
    static const color_matrix SAME = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const color_matrix *found = matrix_to_srgb(tables->codes);
    const float(*matrix)[3] = found != NULL ? *found : SAME;
    const size_t size = tables->sample_size;
    const bool has_highlights = is_hdr(tables->codes);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *samples = pixels + i * RGBA_SIZE * size;
        float light[3];
        float rgb[3];
        for (size_t k = 0; k < 3; k++) {
            light[k] =
                tables->light[size == 1 ? samples[k] : load_be16(samples + 2 * k) >> DEEP_SHIFT];
        }
        for (size_t k = 0; k < 3; k++) {
            rgb[k] = matrix[k][0] * light[0] + matrix[k][1] * light[1] + matrix[k][2] * light[2];
        }
        const float gain = has_highlights ? tone_gain(tables, rgb) : 1;
        for (size_t k = 0; k < 3; k++) {
            pixels[i * RGBA_SIZE + k] = tables->srgb[root_step(gain * rgb[k])];
        }
        pixels[i * RGBA_SIZE + ALPHA] = samples[ALPHA * size];
    }
}

void convert_from_cicp(cicp_tables **tables, color_codes codes, size_t sample_size, uint8_t *pixels,
                       size_t count) {
    if (sample_size == 1 && matrix_to_srgb(codes) == NULL && !is_hdr(codes) &&
        codes.transfer != TRANSFER_LINEAR) {
        return;
    }
    if (*tables == NULL) {
        *tables = allocate_zeroed(1, sizeof **tables);
    }
    if ((*tables)->sample_size != sample_size || (*tables)->codes.primaries != codes.primaries ||
        (*tables)->codes.transfer != codes.transfer) {
        fill_tables(*tables, codes, sample_size);
    }
    convert_pixels(*tables, pixels, count);
}
