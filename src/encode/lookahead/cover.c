/* A rectangle gains the profits of its tiles, and pays for the frame's headers and for the
 * transparent runs between them. Starting from the box around all profits, each side in turn moves
 * in to where the gain is greatest, until none moves. */
#include "encode/lookahead/cover.h"

#include "base/rect.h"
#include "lzw/runs.h"
#include "picture/picture.h"
#include "tuning/fitted.h"

typedef enum side { LEFT, TOP, RIGHT, BOTTOM, SIDES } side;

typedef struct cover {
    lzgif_rect rect;
    int64_t profit;
} cover;

static int64_t profit_in(const lzg_profits *profits, lzgif_rect rect) {
    int64_t sum = 0;
    for (size_t row = rect.y; row < rect.y + rect.height; row++) {
        for (size_t column = rect.x; column < rect.x + rect.width; column++) {
            sum += profits->tiles[row * profits->columns + column];
        }
    }
    return sum;
}

static int64_t gain_of(cover candidate) {
    if (rect_is_empty(candidate.rect)) {
        return 0;
    }
    const uint64_t pixels = (uint64_t)rect_area(candidate.rect) * TILE_AREA;
    return candidate.profit - FRAME_CODES - codes_of_run(pixels);
}

/* Without its outermost row or column on that side. */
static cover trimmed(const lzg_profits *profits, cover whole, side edge) {
    lzgif_rect rest = whole.rect;
    lzgif_rect line = whole.rect;
    if (edge == LEFT || edge == RIGHT) {
        rest.width--;
        line.width = 1;
        rest.x += edge == LEFT;
        line.x += edge == RIGHT ? rest.width : 0;
    } else {
        rest.height--;
        line.height = 1;
        rest.y += edge == TOP;
        line.y += edge == BOTTOM ? rest.height : 0;
    }
    return (cover){rest, whole.profit - profit_in(profits, line)};
}

static cover best_trim(const lzg_profits *profits, cover whole, side edge) {
    cover best = whole;
    for (cover rest = trimmed(profits, whole, edge); !rect_is_empty(rest.rect);
         rest = trimmed(profits, rest, edge)) {
        best = gain_of(rest) >= gain_of(best) ? rest : best;
    }
    return best;
}

lzgif_rect lzg_choose_cover(const lzg_profits *profits) {
    const lzgif_rect all = {0, 0, profits->columns, profits->rows};
    cover best = {all, profit_in(profits, all)};
    for (size_t area = 0; best.profit > 0 && area != rect_area(best.rect);) {
        area = rect_area(best.rect);
        for (side edge = LEFT; edge < SIDES; edge++) {
            best = best_trim(profits, best, edge);
        }
    }
    return gain_of(best) > 0 ? best.rect : (lzgif_rect){0};
}
