/* One lambda does far less harm to a screen than to a film: flat areas have no error whatever it
 * is, and still ones are drawn with extra weight. So lambda is boosted by both, most of all
 * at low qualities, which are then low on every source. */
#include "encode/lookahead/lambda.h"

#include "base/logarithm.h"

enum {
    /* About this many rows and columns of cells are looked at. */
    SAMPLED_LINES = 32,
    /* Lambda follows the source over about so many frames, so that a pause is not drawn worse. */
    SMOOTHING_FRAMES = 32
};

/* These define what a quality means: they bring recordings' scores near those of film. They only
 * move a source along its curve of size against score, so they cannot be fitted. Powers are of 256.
 */
enum {
    /* At any quality, lambda grows with this power of the mean stay. */
    STAY_BOOST = 52,
    /* And with this power of its first doubling, since in a film texture hides nothing. */
    FILM_BOOST = 82,
    /* The rest of the boost is nothing up to the first lambda, and whole from the second on. */
    BOOST_FROM = 400,
    BOOST_FULL = 14000,
    /* It is this power of one over the share of cells that are not flat, to a least share of 256,
     */
    FLAT_BOOST = 200,
    LEAST_BUSY_SHARE = 24,
    /* and this power of the stay beyond that of a quiet film. */
    STILL_BOOST = 175,
    QUIET_FILM_STAY = 3 * OCTAVE / 2
};

void lzg_update_boost(lzg_lambda_boost *boost, const lzg_cell_map *map,
                      const lzg_picture *picture) {
    /* The steps are odd, to be out of step with patterns. */
    const uint32_t row_step = map->rect.height / SAMPLED_LINES | 1;
    const uint32_t column_step = map->rect.width / SAMPLED_LINES | 1;
    uint64_t samples = 1;
    uint64_t busy = 1;
    uint64_t stays = 0;
    for (uint32_t row = 0; row < map->rect.height; row += row_step) {
        for (uint32_t column = 0; column < map->rect.width; column += column_step) {
            const lzg_cell *cell = cell_at(map, column, row);
            if (*picture_at(picture, column * CELL_SIDE, row * CELL_SIDE) != TRANSPARENT_PIXEL) {
                samples++;
                busy += cell->flat != ALL_PIXELS;
                stays += saturate_u32(cell->stay);
            }
        }
    }
    const int32_t flatness =
        log2_fixed(256 * samples) - log2_fixed(max_u64(256 * busy, LEAST_BUSY_SHARE * samples));
    boost->frames = min_i32(boost->frames + 1, SMOOTHING_FRAMES);
    boost->flatness += (flatness - boost->flatness) / boost->frames;
    boost->stay += (low_u16(stays / samples) - boost->stay) / boost->frames;
}

int32_t lzg_boosted_lambda(const lzg_lambda_boost *boost, int32_t lambda) {
    const int32_t span = log2_fixed(BOOST_FULL) - log2_fixed(BOOST_FROM);
    const int32_t share =
        clamp_i32(log2_fixed(saturate_u32(lambda)) - log2_fixed(BOOST_FROM), 0, span);
    const int32_t level =
        boost->flatness * FLAT_BOOST + max_i32(boost->stay - QUIET_FILM_STAY, 0) * STILL_BOOST;
    return exp2_fixed(lambda, (min_i32(boost->stay, OCTAVE) * FILM_BOOST +
                               boost->stay * STAY_BOOST + level * share / span) /
                                  256);
}
