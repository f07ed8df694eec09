#include "edit/settings.h"

#include "lzgif/encoder.h"

static const double MOST_FACTOR = 1000;

/* In days, so that it holds in any unit that a binding has. */
static const char TIME_RANGE[] = "must be above 0, and at most 366 days";

/* False for NaN too. */
static bool is_within(double value, double least) {
    return value == 0 || (value >= least && value <= MOST_FACTOR);
}

/* The only floating point here: one rounded operation, which is the same on every processor. */
static uint64_t rounded(double value) {
    return (uint64_t)(value + 0.5);
}

static lzgif_status check_factors(const lzgif_edits *edits, lzgif_failure *failure) {
    const char *field = !is_within(edits->speed, 0.001)         ? "speed"
                        : !is_within(edits->fps, 0.001)         ? "fps"
                        : !is_within(edits->crop_aspect, 0.001) ? "crop_aspect"
                                                                : NULL;
    if (field != NULL) {
        return lzg_refuse(failure, field, "must be from 0.001 to 1000", NULL);
    }
    return is_within(edits->scale, 0.0001)
               ? LZGIF_OK
               : lzg_refuse(failure, "scale", "must be from 0.0001 to 1000", NULL);
}

static bool are_ordered(const lzgif_frame_range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (ranges == NULL || ranges[i].first > ranges[i].last) {
            return false;
        }
    }
    return true;
}

static lzgif_status check_lists(const lzgif_edits *edits, lzgif_failure *failure) {
    const char *field = !are_ordered(edits->keep, edits->keep_count)   ? "keep"
                        : !are_ordered(edits->drop, edits->drop_count) ? "drop"
                                                                       : NULL;
    if (field != NULL) {
        return lzg_refuse(failure, field, "needs ranges that do not end before they start", NULL);
    }
    for (size_t i = 0; i < edits->delay_count; i++) {
        if (edits->delays_us == NULL || edits->delays_us[i] == 0 ||
            edits->delays_us[i] > LZGIF_MAX_DURATION_US) {
            return lzg_refuse(failure, "delays_us", TIME_RANGE, NULL);
        }
    }
    for (size_t i = 0; i < edits->cut_count; i++) {
        if (edits->cuts_us == NULL || (i > 0 && edits->cuts_us[i] < edits->cuts_us[i - 1])) {
            return lzg_refuse(failure, "cuts_us", "must rise", NULL);
        }
    }
    return LZGIF_OK;
}

static lzgif_status check_times(const lzgif_edits *edits, lzgif_failure *failure) {
    const char *field = edits->start_us > LZGIF_MAX_DURATION_US         ? "start_us"
                        : edits->duration_us > LZGIF_MAX_DURATION_US    ? "duration_us"
                        : edits->final_delay_us > LZGIF_MAX_DURATION_US ? "final_delay_us"
                                                                        : NULL;
    return field != NULL ? lzg_refuse(failure, field, TIME_RANGE, NULL) : LZGIF_OK;
}

static lzgif_status check_numbers(const lzgif_edits *edits, lzgif_failure *failure) {
    const lzg_range ranges[] = {
        {"width", edits->width, 1, LZGIF_MAX_SIDE},
        {"height", edits->height, 1, LZGIF_MAX_SIDE},
        {"fit", edits->fit, 0, LZGIF_FIT_STRETCH},
        {"filter", edits->filter, 0, LZGIF_FILTER_NEAREST},
        {"overlay_anchor", edits->overlay_anchor, 0, LZGIF_ANCHOR_CENTER},
    };
    return edits->rotate % 90 != 0 || edits->rotate >= 360
               ? lzg_refuse(failure, "rotate", "must be 0, 90, 180 or 270", NULL)
               : lzg_check_ranges(failure, ranges, COUNT_OF(ranges));
}

static lzgif_status check_pairs(const lzgif_edits *edits, lzgif_failure *failure) {
    const lzgif_rect crop = edits->crop;
    if ((crop.width == 0 || crop.height == 0) &&
        (crop.x | crop.y | crop.width | crop.height) != 0) {
        return lzg_refuse(failure, "crop", "needs a width and a height", NULL);
    }
    if (edits->fit != LZGIF_FIT_INSIDE && (edits->width == 0 || edits->height == 0)) {
        return lzg_refuse(failure, "fit", "needs a width and a height", NULL);
    }
    if (edits->scale > 0 && (edits->width > 0 || edits->height > 0)) {
        return lzg_refuse(failure, "scale", "cannot go with a width or a height", NULL);
    }
    return LZGIF_OK;
}

lzgif_status lzg_resolve_edits(lzg_edit_settings *settings, const lzgif_edits *edits,
                               const lzgif_resources *resources) {
    lzgif_status (*const checks[])(const lzgif_edits *, lzgif_failure *) = {
        check_factors, check_lists, check_times, check_numbers, check_pairs};
    *settings = (lzg_edit_settings){.resources = resources, .undithers = true};
    if (!lzg_copy_sized(&settings->edits, sizeof settings->edits, edits)) {
        return lzg_refuse(resources->failure, "edits", "has a wrong struct_size", NULL);
    }
    const lzgif_edits *given = &settings->edits;
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        if (checks[i](given, resources->failure) != LZGIF_OK) {
            return LZGIF_ERROR_ARGUMENT;
        }
    }
    settings->speed = given->speed > 0 ? rounded(given->speed * FACTOR_UNIT) : FACTOR_UNIT;
    settings->scale = rounded(given->scale * FACTOR_UNIT);
    settings->crop_aspect = rounded(given->crop_aspect * FACTOR_UNIT);
    settings->tick_ns = given->fps > 0 ? rounded(1e9 / given->fps) : 0;
    return LZGIF_OK;
}

bool lzg_has_edits(const lzgif_edits *edits) {
    const uint64_t in_time = edits->keep_count | edits->drop_count | edits->delay_count |
                             edits->start_us | edits->duration_us | edits->final_delay_us |
                             edits->cut_count;
    const uint32_t in_space = edits->crop.width | edits->rotate | edits->width | edits->height;
    return in_time != 0 || in_space != 0 || edits->speed > 0 || edits->fps > 0 ||
           edits->crop_aspect > 0 || edits->scale > 0 || edits->flip_horizontal ||
           edits->flip_vertical || edits->overlay != NULL || edits->background != NULL ||
           edits->reverse || edits->bounce || edits->draw != NULL;
}
