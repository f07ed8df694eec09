#include "input/picture/profile.h"

#include "input/frames.h"

#include <lcms2.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PIXELS_AT_ONCE = 1 << 20, PROBE_LEVELS = 16, COLOR_SPACE_OFFSET = 16 };

static const double SRGB_POINTS[4][2] = {
    {0.3127, 0.3290}, {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}};

/* ffmpeg writes it for BT.709's curve, which players show as sRGB's, and so do we in a video. */
static const double VIDEO_GAMMA = 1 / 1.961;

/* Files store these numbers rounded in many ways. */
static const double TOLERANCE = 0.005;

static void run_transform(cmsHTRANSFORM transform, uint8_t *pixels, size_t count) {
    for (size_t done = 0; done < count; done += PIXELS_AT_ONCE) {
        const size_t taken = count - done < PIXELS_AT_ONCE ? count - done : PIXELS_AT_ONCE;
        cmsDoTransform(transform, pixels + RGBA_SIZE * done, pixels + RGBA_SIZE * done,
                       taken & UINT32_MAX);
    }
}

/* Closes the profile. Each pixel's fourth byte is left alone, unless it is an ink. */
static cmsHTRANSFORM transform_to_srgb(cmsHPROFILE profile, cmsUInt32Number format) {
    cmsHPROFILE srgb = cmsCreate_sRGBProfile();
    cmsHTRANSFORM transform = NULL;
    if (profile != NULL && srgb != NULL) {
        transform = cmsCreateTransform(profile, format, srgb, TYPE_RGBA_8, INTENT_PERCEPTUAL,
                                       T_COLORSPACE(format) == PT_GRAY ? cmsFLAGS_NOOPTIMIZE : 0);
    }
    cmsCloseProfile(profile);
    cmsCloseProfile(srgb);
    return transform;
}

/* Profiles of sRGB differ by rounding, which must not disturb exact values. */
static bool changes_nothing(cmsHTRANSFORM transform, bool is_grey) {
    for (uint32_t i = 0; i < PROBE_LEVELS * PROBE_LEVELS * PROBE_LEVELS; i++) {
        uint8_t before[RGBA_SIZE] = {0};
        uint8_t after[RGBA_SIZE];
        for (size_t k = 0; k < 3; k++) {
            before[k] = (17 * ((i >> (is_grey ? 0 : 4 * k)) % PROBE_LEVELS)) & 0xFFU;
        }
        cmsDoTransform(transform, before, after, 1);
        for (size_t k = 0; k < 3; k++) {
            /* Next to a bright channel, a tiny error in a dark one is several levels. */
            if (abs(before[k] - after[k]) > (before[k] < 32 && !is_grey ? 8 : 1)) {
                return false;
            }
        }
    }
    return true;
}

static bool is_remembered(color_converter *converter, const void *description, size_t size) {
    byte_list *last = &converter->description;
    if (last->bytes != NULL && last->size == size && memcmp(last->bytes, description, size) == 0) {
        return true;
    }
    free_converter(converter);
    list_append(last, description, size);
    return false;
}

static bool adopt_profile(color_converter *converter, cmsHPROFILE profile) {
    const bool is_grey = profile != NULL && cmsGetColorSpace(profile) == cmsSigGrayData;
    const cmsUInt32Number grey_in_rgba = TYPE_GRAY_8 | EXTRA_SH(3);
    cmsHTRANSFORM transform = transform_to_srgb(profile, is_grey ? grey_in_rgba : TYPE_RGBA_8);
    if (transform != NULL && changes_nothing(transform, is_grey)) {
        cmsDeleteTransform(transform);
    } else {
        converter->transform = transform;
    }
    return transform != NULL;
}

static cmsHPROFILE open_profile(const uint8_t *profile, size_t size) {
    return size <= UINT32_MAX ? cmsOpenProfileFromMem(profile, size & UINT32_MAX) : NULL;
}

