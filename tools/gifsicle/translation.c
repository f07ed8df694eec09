#include "gifsicle/translation.h"

#include "edit/advice.h"
#include "input/gif_file.h"
#include "input/palette/palette_file.h"
#include "lzgif/encoder.h"
#include "support/text.h"

#include <math.h>

typedef struct match {
    double lossiness;
    double quality;
} match;

/* At these our mean score is that of gifsicle 1.93, as tuning/lossiness.py measures it. */
static const match MATCHES[] = {{0, 100}, {5, 86},  {10, 80},  {20, 66},  {30, 56},
                                {50, 47}, {80, 40}, {120, 32}, {200, 10}, {400, 5}};

static uint32_t quality_for(uint32_t lossiness) {
    const match *below = MATCHES;
    while (below + 2 < MATCHES + COUNT_OF(MATCHES) && lossiness > below[1].lossiness) {
        below++;
    }
    const double way =
        fmin((lossiness - below->lossiness) / (below[1].lossiness - below->lossiness), 1);
    return (uint32_t)round(below->quality + way * (below[1].quality - below->quality));
}

/* Adds the resizing to the edits. Returns whether that mixes colours. */
static bool add_resizing(const output_options *output, const part_list *whole, lzgif_edits *edits) {
    const resize_request *resize = &output->resize;
    const bool has_factors = resize->x_factor > 0;
    lzgif_edits alone = {
        .struct_size = sizeof alone,
        .width = has_factors ? stretched_width(whole->width, resize->x_factor) : resize->width,
        .height = has_factors ? stretched_width(whole->height, resize->y_factor) : resize->height,
        .no_enlarge = resize->is_box && !resize->fills_box};
    const bool stretches = !resize->is_box && alone.width > 0 && alone.height > 0;
    edits->width = alone.width;
    edits->height = alone.height;
    edits->fit = alone.fit = stretches ? LZGIF_FIT_STRETCH : LZGIF_FIT_INSIDE;
    edits->no_enlarge = alone.no_enlarge;
    const bool samples = output->resize_method == BY_SAMPLING ||
                         (output->resize_method == BY_MIXING &&
                          enlarges_wholly(&alone, whole->width, whole->height));
    edits->filter = samples ? LZGIF_FILTER_NEAREST : LZGIF_FILTER_SMOOTH;
    lzgif_geometry size = {.struct_size = sizeof size};
    lzgif_edit_geometry(&alone, whole->width, whole->height, &size);
    return !samples && (size.width != whole->width || size.height != whole->height);
}

static void add_levels(color_list *colors, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t level = (i * UINT8_MAX / (count - 1)) & 0xFFU;
        add_color(colors, (const uint8_t[]){level, level, level});
    }
}

static void add_web_colors(color_list *colors) {
    enum { STEP = 0x33, LEVELS = 6 };
    for (uint32_t i = 0; i < LEVELS * LEVELS * LEVELS; i++) {
        const uint8_t rgb[] = {(i / LEVELS / LEVELS * STEP) & 0xFFU,
                               (i / LEVELS % LEVELS * STEP) & 0xFFU, (i % LEVELS * STEP) & 0xFFU};
        add_color(colors, rgb);
    }
}

/* Of a GIF, it is the global palette. */
static bool read_colormap_file(const char *path, convert_options *ours) {
    input_file input = {0};
    const bool is_open = input_open(&input, path) && input_hold(&input, path);
    const bool is_gif = is_open && GIF_SOURCE.probe(&input);
    input_close(&input);
    if (!is_gif) {
        return is_open &&
               read_palette_file(path, &ours->common, &ours->source, &ours->encoding.palette);
    }
    outline gif = {0};
    const bool is_read = read_outline(path, &ours->common.resources, &gif);
    ours->encoding.palette = gif.global_colors;
    free_outline(&gif);
    return is_read && (gif.global_colors.count > 0 || FAIL(path, "it has no global palette"));
}

static bool read_colormap(const char *name, convert_options *ours) {
    if (strcmp(name, "web") == 0) {
        add_web_colors(&ours->encoding.palette);
    } else if (strcmp(name, "gray") == 0 || strcmp(name, "grey") == 0) {
        add_levels(&ours->encoding.palette, LZGIF_MAX_COLORS);
    } else if (strcmp(name, "bw") == 0) {
        add_levels(&ours->encoding.palette, 2);
    } else {
        return read_colormap_file(name, ours);
    }
    return true;
}

/* Without -O, gifsicle keeps the frames and their interlacing. With it, only the first is
 * interlaced. */
static encoding_options encoding_for(const output_options *output, const assembly *whole,
                                     bool is_mixed) {
    const bool optimizes = output->optimize.level > 0;
    const bool changes_colors = output->colors > 0 || output->colormap != NULL;
    const uint32_t quality = output->lossiness > 0 ? quality_for(output->lossiness) : 0;
    const uint32_t plays = output->plays > 0 ? output->plays : whole->plays;
    return (encoding_options){
        .quality = is_mixed ? 0 : quality,
        .max_resized_quality = quality,
        .colors = output->colors,
        .one_palette = changes_colors,
        .whole_frames = whole->unoptimizes && !optimizes,
        .dither = {.is_given = changes_colors && !output->dithers},
        .plays = {plays == LZGIF_PLAY_FOREVER ? 0 : plays, true},
        .interlace = whole->is_interlaced && !optimizes,
        .interlace_first = whole->is_interlaced,
        .keep_duplicates = !optimizes || output->optimize.keeps_empty,
        .compatible = output->is_careful,
    };
}

static part_list parts_on_screen(const screen_request *screen, const assembly *whole) {
    const lzgif_rect needed = screen->is_given ? whole->reach : whole->screen;
    const lzgif_rect least = screen->least;
    return (part_list){list_items(&whole->parts), whole->parts.size / sizeof(part),
                       needed.width > least.width ? needed.width : least.width,
                       needed.height > least.height ? needed.height : least.height};
}

/* Whether the input can go to the library as it is, with edits. */
static bool is_one_edited_file(const part_list *parts, const assembly *whole, const char *input) {
    const part *first = parts->parts;
    return parts->count == 1 && !whole->loses_interlace && first->x + first->y == 0 &&
           parts->width == whole->screen.width && parts->height == whole->screen.height &&
           strcmp(first->path, input) == 0;
}

bool translate(const output_options *output, const assembly *whole, convert_options *ours) {
    const part_list parts = parts_on_screen(&output->screen, whole);
    lzgif_edits *edits = &ours->editing.edits;
    ours->editing.filter = FILTER_SMOOTH;
    if (is_one_edited_file(&parts, whole, ours->common.inputs[0])) {
        *edits = parts.parts->edits;
    } else {
        edits->struct_size = sizeof *edits;
        ours->parts = parts;
    }
    ours->encoding = encoding_for(output, whole, add_resizing(output, &parts, edits));
    ours->strips = whole->has_new_extensions || ours->parts.count > 0;
    if (ours->strips) {
        ours->extensions = whole->extensions;
    }
    return output->colormap == NULL || read_colormap(output->colormap, ours);
}
