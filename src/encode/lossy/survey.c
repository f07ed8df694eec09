/* The source's own colours if they are few enough, and else a design from samples.
 *
 * All pixels are sampled, not only those that change: a ground that is drawn once stays in view. */
#include "encode/lossy/survey.h"

#include "base/rect.h"
#include "base/resources.h"
#include "encode/lossy/samples.h"

enum {
    /* The rest is room for the luck of a picture's gaps. */
    SAMPLES = MAX_SAMPLES - MAX_SAMPLES / 8,
    /* It is designed only once, so it can be refined as at the highest effort. */
    PASSES = 10
};

struct lzg_survey {
    const lzg_picture *blank;
    lzg_sampler sampling;
    lzg_cell_map cells;
    lzg_moments *moments;
    lzg_color_set colors;
    bool has_more_colors;
    bool has_holes;
    uint64_t pictures;
};

lzg_survey *lzg_survey_create(const lzg_picture *blank, const lzg_color_space *space,
                              uint32_t max_colors) {
    const lzg_sampling_goal goal = {SAMPLES, SIZE_MAX, max_colors};
    lzg_survey *survey = lzg_allocate_zeroed(blank->resources, 1, sizeof *survey);
    if (survey == NULL || !lzg_sampler_start(&survey->sampling, blank->resources, space, goal)) {
        lzg_release(blank->resources, survey);
        return NULL;
    }
    const lzgif_rect cells = cells_of(picture_rect(blank));
    survey->blank = blank;
    survey->cells = (lzg_cell_map){
        lzg_allocate_zeroed(blank->resources, rect_area(cells), sizeof(lzg_cell)), cells};
    survey->moments = lzg_allocate(blank->resources, rect_area(cells), sizeof(lzg_moments));
    if (survey->cells.cells == NULL || survey->moments == NULL) {
        lzg_survey_destroy(survey);
        return NULL;
    }
    return survey;
}

static bool add_colors(lzg_color_set *colors, const lzg_picture *picture) {
    for (uint32_t y = 0; y < picture->height; y++) {
        const uint32_t *pixels = picture_at(picture, 0, y);
        for (size_t x = 0; x < picture->width; x++) {
            if (pixels[x] != TRANSPARENT_PIXEL &&
                color_set_add(colors, pixels[x], MAX_COLORS) == NO_SYMBOL) {
                return false;
            }
        }
    }
    return true;
}

void lzg_survey_picture(lzg_survey *survey, const lzg_picture *picture) {
    lzg_sampler *sampling = &survey->sampling;
    const lzgif_rect whole = picture_rect(picture);
    lzg_measure_cells(&survey->cells, survey->moments, picture, whole);
    lzg_judge_texture(&survey->cells, survey->moments, whole);
    lzg_mark_changes(&survey->cells, survey->blank, picture, whole);
    lzg_sample_changes(sampling, picture, &survey->cells);
    survey->has_more_colors = survey->has_more_colors || !add_colors(&survey->colors, picture);
    survey->has_holes |= picture->has_holes;
    survey->pictures++;
}

static bool is_subset(const lzg_color_set *part, const lzg_color_set *whole) {
    bool has_all = true;
    for (size_t i = 0; i < part->count; i++) {
        has_all &= color_set_find(whole, part->pixels[i]) != NO_SYMBOL;
    }
    return has_all;
}

void lzg_survey_conclude(lzg_survey *survey, const lzg_lossy_settings *settings,
                         lzg_color_set *palette) {
    const lzg_color_set allowed = *palette;
    *palette = (lzg_color_set){0};
    if (survey->colors.count == 0) {
        const uint32_t black = pixel_from_rgb((const uint8_t[3]){0});
        color_set_add(palette, allowed.count > 0 ? allowed.pixels[0] : black, MAX_COLORS);
        return;
    }
    if (!survey->has_more_colors && survey->colors.count <= settings->max_colors &&
        (allowed.count == 0 || is_subset(&survey->colors, &allowed))) {
        *palette = survey->colors;
        return;
    }
    const bool is_opaque = survey->pictures == 1 && !survey->has_holes;
    const lzg_palette_goal goal = {.max_colors =
                                       is_opaque ? settings->max_colors
                                                 : colors_beside_transparent(settings->max_colors),
                                   .passes = PASSES};
    lzg_design_from_samples(&survey->sampling, goal, palette);
    if (allowed.count > 0) {
        const lzg_quantizer quantizer = lzg_quantizer_of(&survey->sampling);
        lzg_snap_palette(&quantizer, &allowed, palette);
    }
}

void lzg_survey_destroy(lzg_survey *survey) {
    if (survey != NULL) {
        lzg_sampler_free(&survey->sampling);
        lzg_release(survey->sampling.resources, survey->cells.cells);
        lzg_release(survey->sampling.resources, survey->moments);
        lzg_release(survey->sampling.resources, survey);
    }
}
