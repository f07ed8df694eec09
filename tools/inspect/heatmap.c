/* Each code's bits are shared evenly among its pixels. The scale is logarithmic, since a pixel of
 * flat ground costs a thousandth of a noisy one. The canvas is drawn at its own size, top left. */
#include "inspect/lettering.h"
#include "inspect/reports.h"
#include "output/png.h"
#include "support/text.h"
#include "system/output_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    OCTAVES = 8,
    /* Few enough for an indexed PNG. */
    SHADES = 240,
    /* The legend's measures, in dots of its lettering. */
    LEGEND_WIDTH = 136,
    LEGEND_HEIGHT = 32,
    MARGIN = 4,
    TITLE_TOP = 4,
    BAR_TOP = 12,
    BAR_HEIGHT = 7,
    TICKS_TOP = 22
};

static const uint8_t GROUND[RGBA_SIZE] = {44, 46, 52, 255};
static const uint8_t INK[RGBA_SIZE] = {235, 235, 235, 255};

/* Lightness rises evenly along it, so that it reads in grey and to the colour-blind. */
static const uint8_t RAMP[][3] = {{4, 4, 16},    {52, 20, 104},  {136, 36, 112},
                                  {212, 72, 72}, {248, 152, 32}, {252, 248, 176}};
enum { RAMP_STEPS = COUNT_OF(RAMP) - 1 };

typedef struct heat {
    float *bits; /* for each pixel of the canvas */
    uint32_t width;
    uint32_t height;
} heat;

static bool add_code(void *context, file_walk *walk, const lzgif_code_event *event) {
    const heat *map = context;
    const lzgif_rect rect = walk->stream.image.rect;
    uint32_t x = 0;
    uint32_t y = 0;
    for (uint32_t done = 0;
         done < event->length && place_of(&walk->stream, event->position + done, &x, &y);) {
        for (; done < event->length && x < rect.x + rect.width; done++, x++) {
            if (x < map->width && y < map->height) {
                map->bits[(size_t)y * map->width + x] += (float)event->width / (float)event->length;
            }
        }
    }
    return true;
}

/* `level` runs from 0 to 1. */
static void shade(float level, uint8_t *rgba) {
    const float shades = SHADES;
    const float steps = RAMP_STEPS;
    const float place = roundf(fminf(fmaxf(level, 0), 1) * shades) / shades * steps;
    const size_t below = nearest_byte(fminf(floorf(place), steps - 1));
    for (size_t k = 0; k < 3; k++) {
        const float low = RAMP[below][k];
        const float high = RAMP[below + 1][k];
        rgba[k] = nearest_byte(low + (place - (float)below) * (high - low));
    }
    rgba[ALPHA] = UINT8_MAX;
}

/* The power of two at which the scale ends. */
static float top_octave(const heat *map) {
    float most = 1;
    for (size_t i = 0; i < (size_t)map->width * map->height; i++) {
        most = fmaxf(most, map->bits[i]);
    }
    return ceilf(log2f(most));
}

static void draw_legend(const sheet *page, uint32_t top, float octave, const char *title) {
    const uint32_t dot = page->dot;
    const uint32_t left = MARGIN * dot;
    const uint32_t length = page->width - 2 * left;
    draw_text(page, left, top + TITLE_TOP * dot, title, INK);
    for (uint32_t x = 0; x < length; x++) {
        uint8_t color[RGBA_SIZE];
        shade((float)x / (float)(length - 1), color);
        fill_rect(page, (lzgif_rect){left + x, top + BAR_TOP * dot, 1, BAR_HEIGHT * dot}, color);
    }
    for (uint32_t step = 0; step <= OCTAVES; step += 2) {
        const double value = exp2f(octave - (float)(OCTAVES - step));
        const uint32_t x = left + (length - dot) * step / OCTAVES;
        char *label = value < 1 ? format_text("1/%.0f", 1 / value) : format_text("%.0f", value);
        const uint32_t shift = text_width(page, label) * step / OCTAVES;
        fill_rect(page, (lzgif_rect){x, top + (BAR_TOP + BAR_HEIGHT) * dot, dot, 2 * dot}, INK);
        draw_text(page, x - shift, top + TICKS_TOP * dot, label, INK);
        free(label);
    }
}

static bool save_heatmap(const heat *map, const char *path, const char *title) {
    const float octaves = OCTAVES;
    sheet page = {.dot = 2 + map->width / (4 * LEGEND_WIDTH)};
    page.width = map->width > LEGEND_WIDTH * page.dot ? map->width : LEGEND_WIDTH * page.dot;
    page.height = map->height + LEGEND_HEIGHT * page.dot;
    page.rgba = reallocate(NULL, page.height, (size_t)page.width * RGBA_SIZE);
    fill_rect(&page, (lzgif_rect){0, 0, page.width, page.height}, GROUND);
    const float octave = top_octave(map);
    for (size_t y = 0; y < map->height; y++) {
        for (size_t x = 0; x < map->width; x++) {
            const float bits = map->bits[y * map->width + x];
            if (bits > 0) {
                shade(1 + (log2f(bits) - octave) / octaves,
                      page.rgba + (y * page.width + x) * RGBA_SIZE);
            }
        }
    }
    draw_legend(&page, map->height, octave, title);
    byte_list png = {0};
    append_png(&png, &(frame){.rgba = page.rgba, .width = page.width, .height = page.height});
    const bool is_saved = output_save(path, png.bytes, png.size);
    free(png.bytes);
    free(page.rgba);
    return is_saved;
}

bool draw_heatmap(file_walk *walk) {
    const inspect_options *options = walk->options;
    heat map = {0};
    if (!measure_canvas(walk, &map.width, &map.height)) {
        return false;
    }
    map.bits = allocate_zeroed((size_t)map.width * map.height, sizeof *map.bits);
    char *title = options->frame.is_given
                      ? format_text("BITS A PIXEL, FRAME %" PRIu32, options->frame.value)
                      : format_text("BITS A PIXEL, ALL FRAMES");
    const bool is_done =
        run_walk(walk, (visitor){.context = &map, .on_code = add_code, .only = options->frame}) &&
        save_heatmap(&map, options->heatmap, title);
    free(title);
    free(map.bits);
    return is_done;
}