void convert_from_profile(color_converter *converter, const char *name, const uint8_t *profile,
                          size_t profile_size, uint8_t *rgba, size_t count) {
    if (!is_remembered(converter, profile, profile_size) &&
        !adopt_profile(converter, open_profile(profile, profile_size))) {
        report_warning(name, "its colour profile cannot be used; taking its colours as sRGB");
    }
    if (converter->transform != NULL) {
        run_transform(converter->transform, rgba, count);
    }
}

static bool has_points(const color_primaries *primaries, const double points[4][2]) {
    bool is_close = true;
    for (size_t i = 0; i < 8; i++) {
        is_close &= fabs(primaries->points[i / 2][i % 2] - points[i / 2][i % 2]) < TOLERANCE;
    }
    return is_close;
}

static bool has_srgb_points(const color_primaries *primaries) {
    return has_points(primaries, SRGB_POINTS) || primaries->points[0][1] == 0;
}

static cmsHPROFILE profile_of(const color_primaries *primaries, bool has_srgb_curve) {
    static const double SRGB_CURVE[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    const double(*points)[2] = has_srgb_points(primaries) ? SRGB_POINTS : primaries->points;
    const cmsCIExyY white = {points[0][0], points[0][1], 1};
    const cmsCIExyYTRIPLE corners = {{points[1][0], points[1][1], 1},
                                     {points[2][0], points[2][1], 1},
                                     {points[3][0], points[3][1], 1}};
    cmsToneCurve *curve = has_srgb_curve ? cmsBuildParametricToneCurve(NULL, 4, SRGB_CURVE)
                                         : cmsBuildGamma(NULL, 1 / primaries->gamma);
    if (curve == NULL) {
        return NULL;
    }
    cmsHPROFILE profile =
        cmsCreateRGBProfile(&white, &corners, (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

/* Those of 525 and of 625 lines, which players show as sRGB's. */
static bool has_television_points(const color_primaries *primaries) {
    static const double POINTS[][4][2] = {
        {{0.3127, 0.3290}, {0.63, 0.34}, {0.31, 0.595}, {0.155, 0.07}},
        {{0.3127, 0.3290}, {0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}}};
    return has_points(primaries, POINTS[0]) || has_points(primaries, POINTS[1]);
}

/* As in browsers, a gamma of 1/2.2 means sRGB, and points count only beside a gamma. */
void convert_from_primaries(color_converter *converter, const color_primaries *primaries,
                            uint8_t *rgba, size_t count) {
    const bool has_srgb_curve = fabs(primaries->gamma - 1 / 2.2) < TOLERANCE ||
                                fabs(primaries->gamma - VIDEO_GAMMA) < TOLERANCE;
    if (primaries->gamma <= 0 ||
        (has_srgb_curve && (has_srgb_points(primaries) || has_television_points(primaries)))) {
        return;
    }
    if (!is_remembered(converter, primaries, sizeof *primaries)) {
        adopt_profile(converter, profile_of(primaries, has_srgb_curve));
    }
    if (converter->transform != NULL) {
        run_transform(converter->transform, rgba, count);
    }
}

static bool is_cmyk_profile(const uint8_t *profile, size_t size) {
    return size >= COLOR_SPACE_OFFSET + 4 && memcmp(profile + COLOR_SPACE_OFFSET, "CMYK", 4) == 0;
}

bool convert_from_cmyk(const uint8_t *profile, size_t profile_size, uint8_t *pixels, size_t count) {
    cmsHTRANSFORM transform =
        is_cmyk_profile(profile, profile_size)
            ? transform_to_srgb(open_profile(profile, profile_size), TYPE_CMYK_8_REV)
            : NULL;
    if (transform == NULL) {
        return false;
    }
    run_transform(transform, pixels, count);
    cmsDeleteTransform(transform);
    for (size_t i = 0; i < count; i++) {
        pixels[RGBA_SIZE * i + ALPHA] = UINT8_MAX;
    }
    return true;
}

void free_converter(color_converter *converter) {
    if (converter->transform != NULL) {
        cmsDeleteTransform(converter->transform);
    }
    free(converter->description.bytes);
    *converter = (color_converter){0};
}
