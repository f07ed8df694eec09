/* Two filters work side by side. A narrow one, like Floyd and Steinberg's but weaker, trades
 * error between neighbours. A wide and slow one cancels what remains over several pixels, which
 * is the scale at which the eye sees blotches and bands. Full-strength diffusion would do that
 * too, but its noise costs both bytes and looks.
 *
 * That holds for a palette that was designed for the picture. One that is given may be so sparse
 * that only mixing makes its tones, so it gets one filter, at nearly full strength. */
#include "encode/lossy/diffusion.h"

#include "color/arithmetic.h"

/* Fitted together, as docs/encoder.md describes. Shares are of 256. */
enum {
    /* What a pixel gives to the one below it, below and behind, and below and ahead. */
    LIGHT_BELOW = 55,
    RED_BELOW = 7,
    BLUE_BELOW = 53,
    LIGHT_BEHIND = 39,
    COLOR_BEHIND = 27,
    LIGHT_AHEAD = 22,
    COLOR_AHEAD = 40,
    /* What the slow blur gives, and how much of itself it keeps from row to row. */
    LIGHT_WIDE = 53,
    RED_WIDE = 28,
    BLUE_WIDE = 70,
    LIGHT_SLOWNESS = 100,
    COLOR_SLOWNESS = 102,
    /* A colour that the palette lacks must not bleed into its surroundings. */
    LIGHT_ERROR_LIMIT = 1387,
    COLOR_ERROR_LIMIT = 1259
};

/* Of 256, in Floyd and Steinberg's proportions. The rest is lost, so that a colour out of the
 * palette's reach leaves no long trail. */
enum { SPARSE_BELOW = 122, SPARSE_BEHIND = 73, SPARSE_AHEAD = 24 };

static color_vector error_of(const lzg_color *wanted, const lzg_color *shown) {
    const color_vector limit = color_axes(LIGHT_ERROR_LIMIT, COLOR_ERROR_LIMIT, COLOR_ERROR_LIMIT);
    return color_limit(color_load(wanted) - color_load(shown), limit);
}

static void diffuse_fully(const lzg_diffusion *rows, size_t left, size_t width,
                          const lzg_color *targets, const lzg_color *shown) {
    const int32_t strength = rows->strength;
    const color_vector limit = color_axes(rows->sparse_gap, rows->sparse_gap, rows->sparse_gap);
    const color_vector below = color_shares(SPARSE_BELOW, SPARSE_BELOW, SPARSE_BELOW, strength);
    const color_vector behind = color_shares(SPARSE_BEHIND, SPARSE_BEHIND, SPARSE_BEHIND, strength);
    const color_vector ahead = color_shares(SPARSE_AHEAD, SPARSE_AHEAD, SPARSE_AHEAD, strength);
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        color_store(&rows->errors[x],
                    color_limit(color_load(&targets[x]) - color_load(&shown[x]), limit));
    }
    memset(rows->errors + width, 0, DIFFUSION_MARGIN * sizeof(lzg_color));
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        const lzg_color *above = rows->errors + x;
        color_store(&rows->shift[left + x], color_share(color_load(above), below) +
                                                color_share(color_load(above + 1), behind) +
                                                color_share(color_load(above - 1), ahead));
    }
}

static void diffuse_gently(const lzg_diffusion *diffusion, size_t left, size_t width,
                           const lzg_color *targets, const lzg_color *shown) {
    const lzg_diffusion rows = {diffusion->errors, diffusion->aged, diffusion->slow + left,
                                diffusion->shift + left, .strength = diffusion->strength};
    const color_vector memory = color_shares(LIGHT_SLOWNESS, COLOR_SLOWNESS, COLOR_SLOWNESS, 256);
    const color_vector below = color_shares(LIGHT_BELOW, RED_BELOW, BLUE_BELOW, rows.strength);
    const color_vector behind =
        color_shares(LIGHT_BEHIND, COLOR_BEHIND, COLOR_BEHIND, rows.strength);
    const color_vector ahead = color_shares(LIGHT_AHEAD, COLOR_AHEAD, COLOR_AHEAD, rows.strength);
    const color_vector wide = color_shares(LIGHT_WIDE, RED_WIDE, BLUE_WIDE, rows.strength);
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        const color_vector error = error_of(&targets[x], &shown[x]);
        color_store(&rows.errors[x], error);
        color_store(&rows.aged[x], error + color_share(color_load(&rows.slow[x]) - error, memory));
    }
    memset(rows.errors + width, 0, DIFFUSION_MARGIN * sizeof(lzg_color));
    memset(rows.aged + width, 0, DIFFUSION_MARGIN * sizeof(lzg_color));
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        const lzg_color *aged = rows.aged + x;
        const lzg_color *above = rows.errors + x;
        const color_vector inner = color_load(aged - 1) + color_load(aged) + color_load(aged + 1);
        const color_vector slow =
            (color_load(aged - 2) + 2 * inner + color_load(aged + 2) + 4) >> 3;
        color_store(&rows.slow[x], slow);
        color_store(&rows.shift[x], color_share(color_load(above), below) +
                                        color_share(color_load(above + 1), behind) +
                                        color_share(color_load(above - 1), ahead) +
                                        color_share(slow, wide));
    }
}

void lzg_diffuse_down(const lzg_diffusion *diffusion, size_t left, size_t width,
                      const lzg_color *targets, const lzg_color *shown) {
    (diffusion->sparse_gap > 0 ? diffuse_fully : diffuse_gently)(diffusion, left, width, targets,
                                                                 shown);
}

void lzg_diffuse_from(const lzg_diffusion *diffusion, size_t left, size_t width,
                      const lzg_color *source, const lzg_color *shown) {
    const color_vector shares =
        color_shares(LIGHT_BELOW, RED_BELOW, BLUE_BELOW, diffusion->strength);
    for (size_t x = 0; x < width; x += VECTOR_COLORS) {
        lzg_color *shift = &diffusion->shift[left + x];
        color_store(shift,
                    color_load(shift) + color_share(error_of(&source[x], &shown[x]), shares));
    }
}

void lzg_diffusion_reset(const lzg_diffusion *diffusion, size_t left, size_t width) {
    memset(diffusion->slow + left, 0, width * sizeof(lzg_color));
    memset(diffusion->shift + left, 0, width * sizeof(lzg_color));
}
