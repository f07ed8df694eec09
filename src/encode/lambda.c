/* One lambda does far less harm to a screen than to a film: flat areas have no error whatever it
 * is, and still ones are drawn with extra weight. The shares of both make up a source's ease. Below
 * the top qualities, lambda rises with that, so that low qualities are low on every source. */
#include "encode/lambda.h"

#include "base/logarithm.h"

enum {
    /* One pixel of so many is looked at, each way. It is odd, to be out of step with patterns. */
    SAMPLE_SPACING = 7,
    /* A tall picture has rows to spare. */
    MOST_SAMPLED_ROWS = 48,
    /* Lambda follows the source over about so many frames, so that a pause is not drawn worse. */
    SMOOTHING_FRAMES = 32,
    /* The search's costs have 20 bits. */
    MAX_LAMBDA = 250000
};

/* These bring recordings' scores at quality 30 near those of film. Shares are of 256. */
enum {
    /* Ease counts not at all up to the first lambda, and fully from the second on. */
    EASE_FROM = 400,
    EASE_FULL = 14000,
    /* Ease is this power of one over the share that is not flat, */
    FLAT_POWER = 200,
    LEAST_BUSY = 24,
    /* and grows by this logarithm as the share that is still goes from a half to all. */
    STILL_EASE = 400,
    STILL_LEVELS = 6
};

static int32_t ease_of(const lzg_picture *picture, const lzg_picture *later) {
    uint64_t samples = 1;
    uint64_t busy = 1;
    uint64_t still = 0;
    const uint32_t row_spacing = max_u32(picture->height / MOST_SAMPLED_ROWS | 1, SAMPLE_SPACING);
    for (uint32_t y = 0; y + 3 < picture->height; y += row_spacing) {
        for (uint32_t x = 0; x + 3 < picture->width; x += SAMPLE_SPACING) {
            const uint32_t *top = picture_at(picture, x, y);
            const uint32_t *bottom = picture_at(picture, x, y + 3);
            if (top[0] != TRANSPARENT_PIXEL) {
                samples++;
                busy += (top[0] != top[3]) | (top[0] != bottom[0]) | (top[0] != bottom[3]);
                still += later != NULL &&
                         pixel_distance(top[0], *picture_at(later, x, y)) <= STILL_LEVELS;
            }
        }
    }
    const int32_t flatness =
        log2_fixed(256 * samples) - log2_fixed(max_u64(256 * busy, LEAST_BUSY * samples));
    const int32_t stillness = max_i32(low_u16(512 * still / samples) - 256, 0);
    return (flatness * FLAT_POWER + stillness * STILL_EASE) / 256;
}

int32_t lzg_scaled_lambda(int32_t lambda, int32_t numerator, int32_t denominator) {
    return clamp_i32(saturate_i32((int64_t)lambda * numerator / denominator), 1, MAX_LAMBDA);
}

int32_t lzg_next_lambda(lzg_rate *rate, int32_t lambda, const lzg_source_frame *frames,
                        size_t count) {
    if (count > 1 || rate->frames == 0) {
        const int32_t ease =
            ease_of(frames[0].picture, count > 1 ? frames[count - 1].picture : NULL);
        rate->frames = min_i32(rate->frames + 1, SMOOTHING_FRAMES);
        rate->ease += (ease - rate->ease) / rate->frames;
    }
    const int32_t span = log2_fixed(EASE_FULL) - log2_fixed(EASE_FROM);
    const int32_t share =
        clamp_i32(log2_fixed(saturate_u32(lambda)) - log2_fixed(EASE_FROM), 0, span);
    return min_i32(exp2_fixed(lambda, rate->ease * share / span), MAX_LAMBDA);
}
